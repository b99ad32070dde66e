package io.hrs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.hrs.spark.internal.task.TaskMemory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

@Tag("slow")
class RddSortTest {
    private static final Comparator<Tuple2<Long, Integer>> BY_KEY = Comparator.comparing(Tuple2::_1);
    private static final Comparator<Tuple2<Long, Integer>> BY_BOTH = BY_KEY.thenComparing(Tuple2::_2);

    /** Tasks run in this JVM, and read it. */
    private static volatile boolean sampling;

    private final JavaSparkContext spark = LocalSpark.context();
    private final SparkSorter sorter = SparkSorter.defaults().withPartitions(6);

    /** A third are copies of one pair, and another third share its key. */
    private final List<Tuple2<Long, Integer>> pairs = IntStream.range(0, 30_000)
            .mapToObj(i -> new Tuple2<>(i % 3 == 0 ? i * 0x9E3779B97F4A7C15L : 7L, i % 3 == 1 ? 5 : i))
            .toList();

    @Test
    void keysComeInTheOrderOfCompareToAfterNulls() {
        JavaRDD<Double> keys = spark.parallelize(Arrays.asList(Double.NaN, 0.0, null, -0.0, 1.0, -2.0, 0.0), 9);
        assertThat(sorter.sort(keys, double.class).collect())
                .containsExactly(null, -2.0, -0.0, 0.0, 0.0, 1.0, Double.NaN);
        assertThat(sorter.descending().sort(keys, Double.class).collect())
                .containsExactly(Double.NaN, 1.0, 0.0, 0.0, -0.0, -2.0, null);
        assertThat(sorter.sort(spark.emptyRDD(), Long.class).collect()).isEmpty();
    }

    @Test
    void otherClassesAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sorter.sort(spark.parallelize(List.of("a")), String.class))
                .withMessageContaining("keys are of java.lang.String");
    }

    @Test
    void morePartitionsThanSparksSimpleShuffleWriterTakes() {
        JavaPairRDD<Long, Integer> input = spark.parallelizePairs(pairs, 2);
        assertSorted(sorter.withPartitions(210)
                .sort(input, Long.class, Integer.class)
                .coalesce(1)
                .collect());
    }

    /** A task's share of the memory falls when other tasks start, and the shuffle writer must still get a page. */
    @Test
    void theBlocksOfAMapTaskMakeRoomForAnOperatorThatHasLess() {
        List<Long> keys = LongStream.range(0, 50_000).boxed().toList();
        JavaRDD<Long> input = spark.parallelize(List.of(1), 1)
                .flatMap(one -> LongStream.range(0, 50_000).iterator())
                .map(key -> {
                    if (key == 30_000 && !sampling) {
                        takeMoreThanIsLeft();
                    }
                    return key;
                });
        sampling = true;
        JavaRDD<Long> sorted = sorter.withPartitions(100).sort(input, Long.class);
        sampling = false;
        assertThat(sorted.coalesce(1).collect()).isEqualTo(keys);
    }

    private static void takeMoreThanIsLeft() {
        TaskContext task = TaskContext.get();
        long held = task.taskMemoryManager().getMemoryConsumptionForThisTask();
        // The blocks were granted all that there was, and gave half of it back.
        TaskMemory operator = new TaskMemory(task);
        assertThat(operator.growTo(held * 3 / 2)).isTrue();
        operator.shrinkTo(0);
    }

    @Test
    void anInputPartitionThatHoldsEveryRowIsSampledAgain() {
        List<Long> keys = LongStream.range(0, 50_000).boxed().toList();
        JavaRDD<Long> input = spark.parallelize(List.of(1), 20)
                .flatMap(one -> LongStream.range(0, 50_000).iterator());
        List<JavaRDD<Long>> sorted = new ArrayList<>();
        Totals totals =
                Totals.of(spark.sc(), () -> sorted.add(sorter.withPartitions(30).sort(input, Long.class)));
        assertThat(totals.jobs()).isEqualTo(2);
        assertThat(sorted.get(0).collect()).isEqualTo(keys);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 9000})
    void aSampleOfOtherRowsThanAreSortedCostsOnlyBalance(int sampledRows) {
        List<Long> keys = LongStream.range(0, 9000).boxed().toList();
        sampling = true;
        JavaRDD<Long> input = spark.parallelize(keys, 3)
                .filter(key -> !sampling || key < sampledRows)
                .map(key -> sampling ? 4000 - key : key);
        JavaRDD<Long> sorted = sorter.sort(input, Long.class);
        sampling = false;
        assertThat(sorted.collect()).isEqualTo(keys);
    }

    @Test
    void theRowsOfAFailedAttemptAreForgottenThoughTheNextReadsOthers() {
        JavaPairRDD<Long, Integer> input = spark.parallelizePairs(pairs, 3)
                .mapToPair(pair -> isDoomed() ? new Tuple2<>(~pair._1(), -1) : pair)
                .mapPartitionsToPair(RddSortTest::failOnce);
        assertSorted(sorter.sort(input, Long.class, Integer.class).collect());
    }

    @Test
    void tasksThatFailHalfwayInEveryStageLoseAndRepeatNothing() {
        Totals totals = Totals.of(spark.sc(), () -> {
            JavaPairRDD<Long, Integer> input =
                    spark.parallelizePairs(pairs, 3).mapPartitionsToPair(RddSortTest::failOnce);
            assertSorted(sorter.sort(input, Long.class, Integer.class)
                    .mapPartitions(RddSortTest::failOnce)
                    .collect());
        });
        assertThat(totals.failedTasks())
                .as("one each in sampling, routing and sorting")
                .isEqualTo(3);
    }

    @Test
    void mapOutputThatIsLostAndComputedAgainInAnotherOrderFitsThePartitionsAlreadyRead() {
        JavaPairRDD<Long, Integer> input =
                spark.parallelizePairs(pairs, 3).mapPartitionsToPair(RddSortTest::inNewOrder);
        JavaPairRDD<Long, Integer> sorted = sorter.sort(input, Long.class, Integer.class);
        MapOutputTrackerMaster outputs = (MapOutputTrackerMaster) SparkEnv.get().mapOutputTracker();
        List<Tuple2<Long, Integer>> result = new ArrayList<>();
        for (int partition = 0; partition < sorted.getNumPartitions(); partition++) {
            int[] only = {partition};
            Totals totals = Totals.of(spark.sc(), () -> result.addAll(sorted.collectPartitions(only)[0]));
            assertThat(totals.shuffledRecords()).as("the map tasks ran again").isPositive();
            outputs.removeOutputsOnExecutor(SparkEnv.get().executorId());
        }
        assertSorted(result);
    }

    private void assertSorted(List<Tuple2<Long, Integer>> result) {
        assertThat(result).isSortedAccordingTo(BY_KEY);
        assertThat(result.stream().sorted(BY_BOTH).toList())
                .isEqualTo(pairs.stream().sorted(BY_BOTH).toList());
    }

    static <T> Iterator<T> inNewOrder(Iterator<T> rows) {
        List<T> shuffled = new ArrayList<>();
        rows.forEachRemaining(shuffled::add);
        Collections.shuffle(shuffled, new Random(TaskContext.get().taskAttemptId()));
        return shuffled.iterator();
    }

    private static boolean isDoomed() {
        return TaskContext.get().partitionId() == 1 && TaskContext.get().attemptNumber() == 0;
    }

    private static <T> Iterator<T> failOnce(Iterator<T> rows) {
        boolean doomed = isDoomed();
        return new Iterator<>() {
            private int count;

            @Override
            public boolean hasNext() {
                return rows.hasNext();
            }

            @Override
            public T next() {
                if (doomed && ++count == 3000) {
                    throw new IllegalStateException("an injected failure");
                }
                return rows.next();
            }
        };
    }
}
