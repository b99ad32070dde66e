package io.hrs.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.memory.MemoryConsumer;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.memory.TaskMemoryManager;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class ExtensionTest {
    private final SparkSession spark = LocalSpark.session().newSession();

    private static String plan(Dataset<?> rows) {
        return rows.queryExecution().executedPlan().toString();
    }

    private Dataset<Row> table(int rows) {
        return spark.range(0, rows, 1, 1)
                .selectExpr("id", "string(xxhash64(id) % 1000) as name", "xxhash64(id) % 7 as n");
    }

    static LongStream seeds() {
        return LongStream.range(0, 16);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void queriesGiveSparksOwnAnswers(long seed) {
        spark.conf().set("spark.sql.adaptive.enabled", seed % 3 == 0);
        Queries.assertSame(spark, seed, 2000);
    }

    @ParameterizedTest
    @ValueSource(longs = {24, 29, 18, 19})
    void alsoWhenMemoryForcesSpills(long seed) {
        Totals totals = Totals.of(spark.sparkContext(), () -> Queries.assertSame(spark, seed, 150_000));
        assertThat(totals.spilledBytes()).isPositive();
    }

    @Test
    void sortsThatSparkDoesAsWellOrAloneCanStayWithIt() {
        assertThat(plan(table(9).orderBy("name"))).contains("HrsSort");
        assertThat(plan(table(9).orderBy("n"))).doesNotContain("HrsSort");
        assertThat(plan(table(9).selectExpr("array(id) as list", "n").orderBy("n", "list")))
                .doesNotContain("HrsSort");
        assertThat(plan(table(9).selectExpr("name collate UTF8_LCASE as name", "n")
                        .orderBy("name", "n")))
                .doesNotContain("HrsSort");
        assertThat(table(0).orderBy("name").collectAsList()).isEmpty();
    }

    private static final class Greedy extends MemoryConsumer {
        Greedy(TaskMemoryManager memory) {
            super(memory, memory.getTungstenMemoryMode());
        }

        @Override
        public long spill(long size, MemoryConsumer trigger) {
            return 0;
        }
    }

    /** Returns the first column. The sort must give its memory back after the first row. */
    static List<Long> readWhileAnotherTakesAllMemory(Dataset<Row> sorted) {
        return sorted.queryExecution()
                .toRdd()
                .toJavaRDD()
                .mapPartitions(rows -> {
                    List<Long> read = new ArrayList<>();
                    InternalRow first = rows.next();
                    TaskMemoryManager memory = TaskContext.get().taskMemoryManager();
                    long held = memory.getMemoryConsumptionForThisTask();
                    MemoryConsumer greedy = new Greedy(memory);
                    greedy.freeMemory(greedy.acquireMemory(1L << 30));
                    // Off the heap, the page of the row in use stays.
                    assertThat(memory.getMemoryConsumptionForThisTask())
                            .isLessThanOrEqualTo(greedy.getMode() == MemoryMode.ON_HEAP ? 0 : held / 8);
                    read.add(first.getLong(0));
                    rows.forEachRemaining(row -> read.add(row.getLong(0)));
                    return read.iterator();
                })
                .collect();
    }

    @Test
    void itGivesItsMemoryBackWhileItIsReadAndReportsThat() {
        Dataset<Row> sorted = table(40_000).sortWithinPartitions("name", "id");
        List<Long> ids = readWhileAnotherTakesAllMemory(sorted);

        SparkPlan operator = sorted.queryExecution().executedPlan();
        assertThat(operator.nodeName()).isEqualTo("HrsSort");
        assertThat(operator.longMetric("spillSize").value()).isPositive();
        assertThat(operator.longMetric("peakMemory").value()).isPositive();
        spark.conf().set(Queries.ENABLED, false);
        assertThat(ids)
                .isEqualTo(table(40_000).sortWithinPartitions("name", "id").collectAsList().stream()
                        .map(row -> row.getLong(0))
                        .toList());
    }

    @Test
    void itStopsWhenItsTaskIsKilled() {
        List<Boolean> stopped = table(100)
                .sortWithinPartitions("name")
                .queryExecution()
                .toRdd()
                .toJavaRDD()
                .mapPartitions(rows -> {
                    setKillReason("killed by the test");
                    Throwable thrown = org.assertj.core.api.Assertions.catchThrowable(rows::next);
                    setKillReason(null);
                    return List.of(thrown instanceof TaskKilledException).iterator();
                })
                .collect();
        assertThat(stopped).containsExactly(true);
    }

    private static void setKillReason(String reason) throws ReflectiveOperationException {
        java.lang.reflect.Field field = TaskContext.get().getClass().getDeclaredField("reasonIfKilled");
        field.setAccessible(true);
        field.set(TaskContext.get(), scala.Option.apply(reason));
    }

    @Test
    void itStopsWhenItsTaskIsKilledWhileALaterKeyIsComputed() {
        LongAccumulator calls = spark.sparkContext().longAccumulator();
        spark.udf()
                .register(
                        "killing",
                        (UDF1<Long, Long>) id -> {
                            calls.add(1);
                            setKillReason("killed by the test");
                            return id;
                        },
                        DataTypes.LongType);
        List<Boolean> stopped = spark.sql("SELECT id FROM range(0, 1000, 1, 1) SORT BY id % 2, killing(id)")
                .queryExecution()
                .toRdd()
                .toJavaRDD()
                .mapPartitions(rows -> {
                    Throwable thrown = org.assertj.core.api.Assertions.catchThrowable(rows::next);
                    setKillReason(null);
                    return List.of(thrown instanceof TaskKilledException).iterator();
                })
                .collect();
        assertThat(stopped).containsExactly(true);
        assertThat(calls.value()).isOne();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSorterShufflesAndSortsOnceIntoThePartitionsAskedFor(boolean adaptive) {
        spark.conf().set("spark.sql.adaptive.enabled", adaptive);
        SparkSorter sorter = SparkSorter.defaults().withPartitions(3);
        Dataset<Row> table = table(500);
        Map<String, Dataset<Row>> sorts = Map.of(
                "HrsSort Exchange", sorter.sort(table, col("name"), col("id").multiply(2)),
                "Sort Exchange", sorter.sort(table, col("id").multiply(-1)),
                "HrsPackedSort", sorter.sort(table.drop("name"), "n"));
        sorts.forEach((operators, sorted) -> {
            assertThat(sorted.queryExecution().toRdd().getNumPartitions()).isEqualTo(3);
            String finalPlan = plan(sorted).split("Initial Plan", -1)[0];
            assertThat(Pattern.compile("\\w*Sort\\b|Exchange")
                            .matcher(finalPlan)
                            .results()
                            .map(MatchResult::group))
                    .containsExactly(operators.split(" ", -1));
        });
    }

    @Test
    void theSorterTakesAnyTableAndIsADropInForOrderBy() {
        Dataset<Row> table = table(500).selectExpr("*", "cast(n as decimal(20, 2)) as `a.b`", "map(1, id) as extra");
        SparkSorter sorter = SparkSorter.defaults();

        Dataset<Row> sorted = sorter.withPartitions(3).sort(table, col("name").desc(), table.col("id"));
        assertThat(sorted.collectAsList())
                .isEqualTo(table.orderBy(col("name").desc(), col("id")).collectAsList());
        assertThat(sorted.rdd().getNumPartitions()).isEqualTo(3);
        assertThat(sorter.descending()
                        .sort(table, "a.b")
                        .select(table.col("n"))
                        .first()
                        .getLong(0))
                .isEqualTo(6);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sorter.descending().sort(table, col("id")));

        Dataset<Row> pairs = table.select("n", "id");
        Dataset<Row> packed = sorter.sort(pairs, "n");
        assertThat(packed.select(pairs.col("n")).first().getLong(0)).isEqualTo(-6);
        assertThat(packed.queryExecution().optimizedPlan().stats().sizeInBytes())
                .isEqualTo(pairs.queryExecution().optimizedPlan().stats().sizeInBytes());
    }
}
