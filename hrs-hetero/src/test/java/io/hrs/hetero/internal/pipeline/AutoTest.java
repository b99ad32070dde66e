package io.hrs.hetero.internal.pipeline;

import static jcuda.driver.CUresult.CUDA_ERROR_INVALID_PTX;
import static jcuda.driver.CUresult.CUDA_ERROR_OUT_OF_MEMORY;
import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.cuda.internal.CudaProvider;
import io.hrs.cuda.standin.StandInDriver;
import io.hrs.cuda.standin.StandInDriver.Setting;
import io.hrs.internal.routing.Accelerator;
import io.hrs.internal.routing.AutoRouter;
import io.hrs.internal.routing.Providers;
import io.hrs.spi.Availability;
import io.hrs.spi.Backend;
import io.hrs.spi.BackendProvider;
import io.hrs.spi.SortRequest;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code auto} with the real backends, on the stand-in driver and a clock on which only the CPU takes time. */
@Tag("slow")
class AutoTest {
    private static final SorterConfig ROOMY = SorterConfig.defaults().withThreads(2);
    private static final SorterConfig SMALL_DEVICE = ROOMY.withDeviceMemoryLimit(1 << 20);
    private static final int[] KEYS = new Random(1).ints(80_000, 0, 1000).toArray();
    private static final int[] STABLE_ROWS = IntStream.range(0, KEYS.length)
            .boxed()
            .sorted(Comparator.comparingInt(row -> KEYS[row]))
            .mapToInt(Integer::intValue)
            .toArray();

    private long now;

    @BeforeEach
    void installDriver() {
        StandInDriver.install();
    }

    @AfterEach
    void resetDriver() {
        StandInDriver.install();
        try {
            StandInDriver.assertClean();
        } finally {
            StandInDriver.reset();
        }
    }

    /** A GPU backend that takes inputs as short as the stand-in likes them. */
    private record Eager(Accelerator real) implements Accelerator {
        @Override
        public String name() {
            return real.name();
        }

        @Override
        public int priority() {
            return real.priority();
        }

        @Override
        public boolean mayBeInstalled() {
            return real.mayBeInstalled();
        }

        @Override
        public Availability probe(String selector) {
            return real.probe(selector);
        }

        @Override
        public Backend open(String selector, SorterConfig config) {
            return real.open(selector, config);
        }
    }

    private final class SlowCpu implements BackendProvider {
        private final BackendProvider real = Providers.named("cpu", Providers.discover());

        @Override
        public String name() {
            return real.name();
        }

        @Override
        public int priority() {
            return real.priority();
        }

        @Override
        public Availability probe(String selector) {
            return real.probe(selector);
        }

        @Override
        public Backend open(String selector, SorterConfig config) {
            Backend backend = real.open(selector, config);
            return new Backend() {
                @Override
                public SortStats sort(SortRequest request) {
                    now += request.length() * 20_000;
                    return backend.sort(request);
                }

                @Override
                public void close() {
                    backend.close();
                }
            };
        }
    }

    /** Returns a router that has seen how slow the CPU is, so that its next sort gives a GPU its trial. */
    private AutoRouter auto(SorterConfig config, Accelerator... gpus) {
        List<BackendProvider> providers = Stream.<BackendProvider>concat(
                        Stream.of(gpus).map(Eager::new), Stream.of(new SlowCpu()))
                .toList();
        AutoRouter auto = new AutoRouter(providers, config, () -> now);
        assertThat(StandInDriver.callsOf(() -> assertThat(sort(auto)).isEqualTo("cpu")))
                .isEmpty();
        return auto;
    }

    private AutoRouter auto(SorterConfig config) {
        return auto(config, new CudaProvider(), hetero(Settings.DEFAULT));
    }

    private static HeteroProvider hetero(Settings settings) {
        return new HeteroProvider(settings, () -> List.of(new CudaProvider()));
    }

    private static String sort(AutoRouter auto) {
        return sort(auto, Long.MAX_VALUE);
    }

    /** Checks a stable sort, and returns the backend that made it. */
    private static String sort(AutoRouter auto, long memoryLimit) {
        int[] keys = KEYS.clone();
        int[] rows = IntStream.range(0, keys.length).toArray();
        SortOptions stable = SortOptions.defaults().stable();
        String backend = auto.sort(SortRequest.of(Column.of(keys), Column.of(rows), stable, memoryLimit))
                .backend();
        assertThat(Arrays.mismatch(rows, STABLE_ROWS)).isEqualTo(-1);
        assertThat(IntStream.range(0, keys.length).allMatch(i -> keys[i] == KEYS[rows[i]]))
                .isTrue();
        return backend;
    }

    @Test
    void whatFitsTheDeviceGoesThereWhole() {
        try (AutoRouter auto = auto(ROOMY)) {
            assertThat(sort(auto)).isEqualTo("cuda");
        }
    }

    @Test
    void whatDoesNotFitTheDeviceGoesToHeteroIfThereIsRoomForACopy() {
        try (AutoRouter auto = auto(SMALL_DEVICE)) {
            assertThat(sort(auto, 400 << 10)).isEqualTo("cpu");
            assertThat(sort(auto)).isEqualTo("hetero");
        }
        assertThat(StandInDriver.takePeakDeviceBytes()).isPositive();
    }

    @ParameterizedTest
    @EnumSource(names = {"DEVICE_COUNT", "INTEGRATED_DEVICES"})
    void withNoGpuOrAnIntegratedOneNeitherCudaNorHeteroIsOpened(Setting setting) {
        StandInDriver.set(setting, setting == Setting.DEVICE_COUNT ? 0 : 1);
        try (AutoRouter auto = auto(ROOMY)) {
            assertThat(StandInDriver.callsOf(() -> assertThat(sort(auto)).isEqualTo("cpu")))
                    .contains("cuInit")
                    .doesNotContain("cuDevicePrimaryCtxRetain");
        }
    }

    @Test
    void kernelsThatDoNotBuildAreNotBuiltAgain() {
        try (AutoRouter auto = auto(ROOMY, new CudaProvider())) {
            StandInDriver.failCall("cuModuleLoadData", 0, CUDA_ERROR_INVALID_PTX);
            assertThat(sort(auto)).isEqualTo("cpu");
            assertThat(StandInDriver.cancelFailure()).isFalse();
            now += Duration.ofDays(1).toNanos();
            assertThat(StandInDriver.callsOf(() -> assertThat(sort(auto)).isEqualTo("cpu")))
                    .isEmpty();
        }
    }

    @Test
    void aDeviceWhoseMemoryWasTakenIsUsedAgainLater() {
        try (AutoRouter auto = auto(ROOMY, new CudaProvider())) {
            StandInDriver.failCall("cuMemAlloc", 0, CUDA_ERROR_OUT_OF_MEMORY);
            assertThat(sort(auto)).isEqualTo("cpu");
            assertThat(StandInDriver.cancelFailure()).isFalse();
            now += Duration.ofMinutes(1).toNanos();
            assertThat(sort(auto)).isEqualTo("cuda");
        }
    }

    @Test
    void aStableSortStaysStableWhenCudaFailsLate() {
        failDownloads(ROOMY, new CudaProvider());
    }

    @ParameterizedTest
    @EnumSource
    void aStableSortStaysStableWhenHeteroFailsLate(Strategy strategy) {
        failDownloads(SMALL_DEVICE, hetero(Settings.DEFAULT.withStrategy(strategy)));
    }

    /** By the last download, most of the result is on the host. */
    private void failDownloads(SorterConfig config, Accelerator gpu) {
        try (AutoRouter auto = auto(config, gpu)) {
            assertThat(sort(auto)).isEqualTo(gpu.name());
            int downloads = Collections.frequency(StandInDriver.callsOf(() -> sort(auto)), "cuMemcpyDtoHAsync");
            StandInDriver.failCall("cuMemcpyDtoHAsync", downloads - 1, CUDA_ERROR_OUT_OF_MEMORY);
            assertThat(sort(auto)).isEqualTo("cpu");
        }
    }
}
