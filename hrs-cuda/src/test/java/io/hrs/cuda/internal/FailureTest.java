package io.hrs.cuda.internal;

import static jcuda.driver.CUresult.CUDA_ERROR_ILLEGAL_ADDRESS;
import static jcuda.driver.CUresult.CUDA_ERROR_OUT_OF_MEMORY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cuda.standin.CallerGpu;
import io.hrs.cuda.standin.StandInDriver;
import io.hrs.cuda.standin.StandInDriver.Setting;
import io.hrs.gpu.internal.DeviceBackend;
import io.hrs.gpu.internal.TransferSettings;
import io.hrs.gpu.internal.Tuning;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import io.hrs.testkit.Distribution;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

@Tag("slow")
class FailureTest {
    /** With the thresholds and pieces below, these take counting passes, local sorts and four pieces each way. */
    private static final int[] KEYS = IntStream.range(0, 200)
            .map(i -> (i * 7919 % 2) << 24 | i * 104_729 % 3)
            .toArray();

    private static final int[] ROWS = IntStream.range(0, KEYS.length).toArray();
    private static final int[] SORTED_ROWS = IntStream.of(ROWS)
            .boxed()
            .sorted(Comparator.comparingInt(row -> KEYS[row]))
            .mapToInt(Integer::intValue)
            .toArray();
    private static final int PIECE_BYTES = 400;

    /** These only give something back. When one fails the result is complete or can still be, so the sort goes on. */
    private static final Set<String> RELEASES = Set.of("cuMemFree", "cuEventDestroy");

    private final Logger log = (Logger) LoggerFactory.getLogger(Context.class);

    @BeforeAll
    static void install() {
        StandInDriver.install();
    }

    @BeforeEach
    void silenceTheExpectedWarnings() {
        log.setLevel(Level.ERROR);
    }

    @AfterEach
    void reset() {
        log.setLevel(null);
        JCudaDriver.setExceptionsEnabled(false);
        StandInDriver.reset();
    }

    @ParameterizedTest
    @CsvSource({"2,false", "999,true", "700,false"})
    void failingEachCallOfASortLosesNoDataAndLeaksNothing(int result, boolean jcudaThrows) {
        JCudaDriver.setExceptionsEnabled(jcudaThrows);
        List<String> calls;
        try (Backend backend = open(new Driver())) {
            calls = StandInDriver.callsOf(() -> assertSorts(backend));
        }
        assertThat(calls).contains("cuModuleLoadData", "cuMemHostAlloc", "cuEventSynchronize", "cuLaunchKernel");

        for (int index = 0; index < calls.size(); index++) {
            String call = "call " + index + ", " + calls.get(index);
            int[] keys = KEYS.clone();
            int[] rows = ROWS.clone();
            try (Backend backend = open(new Driver())) {
                StandInDriver.failCall("", index, result);
                Throwable thrown = catchThrowable(() -> backend.sort(request(keys, rows)));
                assertThat(StandInDriver.cancelFailure()).as(call).isFalse();
                if (thrown == null) {
                    assertThat(isDispensable(calls, index)).as(call).isTrue();
                    assertSorted(keys, rows);
                } else {
                    assertThat(thrown)
                            .as(call)
                            .isInstanceOf(SortException.class)
                            .hasMessageStartingWith("cuda: ")
                            .hasMessageContainingAll(calls.get(index), "(" + result + ")");
                    assertThat(keys).as(call).isEqualTo(KEYS);
                    assertThat(rows).as(call).isEqualTo(ROWS);
                }
                if (result == CUDA_ERROR_OUT_OF_MEMORY) {
                    assertSorts(backend);
                }
            }
            assertThat(StandInDriver.takeViolations() + StandInDriver.leaks())
                    .as(call)
                    .isEmpty();
        }
    }

    /** A sort can do without a release, and without pinning more than two pieces. */
    private static boolean isDispensable(List<String> calls, int index) {
        int wrapped = switch (calls.get(index)) {
            case "cuCtxPushCurrent" -> index + 1;
            case "cuCtxPopCurrent" -> index - 1;
            default -> index;
        };
        return RELEASES.contains(calls.get(wrapped))
                || (calls.get(wrapped).equals("cuMemHostAlloc")
                        && Collections.frequency(calls.subList(0, wrapped), "cuMemHostAlloc") >= 2);
    }

    @Test
    void failingEachCallOfOpeningGivesAnExceptionAndLeaksNothing() {
        CudaProvider provider = new CudaProvider(new Driver());
        Sorter[] opened = new Sorter[1];
        List<String> calls = StandInDriver.callsOf(() -> opened[0] = Sorters.open(provider, SorterConfig.defaults()));
        opened[0].close();
        for (int index = 0; index < calls.size(); index++) {
            StandInDriver.failCall("", index, CUDA_ERROR_OUT_OF_MEMORY);
            assertThatThrownBy(() -> Sorters.open(provider, SorterConfig.defaults()))
                    .isInstanceOf(SortException.class)
                    .hasMessageContaining(calls.get(index));
            StandInDriver.assertClean();
        }
    }

    @Test
    void failingEachCallOfClosingThrowsNothingAndLeaksNothing() {
        Backend first = open(new Driver());
        assertSorts(first);
        int calls = StandInDriver.callsOf(first::close).size();
        for (int index = 0; index < calls; index++) {
            Backend backend = open(new Driver());
            assertSorts(backend);
            StandInDriver.failCall("", index, CUDA_ERROR_OUT_OF_MEMORY);
            backend.close();
            assertThat(StandInDriver.cancelFailure()).isFalse();
            StandInDriver.assertClean();
        }
    }

    @ParameterizedTest
    @CsvSource({"DEVICE_MEMORY,1048576,free memory is", "PINNED_MEMORY,100000,cuMemHostAlloc"})
    void lackOfMemoryLeavesTheInputIntactAndTheSorterUsable(Setting memory, long bytes, String explanation) {
        StandInDriver.set(memory, bytes);
        long[] keys = (long[])
                Distribution.UNIFORM.generate(ElementType.LONG, 1 << 18, 1).array();
        long[] before = keys.clone();
        try (Sorter sorter = Sorters.open("cuda")) {
            assertThatThrownBy(() -> sorter.sort(keys))
                    .isInstanceOf(SortException.class)
                    .hasMessageContainingAll(explanation, "hetero");
            assertThat(keys).isEqualTo(before);
            sorter.sort(Column.of(keys).slice(0, 10_000));
        }
        Arrays.sort(before, 0, 10_000);
        assertThat(keys).isEqualTo(before);
        StandInDriver.assertClean();
    }

    @ParameterizedTest
    @ValueSource(longs = {200_000, 3 << 20})
    void aSortThatCannotPinAllOfItsInputDoesWithLess(long pinnable) {
        StandInDriver.set(Setting.PINNED_MEMORY, pinnable);
        long[] keys = new Random(1).longs(1 << 19).toArray();
        long[] expected = LongStream.of(keys).sorted().toArray();
        try (Sorter sorter = Sorters.open("cuda")) {
            sorter.sort(keys);
        }
        assertThat(Arrays.mismatch(keys, expected)).isEqualTo(-1);
        StandInDriver.assertClean();
    }

    @Test
    void aRuinedDeviceStaysOffAndSaysWhyWhileOthersCarryOn() {
        StandInDriver.set(Setting.DEVICE_COUNT, 2);
        Driver driver = new Driver();
        String[] why = {"Stand-in Alpha", "cuEventSynchronize", "CUDA_ERROR_ILLEGAL_ADDRESS", "restart the process"};
        SortRequest request = request(KEYS.clone(), ROWS.clone());
        try (Backend backend = open(driver);
                Backend bystander = open(driver)) {
            StandInDriver.failCall("cuEventSynchronize", 0, CUDA_ERROR_ILLEGAL_ADDRESS);
            assertThatThrownBy(() -> backend.sort(request)).hasMessageContainingAll(why);
            assertThat(StandInDriver.callsOf(() ->
                            assertThatThrownBy(() -> bystander.sort(request)).hasMessageContainingAll(why)))
                    .isEmpty();
            assertThat(backend.fits(request)).as("auto would choose it").isFalse();
        }
        CudaProvider provider = new CudaProvider(driver);
        assertThat(provider.probe("0").isAvailable()).isFalse();
        assertThat(provider.probe("0").detail()).contains(why);
        assertThat(provider.selectors()).containsExactly("1");
        try (Backend backend = open(driver)) {
            assertSorts(backend);
        }
        StandInDriver.assertClean();
    }

    @Test
    void closingFreesEverythingInAContextThatTheApplicationKeeps() {
        try (CallerGpu application = new CallerGpu(0)) {
            String held = StandInDriver.leaks();
            try (Backend backend = open(new Driver())) {
                assertSorts(backend);
            }
            assertThat(StandInDriver.leaks()).isEqualTo(held);
            assertThat(application.isCurrent()).isTrue();
        }
        StandInDriver.assertClean();
    }

    private static Backend open(Driver driver) {
        Tuning.Policy tiny = (device, keyBytes, valueBytes) ->
                Tuning.defaults(device, keyBytes, valueBytes).withThresholds(KEYS.length, 60, 20);
        return DeviceBackend.open(
                CudaDevice.open(driver, ""),
                tiny,
                SorterConfig.defaults(),
                TransferSettings.DEFAULT.withPieceBytes(PIECE_BYTES).withIdle(Duration.ofDays(1)));
    }

    private static SortRequest request(int[] keys, int[] rows) {
        return SortRequest.of(
                Column.of(keys), Column.of(rows), SortOptions.defaults().stable(), Long.MAX_VALUE);
    }

    private static void assertSorts(Backend backend) {
        int[] keys = KEYS.clone();
        int[] rows = ROWS.clone();
        assertThat(backend.sort(request(keys, rows)).countingPasses()).isPositive();
        assertSorted(keys, rows);
    }

    private static void assertSorted(int[] keys, int[] rows) {
        assertThat(rows).isEqualTo(SORTED_ROWS);
        assertThat(keys).isEqualTo(IntStream.of(rows).map(row -> KEYS[row]).toArray());
    }
}
