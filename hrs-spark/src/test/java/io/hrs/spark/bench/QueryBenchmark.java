package io.hrs.spark.bench;

import io.hrs.spark.LocalSpark;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/**
 * Times whole queries on a cached table of ten columns, with the extension and without it, in turns in one session with Spark's
 * default settings. Every column of the result is computed, and none is written.
 */
public final class QueryBenchmark {
    private static final int ROUNDS = 4;

    private QueryBenchmark() {}

    /** Takes the number of rows, and prints a Markdown table. */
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
        try (SparkSession spark = LocalSpark.builder().master("local[*]").getOrCreate()) {
            spark.range(Long.parseLong(arguments[0]))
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
            System.out.println("| Query | Spark, seconds | With HRS | Speed-up |\n|---|---|---|---|");
            queries.forEach((name, query) -> {
                double theirs = Double.MAX_VALUE;
                double ours = Double.MAX_VALUE;
                for (int round = 0; round < ROUNDS; round++) {
                    theirs = Math.min(theirs, seconds(spark, query, false));
                    ours = Math.min(ours, seconds(spark, query, true));
                }
                System.out.printf(Locale.ROOT, "| %s | %.2f | %.2f | %.2fx |%n", name, theirs, ours, theirs / ours);
            });
        }
    }

    private static double seconds(SparkSession spark, String query, boolean withHrs) {
        spark.conf().set("spark.hrs.sort.enabled", withHrs);
        long start = System.nanoTime();
        spark.sql(query).write().format("noop").mode("overwrite").save();
        return (double) (System.nanoTime() - start) / 1e9;
    }
}
