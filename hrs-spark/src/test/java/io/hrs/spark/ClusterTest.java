package io.hrs.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Applications under spark-submit, with two executors in JVMs of their own. */
@Tag("release")
class ClusterTest {
    private static final int RECORDS = 30_000;

    @Test
    void executorsInSeparateJvmsSortADatasetAndFilesThatHrsCheckAccepts(@TempDir Path folder) throws Exception {
        byte[] records = new byte[RECORDS * 100];
        new Random(1).nextBytes(records);
        Path input = Files.write(folder.resolve("input"), records);
        Path output = folder.resolve("output");
        submit(
                folder,
                Application.class,
                input.toString(),
                // Relative, which executors must not resolve against their own working folders.
                "-o=" + Path.of("").toAbsolutePath().relativize(output),
                "--format=records",
                "--partitions=3");

        List<String> check = new ArrayList<>(List.of("io.hrs.cli.internal.Main", "check", "--format=records"));
        SortFilesTest.parts(output).forEach(part -> check.add(part.toString()));
        assertThat(Jvm.run(folder, Map.of(), check).lines())
                .contains("count: " + RECORDS, "checksum: " + checksum(records), "sorted");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whateverFollowsOrderByGivesTheSameRowsAfterEachSort(boolean hasExtension, @TempDir Path folder)
            throws Exception {
        submit(folder, EverySequel.class, folder.toString(), String.valueOf(hasExtension));
    }

    private static void submit(Path folder, Class<?> driver, String... arguments) throws Exception {
        // Spark's workers want an installation, and take the class path from the configuration.
        Files.createDirectories(folder.resolve("jars"));
        Files.createFile(folder.resolve("RELEASE"));
        List<String> command = new ArrayList<>(List.of(
                "@src/test/resources/jvm.options",
                "-Dspark.executor.extraClassPath=" + Jvm.CLASS_PATH,
                "-Dspark.executor.extraJavaOptions=" + String.join(" ", Jvm.QUICK_START),
                "-Dspark.executor.memory=600m",
                "-Dspark.serializer=org.apache.spark.serializer.KryoSerializer",
                "-Dspark.scheduler.minRegisteredResourcesRatio=1",
                "-Dspark.cores.max=2",
                "-Dspark.locality.wait=0",
                "-Dspark.master.rest.enabled=false",
                "-Dspark.sql.shuffle.partitions=2",
                "org.apache.spark.deploy.SparkSubmit",
                "--master=local-cluster[2,1,600]",
                "--class=" + driver.getName(),
                "spark-internal"));
        command.addAll(List.of(arguments));
        Jvm.run(
                folder,
                Map.of(
                        "SPARK_HOME",
                        folder.toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "JAVA_HOME",
                        System.getProperty("java.home")),
                command);
    }

    private static String checksum(byte[] records) {
        long sum = 0;
        for (int start = 0; start < records.length; start += 100) {
            CRC32 crc = new CRC32();
            crc.update(records, start, 100);
            sum += crc.getValue();
        }
        return Long.toHexString(sum);
    }

    private static SparkSession withoutExtension() {
        return LocalSpark.builder().config("spark.sql.extensions", "").getOrCreate();
    }

    /** Returns another session on the same executors. */
    private static SparkSession withExtension() {
        return SparkSession.builder().withExtensions(new HrsExtensions()).create();
    }

    public static final class EverySequel {
        private EverySequel() {}

        public static void main(String[] arguments) throws IOException {
            try (SparkSession plain = withoutExtension()) {
                boolean hasExtension = Boolean.parseBoolean(arguments[1]);
                AfterSort after = new AfterSort(hasExtension ? withExtension() : plain, Path.of(arguments[0]));
                after.assertSame(after.sequels().keySet(), true, hasExtension);
                after.assertSame(after.sequels().keySet(), false, hasExtension);
            }
        }
    }

    /** The driver. A failed assertion gives it an exit code other than 0. */
    public static final class Application {
        private Application() {}

        public static void main(String[] arguments) throws IOException {
            try (SparkSession plain = withoutExtension()) {
                SparkSession spark = withExtension();
                List<Long> processes = JavaSparkContext.fromSparkContext(spark.sparkContext())
                        .parallelize(List.of(1, 2), 2)
                        .map(task -> ProcessHandle.current().pid())
                        .collect();
                assertThat(processes).doesNotContain(ProcessHandle.current().pid());

                Dataset<Row> input = spark.range(0, 20_000, 1, 4)
                        .selectExpr("if(id % 9 = 0, null, if(id % 2 = 0, 7, xxhash64(id))) as key", "id");
                OrderBy.assertSame(input, SparkSorter.defaults(), false);
                Queries.assertSame(spark, 13, 3000);
                Path folder = Path.of(arguments[0]).getParent();
                new AfterSort(plain, folder).assertSame(AfterSort.THAT_SHUFFLE, true, false);
                new AfterSort(spark, folder).assertSame(AfterSort.THAT_SHUFFLE, false, true);
                SortFiles.main(arguments);
            }
        }
    }
}
