package io.hrs.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Settings of a whole application or JVM, so each test has a driver of its own. A failed assertion is its exit code. */
@Tag("release")
class MemoryTest {
    private static void run(Path folder, String heap, Class<?> driver) throws Exception {
        Jvm.run(
                folder,
                Map.of(),
                List.of(
                        "@src/test/resources/jvm.options",
                        "-XX:-UseSerialGC",
                        "-XX:+UseG1GC",
                        "-Xmx" + heap,
                        driver.getName()));
    }

    @Test
    void theOperatorSpillsEncryptedStaysOffTheHeapWhenToldAndCountsLongRows(@TempDir Path folder) throws Exception {
        run(folder, "640m", Settings.class);
    }

    @Test
    void longRowsOfAnyLengthAreSortedSpilledAndMergedWithinTheHeap(@TempDir Path folder) throws Exception {
        run(folder, "2g", LongRows.class);
    }

    private static SparkSession.Builder oneCore() {
        return LocalSpark.builder()
                .master("local[1]")
                .config("spark.sql.shuffle.partitions", 1)
                .config("spark.unsafe.exceptionOnMemoryLeak", true);
    }

    /** Sorts rows by a permutation of their ids, checks each in its place, and returns the bytes that were spilled. */
    private static long sortPadded(SparkSession spark, int rows, int padding) {
        Dataset<Row> wrong = spark.range(0, rows, 1, 1)
                .selectExpr("id * 7919 % " + rows + " as key", "id")
                .selectExpr("*", "repeat(lpad(id, 10, '0'), " + padding / 10 + ") as padding")
                .sortWithinPartitions("key", "id")
                .selectExpr("*", "monotonically_increasing_id() as position")
                .where("key != position or octet_length(padding) != " + padding
                        + " or not endswith(padding, lpad(id, 10, '0')) or position = " + (rows - 1))
                .select("position");
        Totals totals = Totals.of(
                spark.sparkContext(),
                () -> assertThat(wrong.collectAsList())
                        .map(row -> row.getLong(0))
                        .containsExactly(rows - 1L));
        assertThat(wrong.queryExecution().executedPlan().toString()).contains("HrsSort");
        return totals.spilledBytes();
    }

    public static final class Settings {
        private Settings() {}

        public static void main(String[] arguments) throws IOException {
            spillsEncryptedWithoutTheExtension();
            keepsRowsOffTheHeap();
            try (SparkSession spark =
                    oneCore().config("spark.testing.reservedMemory", 0).getOrCreate()) {
                // An array of this length takes a whole region of 1 MiB.
                assertThat(sortPadded(spark, 800, 530_000)).isPositive();
            }
        }

        private static void spillsEncryptedWithoutTheExtension() throws IOException {
            try (SparkSession spark = oneCore()
                    .config("spark.sql.extensions", "")
                    .config("spark.io.encryption.enabled", true)
                    .config("spark.memory.fraction", 0.002)
                    .getOrCreate()) {
                // More runs than one merge takes.
                Dataset<Row> input = spark.range(0, 1_000_000, 1, 1).selectExpr("string(xxhash64(id)) as name", "id");
                Dataset<Row> sorted = SparkSorter.defaults().sort(input, "name");
                List<String> names = new ArrayList<>();
                Totals totals = Totals.of(
                        spark.sparkContext(), () -> sorted.collectAsList().forEach(row -> names.add(row.getString(0))));
                assertThat(sorted.queryExecution().executedPlan().toString()).contains("HrsSort");
                assertThat(input.orderBy("name").queryExecution().executedPlan().toString())
                        .doesNotContain("HrsSort");
                assertThat(totals.spilledBytes()).isPositive();
                assertThat(names).hasSize(1_000_000).isSorted();
            }
        }

        /** The heap has room neither for the rows nor for the scratch of them all. */
        private static void keepsRowsOffTheHeap() throws IOException {
            try (SparkSession spark = oneCore()
                    .config("spark.memory.fraction", 0.01)
                    .config("spark.memory.offHeap.enabled", true)
                    .config("spark.memory.offHeap.size", "40m")
                    .getOrCreate()) {
                assertThat(sortPadded(spark, 200_000, 50)).isZero();
                assertThat(sortPadded(spark, 200_000, 300)).isPositive();
                assertThat(ExtensionTest.readWhileAnotherTakesAllMemory(spark.range(0, 200_000, 1, 1)
                                .selectExpr("id", "-id as key")
                                .sortWithinPartitions("key", "id")))
                        .hasSize(200_000)
                        .startsWith(199_999L)
                        .doesNotHaveDuplicates()
                        .isSortedAccordingTo((a, b) -> Long.compare(b, a));
            }
        }
    }

    public static final class LongRows {
        private LongRows() {}

        public static void main(String[] arguments) throws IOException {
            try (SparkSession spark = oneCore().getOrCreate()) {
                assertThat(sortPadded(spark, 3000, 530_000)).isPositive();
                for (int padding : new int[] {270_000, 524_250, 1_050_000, 2_100_000, 17_000_000, 34_000_000}) {
                    assertThat(sortPadded(spark, 1_300_000_000 / padding, padding))
                            .isPositive();
                }
            }
            // Each row is a run, and the heap does not hold one row of each.
            try (SparkSession spark =
                    oneCore().config("spark.memory.fraction", 0.02).getOrCreate()) {
                assertThat(sortPadded(spark, 64, 34_000_000)).isPositive();
            }
        }
    }
}
