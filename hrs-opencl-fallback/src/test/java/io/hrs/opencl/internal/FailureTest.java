package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.gpu.internal.DeviceBackend;
import io.hrs.gpu.internal.TransferSettings;
import io.hrs.gpu.internal.Tuning;
import io.hrs.spi.SortRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever goes wrong, and whenever, the columns stay as they were and nothing leaks. */
@Tag("slow")
class FailureTest extends OnOneDevice {
    private static final int COUNT = 1001;
    /** Six pieces, so that a failure can strike after some have overwritten the input. */
    private static final int PIECE_BYTES = 2050;

    private final long[] input = new Random(1).longs(COUNT).toArray();
    private long[] keys;
    private int[] rows;

    @BeforeEach
    void resetColumns() {
        keys = input.clone();
        rows = IntStream.range(0, COUNT).toArray();
    }

    private SortRequest request(long memoryLimit) {
        return SortRequest.of(Column.of(keys), Column.of(rows), SortOptions.defaults(), memoryLimit);
    }

    private DeviceBackend open(SorterConfig config) {
        return DeviceBackend.open(
                spy,
                TestDevice.TINY,
                config,
                TransferSettings.DEFAULT.withPieceBytes(PIECE_BYTES).withIdle(Duration.ofDays(1)));
    }

    private void assertUntouchedAndReleased() {
        assertThat(keys).isEqualTo(input);
        assertThat(rows).isEqualTo(IntStream.range(0, COUNT).toArray());
        assertThat(device.freeMemory()).isEqualTo(device.info().totalMemoryBytes());
        assertThat(spy.openEvents).isZero();
    }

    private List<String> callsOfASort(DeviceBackend backend) {
        List<String> calls = new ArrayList<>();
        spy.beforeCall = calls::add;
        backend.sort(request(Long.MAX_VALUE));
        assertSortedAndReset();
        return calls;
    }

    private void assertSortedAndReset() {
        assertThat(keys)
                .isSorted()
                .isEqualTo(Arrays.stream(rows).mapToLong(row -> input[row]).toArray());
        resetColumns();
    }

    /** A backend gives its memory back when it passes on a request. */
    private void dropKeptMemory(DeviceBackend backend) {
        assertThat(backend.fits(request(0))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachCallCanFailOnceOrForGood(boolean forGood) {
        try (DeviceBackend backend = open(SorterConfig.defaults())) {
            List<String> calls = callsOfASort(backend);
            int firstDispensablePinning = calls.indexOf("allocateStaging") + 2;
            dropKeptMemory(backend);
            assertThat(calls).filteredOn("download"::equals).hasSizeGreaterThan(12);
            for (int failing = 0; failing < calls.size(); failing++) {
                AtomicInteger left = new AtomicInteger(failing);
                spy.beforeCall = name -> {
                    int before = left.getAndDecrement();
                    if (before == 0 || (forGood && before < 0)) {
                        throw new SortException("injected into " + name);
                    }
                };
                boolean isDispensable =
                        failing >= firstDispensablePinning && calls.get(failing).equals("allocateStaging");
                if (isDispensable && !forGood) {
                    backend.sort(request(Long.MAX_VALUE));
                    assertSortedAndReset();
                    dropKeptMemory(backend);
                } else {
                    assertThatThrownBy(() -> backend.sort(request(Long.MAX_VALUE)))
                            .hasMessage("injected into " + (isDispensable ? "upload" : calls.get(failing)));
                }
                assertUntouchedAndReleased();
            }
            assertThat(callsOfASort(backend)).isEqualTo(calls);
        }
    }

    @Test
    void aSecondSortAllocatesNothing() {
        try (DeviceBackend backend = open(SorterConfig.defaults())) {
            assertThat(callsOfASort(backend)).contains("allocate", "allocateStaging");
            assertThat(callsOfASort(backend)).doesNotContain("allocate", "allocateStaging");
        }
        assertUntouchedAndReleased();
    }

    @Test
    void anInterruptInTheMiddleOfTheDownloadUndoesIt() {
        try (DeviceBackend backend = open(SorterConfig.defaults())) {
            spy.beforeCall = name -> {
                if (!Arrays.equals(keys, input)) {
                    Thread.currentThread().interrupt();
                }
            };
            assertThatThrownBy(() -> backend.sort(request(Long.MAX_VALUE))).hasMessageContaining("interrupted");
            assertThat(Thread.interrupted()).isTrue();
            assertUntouchedAndReleased();
        }
    }

    @Test
    void theLimitsAreExactAndTheirErrorsPointToHetero() {
        SortStats needs;
        try (DeviceBackend backend = open(SorterConfig.defaults())) {
            needs = backend.sort(request(Long.MAX_VALUE));
            resetColumns();
            assertThat(backend.fits(request(needs.scratchBytes()))).isTrue();
            assertRefused(backend, request(needs.scratchBytes() - 1), "on the host");
        }
        try (DeviceBackend backend =
                open(SorterConfig.defaults().withDeviceMemoryLimit(needs.deviceScratchBytes() - 1))) {
            assertRefused(backend, request(Long.MAX_VALUE), "device memory limit");
        }
        try (DeviceBackend backend = open(SorterConfig.defaults().withDeviceMemoryLimit(needs.deviceScratchBytes()))) {
            long[] peak = new long[1];
            spy.beforeCall =
                    name -> peak[0] = Math.max(peak[0], device.info().totalMemoryBytes() - device.freeMemory());
            backend.sort(request(Long.MAX_VALUE));
            assertThat(peak[0]).isEqualTo(needs.deviceScratchBytes());
        }
    }

    @Test
    void anInputBeyondTheDeviceIsRefusedBeforeItIsRead() {
        Column[] views = new Column[1 << 15];
        Arrays.fill(views, Column.of(new long[(1 << 16) - 1]));
        Column huge = Column.concat(views);
        try (DeviceBackend backend = DeviceBackend.open(spy, Tuning::defaults, SorterConfig.defaults())) {
            assertRefused(backend, SortRequest.of(huge, huge, SortOptions.defaults(), Long.MAX_VALUE), "GiB");
            assertRefused(
                    backend,
                    SortRequest.of(Column.concat(huge, huge), null, SortOptions.defaults(), Long.MAX_VALUE),
                    "at most");
        }
    }

    private void assertRefused(DeviceBackend backend, SortRequest request, String cause) {
        assertThat(backend.fits(request)).isFalse();
        assertThatThrownBy(() -> backend.sort(request))
                .isInstanceOf(SortException.class)
                .hasMessageContainingAll("opencl: ", cause, "hetero");
        assertUntouchedAndReleased();
    }
}
