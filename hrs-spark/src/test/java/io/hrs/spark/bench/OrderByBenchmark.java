package io.hrs.spark.bench;

import io.hrs.spark.LocalSpark;
import io.hrs.spark.SparkSorter;
import io.hrs.spark.Totals;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * Times HRS beside {@code Dataset.orderBy} in one session with Spark's default settings. Each time covers generating the
 * input as often as the sort reads it, sampling, the shuffle, and reading every sorted row to verify it.
 */
public final class OrderByBenchmark {
    private static final int ROW_BYTES = 2 * Long.BYTES;
    private static final long ROWS_PER_INPUT_PARTITION = (128 << 20) / ROW_BYTES;
    private static final long WARM_UP_ROWS = 5_000_000;
    private static final int ROUNDS = 3;
    private static final String PEER = "`orderBy`";

    private final SparkSession spark;
    private final int cores;

    private record Result(double seconds, Totals totals) {}

    /** Rows, in the order in which they were read. */
    private record Digest(long count, long checksum, long first, long last, boolean ordered) implements Serializable {
        static Digest of(Dataset<Row> rows) {
            return rows
                    .queryExecution()
                    .toRdd()
                    .toJavaRDD()
                    .mapPartitions(partition -> List.of(of(partition)).iterator())
                    .collect()
                    .stream()
                    .filter(digest -> digest.count > 0)
                    .reduce(Digest::followedBy)
                    .orElseThrow();
        }

        static Digest of(Iterator<InternalRow> rows) {
            long count = 0;
            long checksum = 0;
            long first = 0;
            long last = Long.MIN_VALUE;
            boolean ordered = true;
            while (rows.hasNext()) {
                InternalRow row = rows.next();
                long key = row.getLong(0);
                first = count++ == 0 ? key : first;
                ordered &= last <= key;
                last = key;
                // Not linear in the key and the value, so that it changes if two rows swap values.
                long mixed = (key + row.getLong(1)) * 0x9E3779B97F4A7C15L;
                checksum += (mixed ^ (mixed >>> 32)) * (key | 1);
            }
            return new Digest(count, checksum, first, last, ordered);
        }

        Digest followedBy(Digest next) {
            boolean allOrdered = ordered && next.ordered && last <= next.first;
            return new Digest(count + next.count, checksum + next.checksum, first, next.last, allOrdered);
        }
    }

    private OrderByBenchmark(SparkSession spark) {
        this.spark = spark;
        cores = spark.sparkContext().defaultParallelism();
    }

    /** Takes the number of rows, and prints a Markdown table. */
    public static void main(String[] arguments) throws IOException {
        try (SparkSession spark = LocalSpark.builder().master("local[*]").getOrCreate()) {
            new OrderByBenchmark(spark).run(Long.parseLong(arguments[0]));
        }
    }

    private void run(long rows) {
        Map<String, UnaryOperator<Dataset<Row>>> sorts = new LinkedHashMap<>();
        sorts.put(PEER, input -> input.orderBy("key"));
        sorts.put("HRS", input -> SparkSorter.defaults().sort(input, "key"));
        // Partitions this large spill, as those of the largest sorts do.
        sorts.put(
                "HRS, one partition a core",
                input -> SparkSorter.defaults().withPartitions(cores).sort(input, "key"));

        print(
                "%,d pairs of longs; Spark %s, JDK %s, %d cores, %d MB of heap",
                rows,
                spark.version(),
                Runtime.version(),
                cores,
                Runtime.getRuntime().maxMemory() >> 20);
        sorts.values().forEach(sort -> time(sort, Math.min(rows, WARM_UP_ROWS)));
        Map<String, Result> best = new LinkedHashMap<>();
        for (int round = 1; round <= ROUNDS; round++) {
            for (var sort : sorts.entrySet()) {
                Result result = time(sort.getValue(), rows);

                best.merge(sort.getKey(), result, (old, latest) -> old.seconds <= latest.seconds ? old : latest);
            }
        }

        print(
                "%n| Sort | Seconds | Speed-up | MB/s a core | Bytes a row shuffled | Spilled |%n|---|---|---|---|---|---|");
        best.forEach((name, result) -> print(
                "| %s | %.1f | %.2fx | %.0f | %.1f | %.1f |",
                name,
                result.seconds,
                best.get(PEER).seconds / result.seconds,
                rows * ROW_BYTES / 1e6 / result.seconds / cores,
                (double) result.totals.shuffledBytes() / rows,
                (double) result.totals.spilledBytes() / rows));
    }

    private Dataset<Row> input(long rows) {
        int partitions = cores * (int) (rows / ROWS_PER_INPUT_PARTITION / cores + 1);
        return spark.range(0, rows, 1, partitions).selectExpr("xxhash64(id) AS key", "id AS value");
    }

    private Result time(UnaryOperator<Dataset<Row>> sort, long rows) {
        Digest expected = Digest.of(input(rows));
        // Also lets Spark remove the shuffle files of the run before.
        System.gc();
        double[] seconds = new double[1];
        Totals totals = Totals.of(spark.sparkContext(), () -> {
            long start = System.nanoTime();
            Digest actual = Digest.of(sort.apply(input(rows)));
            seconds[0] = (System.nanoTime() - start) / 1e9;
            if (!actual.ordered || actual.count != rows || actual.checksum != expected.checksum) {
                throw new AssertionError("the result is wrong: " + actual + " from " + expected);
            }
        });
        return new Result(seconds[0], totals);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
