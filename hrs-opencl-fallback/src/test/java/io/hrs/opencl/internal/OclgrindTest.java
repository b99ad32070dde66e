package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.hrs.gpu.internal.Device;
import io.hrs.testkit.Prerequisite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the kernels in Oclgrind, which logs data races, barrier divergence and bad accesses, and counts instructions. */
@Tag("release")
class OclgrindTest {
    private static final Path DRIVER = Path.of("/usr/lib/oclgrind/liboclgrind-rt-icd.so");
    private static final Pattern GLOBAL_ACCESS = Pattern.compile("(?:load|store) global \\((\\d+) bytes\\)");
    private static final Pattern GLOBAL_ATOMIC = Pattern.compile("(\\d+) - call _Z\\d+atomic_\\w+AS1");
    private static final Pattern SHARED_ATOMIC = Pattern.compile("(\\d+) - call _Z\\d+atomic_\\w+AS3");
    private static final Pattern SORT = Pattern.compile("sorted (\\w+) (\\d+)");

    @TempDir
    Path folder;

    private record Counts(long reportedBytes, long countedBytes, long sharedAtomics) {}

    @BeforeEach
    void requireOclgrind() {
        Prerequisite.require(Files.exists(DRIVER), DRIVER + " is missing; install oclgrind");
    }

    private String run(Class<?> main, String... arguments) throws IOException, InterruptedException {
        Path vendors = Files.createDirectory(folder.resolve("vendors"));
        Files.writeString(vendors.resolve("oclgrind.icd"), DRIVER + "\n");
        Map<String, String> environment = Map.of(
                "OCL_ICD_VENDORS", vendors.toString(),
                "OCLGRIND_LOG", folder.resolve("log").toString(),
                "OCLGRIND_DATA_RACES", "1",
                "OCLGRIND_UNIFORM_WRITES", "1",
                "OCLGRIND_CHECK_API", "1",
                "OCLGRIND_INST_COUNTS", "1",
                "OCLGRIND_MAX_ERRORS", "10",
                "LC_ALL", "C");
        return ChildJvm.run(folder, environment, main, arguments);
    }

    @Test
    void noKernelHasAFaultAndTheCountsAgree() throws Exception {
        Map<String, Counts> sorts = counts(run(OclgrindRun.class));

        assertThat(folder.resolve("log")).content().isEmpty();
        assertThat(sorts).hasSize(15);
        sorts.forEach((name, counts) -> {
            System.out.println(name + ": " + counts);
            assertThat(counts.reportedBytes()).as(name).isCloseTo(counts.countedBytes(), withinPercentage(5));
        });
        long optimized = sorts.get("skewed").sharedAtomics();
        assertThat(sorts.get("noThreadReduction").sharedAtomics()).isGreaterThan(optimized * 3 / 2);
        assertThat(sorts.get("noLookAhead").sharedAtomics()).isGreaterThan(optimized * 4 / 3);
    }

    @Test
    void aRemovedBarrierIsReported() throws Exception {
        run(OclgrindRun.class, "without a barrier");
        assertThat(folder.resolve("log")).content().contains("data race", "localSortTiny");
    }

    /** A second thread in Oclgrind crashes the process, but only now and then. JOCL's threads linger, so they show. */
    @Test
    void joclStartsNoThreadThatCallsTheSimulator() throws Exception {
        assertThat(run(ListsJoclThreads.class)).contains("JOCL's threads: []");
    }

    static final class ListsJoclThreads {
        private ListsJoclThreads() {}

        public static void main(String[] arguments) {
            try (Device device = new OpenClProvider().openDevice("Oclgrind");
                    Device.Buffer buffer = device.allocate(4);
                    Device.Staging staging = device.allocateStaging(8);
                    Device.Queue queue = device.createQueue()) {
                staging.bytes().putInt(0, 42);
                queue.upload(staging, 0, buffer, 0, 4);
                queue.download(buffer, 0, staging, 4, 4);
                queue.finish();
                assertThat(staging.bytes().getInt(4)).isEqualTo(42);
            }
            System.out.println("JOCL's threads: "
                    + Thread.getAllStackTraces().keySet().stream()
                            .map(Thread::getName)
                            .filter(name -> name.startsWith("AsyncOpThread"))
                            .toList());
        }
    }

    private static Map<String, Counts> counts(String output) {
        Map<String, Counts> sorts = new LinkedHashMap<>();
        Matcher sort = SORT.matcher(output);
        for (int from = 0; sort.find(); from = sort.end()) {
            String kernels = output.substring(from, sort.start());
            long bytes = sum(GLOBAL_ACCESS, kernels) + 2 * Integer.BYTES * sum(GLOBAL_ATOMIC, kernels);
            sorts.put(sort.group(1), new Counts(Long.parseLong(sort.group(2)), bytes, sum(SHARED_ATOMIC, kernels)));
        }
        return sorts;
    }

    private static long sum(Pattern pattern, String text) {
        return pattern.matcher(text)
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
    }
}
