package io.hrs.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.spark.internal.files.SortFilesCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.Progressable;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.DeterministicLevel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;
import scala.jdk.javaapi.CollectionConverters;

/** A map task's output is lost after some partitions of the result have been read, and is computed again. */
@Tag("slow")
class LostOutputTest {
    private static final int ROWS = 20_000;
    private static final List<Long> IDS = LongStream.range(0, ROWS).boxed().toList();

    /** On two cores, the task of this partition starts only when an earlier one has finished. */
    private static final int THIRD = 2;

    private static final AtomicBoolean LOST = new AtomicBoolean();

    private final JavaSparkContext spark = LocalSpark.context();
    private final SparkSorter sorter = SparkSorter.defaults().withPartitions(6);

    @BeforeEach
    void nothingIsLostYet() {
        LOST.set(false);
    }

    @Test
    @EnabledIf("io.hrs.spark.LocalSpark#hasChecksums")
    void aDatasetWithRandomKeysStopsTheJobAsUnderOrderBy() {
        SparkSession session = LocalSpark.session().newSession();
        session.conf().set("spark.sql.shuffle.partitions", 6);
        // Spark 4.1 guards its own shuffles only on request.
        session.conf().set("spark.sql.shuffle.orderIndependentChecksum.enabled", true);
        session.conf().set("spark.sql.shuffle.orderIndependentChecksum.enableFullRetryOnMismatch", true);
        Dataset<Row> rows =
                session.range(0, ROWS, 1, 3).selectExpr("double(reflect('java.lang.Math', 'random')) AS key", "id");
        assertStops(rows.orderBy("key").javaRDD());
        assertStops(sorter.sort(rows, "key").javaRDD());
    }

    /** Spark has another shuffle writer for more than 200 partitions. */
    @ParameterizedTest
    @ValueSource(ints = {6, 210})
    @EnabledIf("io.hrs.spark.LocalSpark#hasChecksums")
    void anRddOfRandomKeysStopsTheJob(int partitions) {
        JavaRDD<Long> keys = spark.parallelize(IDS, 3).map(id -> random());
        assertStops(sorter.withPartitions(partitions).sort(keys, Long.class));
    }

    @Test
    @EnabledIf("io.hrs.spark.LocalSpark#hasChecksums")
    void valuesThatFollowFromTheOrderOfAnUnorderedInputStopTheJob() {
        JavaPairRDD<Long, Long> positions =
                spark.parallelize(IDS, 3).mapPartitions(RddSortTest::inNewOrder).zipWithUniqueId();
        assertStops(sorter.sort(positions, Long.class, Long.class).values());
    }

    @Test
    void rowsThatComeInAnotherOrderAreSortedAllTheSame() {
        // Half of the rows are copies of one, and there are enough for several blocks to a partition.
        List<Long> keys =
                LongStream.range(0, 240_000).map(i -> i % 2 * i).boxed().toList();
        JavaRDD<Long> input = spark.parallelize(keys, 2).mapPartitions(RddSortTest::inNewOrder);
        assertThat(collectWithALoss(sorter.sort(input, Long.class)))
                .isEqualTo(keys.stream().sorted().toList());
        assertThat(LOST).isTrue();
    }

    @Test
    @EnabledIf("io.hrs.spark.LocalSpark#hasChecksums")
    void anInputThatSparkCallsIndeterminateIsSortedIfItsRowsStayTheSame() {
        JavaRDD<Long> input = spark.parallelize(IDS, 1).repartition(1).repartition(3);
        assertThat(input.rdd().outputDeterministicLevel()).isEqualTo(DeterministicLevel.INDETERMINATE());
        assertThat(collectWithALoss(sorter.sort(input, Long.class))).isEqualTo(IDS);
        assertThat(LOST).isTrue();
    }

    @Test
    @EnabledIf("io.hrs.spark.LocalSpark#hasChecksums")
    void aStageThatFeedsAnotherShuffleIsRunAgainWhole() {
        JavaPairRDD<Long, Long> pairs = spark.parallelize(IDS, 3).mapToPair(id -> new Tuple2<>(random(), id));
        JavaRDD<Long> ids = sorter.sort(pairs, Long.class, Long.class).values();
        JavaRDD<Long> shuffledAgain =
                withALoss(ids).keyBy(id -> id).groupByKey(2).values().flatMap(Iterable::iterator);
        assertThat(shuffledAgain.collect().stream().sorted().toList()).isEqualTo(IDS);
        assertThat(LOST).isTrue();
    }

    @Test
    void laterStagesAreToldThatEqualKeysMayComeInAnotherOrder() {
        JavaRDD<Long> sorted = sorter.sort(spark.parallelize(IDS, 3), Long.class);
        assertThat(sorted.rdd().outputDeterministicLevel()).isEqualTo(DeterministicLevel.UNORDERED());
    }

    @Test
    @EnabledIf("io.hrs.spark.LocalSpark#hasChecksums")
    void aFileThatIsRewrittenMeanwhileStopsTheJob(@TempDir Path folder) throws IOException {
        Path input = folder.resolve("input");
        Path output = folder.resolve("output");
        writeRandomKeys(input);
        spark.hadoopConfiguration().set("fs.losing.impl", LosingFileSystem.class.getName());
        spark.hadoopConfiguration().set(LosingFileSystem.INPUT, input.toString());
        StringWriter errors = new StringWriter();
        String[] arguments = {input.toString(), "-o", "losing://" + output, "--type", "i64", "--partitions", "6"};
        assertThat(SortFilesCommand.run(new PrintWriter(new StringWriter()), new PrintWriter(errors), arguments))
                .isEqualTo(2);
        assertThat(errors.toString()).contains("indeterminate");
        assertThat(output.resolve("_SUCCESS")).doesNotExist();
    }

    /** Local files. Before the third part is written, the input is rewritten and its map output lost. */
    public static final class LosingFileSystem extends RawLocalFileSystem {
        static final String INPUT = "fs.losing.input";

        @Override
        public URI getUri() {
            return URI.create("losing:///");
        }

        @Override
        public FSDataOutputStream create(
                org.apache.hadoop.fs.Path file,
                boolean overwrite,
                int bufferSize,
                short replication,
                long blockSize,
                Progressable progress)
                throws IOException {
            if (file.getName().equals("part-00000" + THIRD) && isFirstAttempt()) {
                writeRandomKeys(Path.of(getConf().get(INPUT)));
                loseOutputAndFail(latestShuffle());
            }
            return super.create(file, overwrite, bufferSize, replication, blockSize, progress);
        }
    }

    private static void writeRandomKeys(Path file) throws IOException {
        byte[] keys = new byte[ROWS * Long.BYTES];
        ThreadLocalRandom.current().nextBytes(keys);
        Files.write(file, keys);
    }

    private static long random() {
        return ThreadLocalRandom.current().nextLong();
    }

    private static void assertStops(JavaRDD<?> sorted) {
        assertThatThrownBy(() -> collectWithALoss(sorted))
                .isInstanceOf(SparkException.class)
                .hasMessageContaining("indeterminate");
    }

    private static <T> List<T> collectWithALoss(JavaRDD<T> sorted) {
        return withALoss(sorted).collect();
    }

    private static <T> JavaRDD<T> withALoss(JavaRDD<T> sorted) {
        int shuffle = sorted.context()
                .dagScheduler()
                .getShuffleDependenciesAndResourceProfiles(sorted.rdd())
                ._1()
                .head()
                .shuffleId();
        return sorted.mapPartitionsWithIndex(
                (partition, rows) -> {
                    if (partition == THIRD && isFirstAttempt()) {
                        loseOutputAndFail(shuffle);
                    }
                    return rows;
                },
                false);
    }

    private static boolean isFirstAttempt() {
        return TaskContext.get().stageAttemptNumber() == 0 && TaskContext.get().attemptNumber() == 0;
    }

    /** The task's next attempt then misses the output of the first map task. */
    private static void loseOutputAndFail(int shuffle) {
        LOST.set(true);
        outputs().unregisterMapOutput(shuffle, 0, SparkEnv.get().blockManager().shuffleServerId());
        throw new IllegalStateException("an injected failure");
    }

    private static int latestShuffle() {
        return CollectionConverters.asJava(outputs().shuffleStatuses()).keySet().stream()
                .mapToInt(Integer.class::cast)
                .max()
                .orElseThrow();
    }

    private static MapOutputTrackerMaster outputs() {
        return (MapOutputTrackerMaster) SparkEnv.get().mapOutputTracker();
    }
}
