package io.hrs.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.rand;
import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sort computes nothing that Spark's does not, so it fails no query that Spark answers. */
@Tag("slow")
class KeyEvaluationTest {
    private final SparkSession spark = LocalSpark.session().newSession();
    private final SparkSorter sorter = SparkSorter.defaults();

    private static List<Long> ids(Dataset<Row> rows) {
        return rows.select("id").collectAsList().stream()
                .map(row -> row.getLong(0))
                .toList();
    }

    /** Only the row whose id is 0 has a key that fails. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "-id, 10 / id",
                "id > 0, 10 / id",
                "id % 2, id > 0, 10 / id",
                "concat(repeat('x', 30), id > 0), string(10 / id)",
                "concat(repeat('x', 200), id > 0), 10 / id",
                "id % 2, id != 0 and 10 / id > 1 and 10 / id < 5, id"
            })
    void aLaterKeyIsComputedOnlyForRowsThatTie(String keys) {
        Queries.assertSame(spark, "select id from range(0, 9, 1, 1) order by " + keys, keys);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"range(0, 5, 1, 1) where id = 0 sort by 10 / id", "range(0, 5, 1, 1) sort by id % 2, 10 / id"})
    void aKeyThatDecidesStillFails(String query) {
        assertThatThrownBy(() -> spark.sql("select id from " + query + ", id").collectAsList())
                .hasMessageContaining("DIVIDE_BY_ZERO");
    }

    @Test
    void theSorterComputesNoKeyThatOrderByDoesNot() {
        Dataset<Row> rows = spark.range(0, 5, 1, 1).toDF();
        Column first = expr("-id");
        Column failing = expr("10 / id");
        List<Long> expected = List.of(4L, 3L, 2L, 1L, 0L);
        assertThat(ids(sorter.sort(rows, first, failing))).isEqualTo(expected);
        Dataset<Row> inThree = sorter.withPartitions(3).sort(rows, first, failing);
        assertThat(ids(inThree)).isEqualTo(expected);
        assertThat(inThree.rdd().getNumPartitions()).isEqualTo(3);
    }

    @Test
    void packedRowsAreNotComputedWhereOrderByDropsThem() {
        Dataset<Row> rows = spark.range(0, 5, 1, 2).selectExpr("id", "10 / id as share");
        assertThat(ids(sorter.descending().sort(rows, "id"))).containsExactly(4L, 3L, 2L, 1L, 0L);
        assertThat(sorter.sort(rows, "share").where("id > 2").collectAsList())
                .map(row -> row.getLong(0))
                .containsExactly(4L, 3L);
    }

    @Test
    void aRandomKeyIsDrawnOnceForEachRow() {
        Dataset<Row> rows = spark.range(0, 300, 1, 3).toDF();
        List<Long> actual = ids(sorter.withPartitions(3).sort(rows, rand(1), col("id")));
        spark.conf().set(Queries.ENABLED, false);
        assertThat(actual).isEqualTo(ids(rows.orderBy(rand(1), col("id"))));
    }

    @Test
    void aPartitionIsNotReadUnlessAJoinAsksForItsRows() {
        LongAccumulator read = spark.sparkContext().longAccumulator();
        UDF1<Long, Long> counting = id -> {
            read.add(1);
            return id;
        };
        Dataset<Row> none = spark.range(0, 5, 1, 1).where("hash(id) = 0").selectExpr("string(id) as key");
        Dataset<Row> many = spark.range(0, 1000, 1, 1)
                .select(udf(counting, DataTypes.LongType).apply(col("id")).as("value"), expr("string(id) as key"));

        Dataset<Row> joined = none.join(many.hint("merge"), "key", "left");

        assertThat(joined.collectAsList()).isEmpty();
        assertThat(joined.queryExecution().executedPlan().toString())
                .contains("HrsSort")
                .doesNotContain("Exchange");
        assertThat(read.value()).isZero();
    }

    /** The rows take two thirds of the task's memory. */
    @Test
    void aLongKeyTakesNoMemoryBesideItsRow() {
        Dataset<Row> sorted = spark.range(0, 20_000, 1, 1)
                .selectExpr("xxhash64(id) as hash", "repeat(lpad(id, 10, '0'), 50) as text")
                .sortWithinPartitions("hash", "text");
        Totals totals = Totals.of(
                spark.sparkContext(),
                () -> assertThat(sorted.queryExecution().toRdd().count()).isEqualTo(20_000));
        assertThat(totals.spilledBytes()).isZero();
    }

    /** Lengths lie around the ends of the slices in which strings are sorted, and most strings are prefixes of others. */
    @ParameterizedTest
    @ValueSource(strings = {"a, b desc nulls first, id desc", "id % 2, binary(b) desc", "concat(a, b), id % 3, a"})
    void stringsThatShareLongPrefixesAreInSparksOrder(String keys) {
        String text = "if(pmod(hash(id, %1$d), 19) = 0, null, concat(repeat('x', pmod(hash(id, %1$d, 1), 6) * 23 "
                + "+ pmod(hash(id, %1$d, 2), 6)), elt(pmod(hash(id, %1$d, 3), 3) + 1, '', chr(0), 'y')))";
        spark.range(0, 3000, 1, 1)
                .selectExpr("id", text.formatted(1) + " as a", text.formatted(2) + " as b")
                .createOrReplaceTempView("texts");
        Queries.assertSame(spark, "select * from texts sort by " + keys, keys);
    }
}
