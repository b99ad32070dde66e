package io.hrs.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.testkit.Distribution;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class DatasetSortTest {
    private static final int ROWS = 16_000;
    private static final int PARTITIONS = 4;

    private final SparkSession spark = LocalSpark.session();
    private final SparkSorter sorter = SparkSorter.defaults().withPartitions(PARTITIONS);

    private Dataset<Row> table(long rows, String... columns) {
        return spark.range(0, rows, 1, 3).selectExpr(columns);
    }

    private Dataset<Row> table(List<Row> rows, String schema) {
        return spark.createDataFrame(LocalSpark.context().parallelize(rows, 3), StructType.fromDDL(schema));
    }

    private static void assertBalanced(List<Integer> sizes) {
        int mean = sizes.stream().mapToInt(size -> size).sum() / PARTITIONS;
        assertThat(sizes).hasSize(PARTITIONS).allMatch(size -> size > 0.8 * mean && size < 1.2 * mean);
    }

    @ParameterizedTest
    @EnumSource(names = {"UNIFORM", "ZIPF", "CONSTANT", "SORTED"})
    void pairsEqualOrderByInBalancedPartitions(Distribution distribution) {
        Column keys = distribution.generate(ElementType.LONG, ROWS, 1);
        List<Row> rows = IntStream.range(0, ROWS)
                .mapToObj(i -> RowFactory.create(keys.getBits(i), (long) i))
                .toList();
        assertBalanced(OrderBy.assertSame(table(rows, "key long not null, value long not null"), sorter, false));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"7 + id div 1000000", "if(id % 2 = 0, 7, xxhash64(id))", "if(id % 2 = 0, null, xxhash64(id))"})
    void aFrequentKeyWithoutValuesIsSpreadOverPartitions(String key) {
        assertBalanced(OrderBy.assertSame(table(ROWS, key + " as key"), sorter, false));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void nullsAreLeastAndStayApartFromTheExtremeKeys(boolean descending) {
        Dataset<Row> input = table(
                ROWS,
                "if(id % 3 = 0, null, int(id % 4)) as value",
                "elt(int(id % 5) + 1, null, '-9223372036854775808', '9223372036854775807', '0', string(hash(id)))"
                        + "::long as key");
        assertBalanced(OrderBy.assertSame(input, sorter, descending));
    }

    @ParameterizedTest
    @CsvSource({"double, false", "double, true", "float, false", "float, true"})
    void nansAndZerosAreInSqlOrderWithTheirBits(String type, boolean descending) {
        double[] special = {
            Double.NaN,
            Double.longBitsToDouble(0xFFF8_1230_0000_0000L),
            Double.longBitsToDouble(0x7FFC_0000_0000_0000L),
            0.0,
            -0.0,
            Double.POSITIVE_INFINITY,
            Double.NEGATIVE_INFINITY,
            Double.MIN_VALUE,
            -1.5,
            2.5
        };
        List<Row> rows = IntStream.range(0, 2000)
                .mapToObj(i -> {
                    double number = special[i % special.length];
                    Object key = type.equals("float") ? (Object) (float) number : (Object) number;
                    return RowFactory.create(i % 11 == 0 ? null : key, i % 7 == 0 ? null : special[i / 200]);
                })
                .toList();
        OrderBy.assertSame(table(rows, "key " + type + ", value double"), sorter, descending);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "hash(id) > 0 | tinyint(hash(id) % 128)",
                "tinyint(hash(id) % 128) | smallint(hash(id) % 32768)",
                "smallint(hash(id) % 32768) | hash(id) > 0",
                "date_from_unix_date(hash(id) % 9999) | timestamp_seconds(hash(id))",
                "timestamp_seconds(hash(id))::timestamp_ntz | (hash(id) / 1000)::decimal(18, 4)",
                "(hash(id) / 1000)::decimal(18, 4) | make_ym_interval(0, hash(id) % 999)",
                "make_dt_interval(hash(id) % 999) | float(id)"
            })
    void everySupportedTypeEqualsOrderBy(String key, String value) {
        OrderBy.assertSame(table(500, key + " as key", value + " as value"), sorter, false);
    }

    @ParameterizedTest
    @ValueSource(strings = {"id < 0", "id = 5", "id < 3000"})
    void emptyPartitionsAndEmptyInputAreFine(String filter) {
        Dataset<Row> input = spark.range(0, ROWS, 1, 5).where(filter).selectExpr("hash(id) as key", "id");
        assertThat(OrderBy.assertSame(input, sorter, false)).hasSize(PARTITIONS);
    }

    @Test
    void aTypedDatasetKeepsItsTypeAndItsColumnIsFoundInAnyCase() {
        Dataset<Long> keys = spark.createDataset(List.of(3L, -1L, 2L), Encoders.LONG());
        assertThat(SparkSorter.defaults().sort(keys, "VALUE").collectAsList()).containsExactly(-1L, 2L, 3L);
        assertThat(SparkSorter.defaults().sort(keys.limit(0), "value").collectAsList())
                .isEmpty();
    }

    @Test
    void aPartitionBeyondItsTasksMemorySpillsAndLeavesRoomDownstream() {
        int rows = 900_000;
        // A permutation of the ids, since the factor is prime.
        Dataset<Row> input = table(rows, "id * 7919 % " + rows + " as key", "if(id % 3 = 0, null, id) as value");
        Dataset<Row> sorted = sorter.withPartitions(1).sort(input, "key");
        Dataset<Row> wrong = sorted.selectExpr("key", "value", "monotonically_increasing_id() as position")
                .selectExpr("key = position and coalesce(value * 7919 % " + rows + " = key, key % 3 = 0) as right")
                .groupBy("right")
                .count();
        Totals totals = Totals.of(
                spark.sparkContext(),
                () -> assertThat(wrong.collectAsList()).containsExactly(RowFactory.create(true, (long) rows)));
        assertThat(totals.spilledBytes()).isPositive();
        assertThat(totals.failedTasks()).isZero();
        assertThat(totals.shuffledRecords()).as("blocks, not rows").isLessThan(rows / 1000);
    }

    @Test
    void aKeyThatSpansPartitionsIsStillOneGroupAndTakesASecondKey() {
        Dataset<Row> input = table(2000, "id % 2 as key", "id");
        Dataset<Row> sorted = sorter.sort(input, "key");
        // Spark keeps a sort below an aggregate that may depend on the order.
        assertThat(sorted.groupBy("key").agg(expr("size(collect_list(id))")).collectAsList())
                .containsExactlyInAnyOrder(RowFactory.create(0L, 1000), RowFactory.create(1L, 1000));
        assertThat(sorted.where("rand() + id >= 0")
                        .orderBy(col("key"), col("id").desc())
                        .collectAsList())
                .isEqualTo(input.orderBy(col("key"), col("id").desc()).collectAsList());
    }

    @Test
    void aPartitionThatFitsDoesNotSpill() {
        Dataset<Row> sorted = sorter.sort(table(400_000, "xxhash64(id) as key", "id"), "key");
        Totals totals = Totals.of(
                spark.sparkContext(),
                () -> assertThat(sorted.queryExecution().toRdd().count()).isEqualTo(400_000));
        assertThat(totals.spilledBytes()).isZero();
    }

    @Test
    void whatCannotBeSortedIsRefusedBeforeAnyJobStarts() {
        Totals totals = Totals.of(spark.sparkContext(), () -> {
            assertRefused(table(9, "id"), "exactly one of the columns [id]");
            assertRefused(table(9, "id as key", "id as KEY"), "exactly one");
            assertRefused(spark.readStream().format("rate").load(), "foreachBatch");
        });
        assertThat(totals.jobs()).isZero();
        assertThatIllegalArgumentException().isThrownBy(() -> sorter.withPartitions(0));
    }

    private void assertRefused(Dataset<Row> input, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sorter.sort(input, "key"))
                .withMessageContaining(message);
    }
}
