package io.hrs.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cuda.standin.StandInDriver;
import io.hrs.cuda.standin.StandInDriver.Setting;
import io.hrs.cuda.standin.Tool;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceInfo;
import io.hrs.gpu.internal.DeviceProvider;
import io.hrs.spi.Availability;
import io.hrs.testkit.Distribution;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jcuda.driver.CUresult;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class DiscoveryTest {
    private final CudaProvider provider = new CudaProvider(new Driver());

    @BeforeAll
    static void install() {
        StandInDriver.install();
    }

    @AfterEach
    void reset() {
        try {
            StandInDriver.assertClean();
        } finally {
            StandInDriver.reset();
        }
    }

    @Test
    void probingDescribesTheDeviceAndCreatesNoContext() {
        List<String> calls = StandInDriver.callsOf(
                () -> assertThat(provider.probe("").detail()).isEqualTo("Stand-in Alpha (device 0, sm_61, 4.0 GiB)"));
        assertThat(calls).contains("cuInit").doesNotContain("cuDevicePrimaryCtxRetain");
        assertThat(ServiceLoader.load(DeviceProvider.class)).hasAtLeastOneElementOfType(CudaProvider.class);
    }

    @ParameterizedTest
    @CsvSource({"'',Alpha", "2,Gamma", "bEtA,Beta", "stand-in g,Gamma"})
    void aDeviceIsChosenByIndexOrName(String selector, String model) {
        StandInDriver.set(Setting.DEVICE_COUNT, 3);
        try (Device device = provider.openDevice(selector)) {
            assertThat(device.info().name()).endsWith(model);
        }
        assertThat(provider.selectors()).containsExactly("0", "1", "2");
    }

    @ParameterizedTest
    @CsvSource({"1", "4090", "-1"})
    void aSelectorThatMatchesNothingListsTheDevices(String selector) {
        assertUnavailable(provider.probe(selector), "choose by index or name from Stand-in Alpha (device 0");
    }

    @ParameterizedTest
    @CsvSource({
        "DRIVER_VERSION,11080,only CUDA 11.8; install driver 525",
        "DEVICE_COUNT,0,CUDA_ERROR_NO_DEVICE",
        "COMPUTE_CAPABILITY,52,older than sm_60",
        "COMPUTE_MODE,2,prohibited"
    })
    void anUnusableMachineSaysWhyAndAutoMovesOn(Setting setting, long value, String reason) {
        StandInDriver.set(setting, value);
        assertUnavailable(provider.probe(""), reason);
        assertThat(provider.selectors()).isEmpty();
        assertThatThrownBy(() -> Sorters.open("cuda"))
                .isInstanceOf(SortException.class)
                .hasMessageContaining(reason);
        assertThat(Sorters.explainAuto(SorterConfig.defaults())).endsWith("cpu: there is no discrete GPU to use");
    }

    @Test
    void anOldDriverIsAskedForNothingButItsVersion() {
        StandInDriver.set(Setting.DRIVER_VERSION, 10_020);
        assertThat(StandInDriver.callsOf(() -> provider.probe(""))).containsExactly("cuDriverGetVersion");
    }

    @Test
    void aHalfUpdatedDriverSaysWhatToDo() {
        StandInDriver.failCall("cuInit", 0, CUresult.CUDA_ERROR_SYSTEM_DRIVER_MISMATCH);
        assertUnavailable(provider.probe(""), "reboot");
    }

    @Test
    void autoStartsNoDriverForASortThatCannotRepayIt() {
        try (Sorter sorter = Sorters.open("auto")) {
            Column keys = Distribution.UNIFORM.generate(ElementType.INT, (int) provider.minimumAutoLength(), 1);
            assertThat(StandInDriver.callsOf(
                            () -> assertThat(sorter.sort(keys).backend()).isEqualTo("cpu")))
                    .isEmpty();
        }
    }

    @Test
    void anIntegratedGpuIsUsedOnlyByNameAndAfterTheDiscreteOnes() {
        StandInDriver.set(Setting.DEVICE_COUNT, 2);
        StandInDriver.set(Setting.INTEGRATED_DEVICES, 1);
        assertThat(provider.selectors()).containsExactly("1", "0");
        assertThat(provider.probe("").isAutomatic()).isTrue();
        assertThat(provider.probe("").detail()).contains("device 1");
        assertThat(provider.probe("0").isAutomatic()).isFalse();
        try (Device device = provider.openDevice("0")) {
            assertThat(device.info().integrated()).isTrue();
        }
    }

    @Test
    void limitsAreReadFromTheDevice() {
        StandInDriver.set(Setting.MAX_THREADS, 256);
        StandInDriver.set(Setting.MAX_SHARED_MEMORY, 32 << 10);
        StandInDriver.set(Setting.DEVICE_MEMORY, 1 << 30);
        try (Device device = provider.openDevice("");
                Device.Buffer buffer = device.allocate(1000)) {
            assertThat(device.info())
                    .isEqualTo(new DeviceInfo("cuda", "Stand-in Alpha", 256, 32 << 10, 1 << 30, 1 << 30));
            assertThat(device.freeMemory()).isEqualTo((1 << 30) - buffer.bytes());
        }
        try (Sorter sorter = Sorters.open("cuda")) {
            assertThatThrownBy(() -> sorter.sort(new int[] {2, 1}))
                    .isInstanceOf(SortException.class)
                    .hasMessageContaining("no kernels for");
        }
    }

    @Test
    void withoutADriverItSaysSoEveryTime() {
        assumeFalse(Tool.find("nvidia-smi").isPresent(), "this machine has an NVIDIA driver");
        assertThat(reportOfAnotherJvm("", "-Dhrs.log=WARN"))
                .containsExactly(
                        "no NVIDIA driver was found; install driver 525 or later",
                        "no NVIDIA driver was found; install driver 525 or later",
                        "cpu");
    }

    @ParameterizedTest
    @CsvSource({
        "'',-Dos.arch=aarch64,not Linux on aarch64",
        "jcuda-12,-Dhrs.log=WARN,add org.jcuda:jcuda to",
        "jcuda-natives,-Djava.io.tmpdir=target/empty-tmp,put org.jcuda:jcuda-natives",
    })
    void anUnsupportedPlatformOrClassPathSaysWhy(String missingJar, String option, String reason) {
        assertThat(reportOfAnotherJvm(missingJar, option))
                .satisfiesExactly(
                        first -> assertThat(first).contains(reason),
                        second -> assertThat(second).contains(reason),
                        backend -> assertThat(backend).isEqualTo("cpu"));
    }

    /** Runs in a JVM that has no stand-in driver. */
    static final class Report {
        private Report() {}

        public static void main(String[] arguments) {
            for (int i = 0; i < 2; i++) {
                System.out.println("> " + Sorters.backends().get(0).detail());
            }
            try (Sorter sorter = Sorters.open("auto")) {
                System.out.println(
                        "> " + sorter.sort(Column.of(new int[1 << 20])).backend());
            }
        }
    }

    private static List<String> reportOfAnotherJvm(String missingJar, String option) {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> missingJar.isEmpty() || !entry.contains(missingJar))
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return Tool.run(new ProcessBuilder(java, option, "-cp", classPath, Report.class.getName()))
                .lines()
                .filter(line -> line.startsWith("> "))
                .map(line -> line.substring(2))
                .toList();
    }

    private static void assertUnavailable(Availability availability, String reason) {
        assertThat(availability.isAvailable()).isFalse();
        assertThat(availability.detail()).contains(reason).hasLineCount(1);
    }
}
