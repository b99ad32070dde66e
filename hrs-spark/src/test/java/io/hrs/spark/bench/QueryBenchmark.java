package io.hrs.spark.bench;

import io.hrs.spark.LocalSpark;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.spark.sql.SparkSession;

/**
 * Times whole queries on a cached table of ten columns, with the extension and without it, in turns in one session with Spark's
 * default settings. Every column of the result is computed, and none is written. For off-heap mode, give the JVM Spark's
 * settings for it as system properties.
 */
public final class QueryBenchmark {
    private static final int ROUNDS = 4;
    private static final int BUCKETS = 16;

    private QueryBenchmark() {}

    /** Takes the number of rows and perhaps a pattern of the queries to run, and prints a Markdown table. */
    public static void main(String[] arguments) throws IOException {
        Map<String, String> queries = new LinkedHashMap<>();
        queries.put("`orderBy` on two keys", "select * from t order by region, price desc");
        queries.put("A window", "select *, rank() over (partition by region order by day, price) from t");
        queries.put("`orderBy` on a string", "select * from t order by name");
        queries.put(
                "A sort-merge join on two keys",
                "select /*+ merge(b) */ a.*, b.price from t a join t b on a.region = b.region and a.id = b.id");
        queries.put("`orderBy` on two keys that are in order already", "select * from t order by id, region");
        queries.put("`orderBy` on one number, which stays with Spark", "select * from t order by customer");
        queries.put(
                "A left join of one row with a table in buckets",
                "select /*+ merge(b) */ * from one a left join buckets b on a.name = b.name");
        queries.put(
                "`sortWithinPartitions` on a unique number and a string of 500 bytes, half the rows",
                "select * from texts sort by hash, text");
        if (arguments.length > 1) {
            queries.keySet()
                    .removeIf(Pattern.compile(arguments[1]).asPredicate().negate());
        }
        long rows = Long.parseLong(arguments[0]);
        try (SparkSession spark = LocalSpark.builder().master("local[*]").getOrCreate()) {
            spark.range(rows)
                    .selectExpr(
                            "id",
                            "int(pmod(xxhash64(id, 1), 50)) as region",
                            "pmod(xxhash64(id, 2), 1000000) as customer",
                            "pmod(xxhash64(id, 3), 1000000) / 100D as price",
                            "date_from_unix_date(int(pmod(xxhash64(id, 4), 3650))) as day",
                            "concat('customer-', pmod(xxhash64(id, 5), 1000000)) as name",
                            "int(pmod(xxhash64(id, 6), 20)) as quantity",
                            "cast(pmod(xxhash64(id, 7), 100) / 100 as decimal(4, 2)) as discount",
                            "id % 3 = 0 as returned",
                            "concat('code-', id % 97) as code")
                    .cache()
                    .createOrReplaceTempView("t");
            spark.table("t").count();
            spark.range(rows / 2)
                    .selectExpr("xxhash64(id) as hash", "repeat(lpad(id, 10, '0'), 50) as text")
                    .createOrReplaceTempView("texts");
            spark.sql("select concat('customer-', id) as name from range(1)").createOrReplaceTempView("one");
            spark.table("t")
                    .select("name", "id")
                    .write()
                    .bucketBy(BUCKETS, "name")
                    .option("path", System.getProperty("java.io.tmpdir") + "/buckets-" + UUID.randomUUID())
                    .saveAsTable("buckets");
            System.out.println("| Query | Spark, seconds | With HRS | Speed-up | In CPU time |\n|---|---|---|---|---|");
            queries.forEach((name, query) -> {
                Time theirs = Time.NEVER;
                Time ours = Time.NEVER;
                for (int round = 0; round < ROUNDS; round++) {
                    theirs = theirs.min(time(spark, query, false));
                    ours = ours.min(time(spark, query, true));
                }
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %.2f | %.2f | %.2fx | %.2fx |%n",
                        name,
                        theirs.elapsed,
                        ours.elapsed,
                        theirs.elapsed / ours.elapsed,
                        theirs.cpu / ours.cpu);
            });
        }
    }

    /** Seconds. The CPU time is that of the whole process, with its garbage collector. */
    private record Time(double elapsed, double cpu) {
        static final Time NEVER = new Time(Double.MAX_VALUE, Double.MAX_VALUE);

        static Time now() {
            Duration cpu = ProcessHandle.current().info().totalCpuDuration().orElseThrow();
            return new Time((double) System.nanoTime() / 1e9, (double) cpu.toNanos() / 1e9);
        }

        Time min(Time other) {
            return new Time(Math.min(elapsed, other.elapsed), Math.min(cpu, other.cpu));
        }
    }

    private static Time time(SparkSession spark, String query, boolean withHrs) {
        spark.conf().set("spark.hrs.sort.enabled", withHrs);
        Time start = Time.now();
        spark.sql(query).write().format("noop").mode("overwrite").save();
        Time end = Time.now();
        return new Time(end.elapsed - start.elapsed, end.cpu - start.cpu);
    }
}
