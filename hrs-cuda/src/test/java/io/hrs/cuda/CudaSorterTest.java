package io.hrs.cuda;

import static io.hrs.ElementType.DOUBLE;
import static io.hrs.ElementType.FLOAT;
import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.Sorters;
import io.hrs.cuda.standin.CallerGpu;
import io.hrs.cuda.standin.StandInDriver;
import io.hrs.cuda.standin.StandInDriver.Setting;
import io.hrs.cuda.standin.TestGpu;
import io.hrs.testkit.Distribution;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import jcuda.driver.CUresult;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Uploads here are only queued, so a sort that ran ahead of the caller's stream would see garbage. */
@Tag("slow")
class CudaSorterTest {
    private static final SortOptions ASCENDING = SortOptions.defaults();
    private static final int LENGTH = 30_000;

    private static int device;

    private CallerGpu caller;
    private CudaSorter sorter;

    @BeforeAll
    static void prepare() {
        device = TestGpu.prepare();
    }

    @BeforeEach
    void open() {
        caller = new CallerGpu(device);
        sorter = CudaSorter.open(device);
    }

    @AfterEach
    void close() {
        sorter.close();
        assertThat(caller.isCurrent()).as("the caller's context is current").isTrue();
        caller.close();
        try {
            TestGpu.assertClean();
        } finally {
            if (!TestGpu.isReal()) {
                StandInDriver.reset();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"INT,INT", "FLOAT,LONG", "LONG,FLOAT", "DOUBLE,DOUBLE"})
    void sortsPairsAsTheOracleDoes(ElementType keyType, ElementType valueType) {
        SortOptions options = ASCENDING.descending().stable();
        Column keys = Distribution.ZIPF.generate(keyType, LENGTH, 1);
        Column values = Distribution.UNIFORM.generate(valueType, LENGTH, 2);
        DeviceColumn deviceKeys = upload(keys);
        DeviceColumn deviceValues = upload(values);

        assertThat(sorter.sort(deviceKeys, deviceValues, options, caller.stream())
                        .countingPasses())
                .isPositive();

        try (Sorter oracle = Sorters.open("reference")) {
            oracle.sort(keys, values, options);
        }
        assertHolds(deviceKeys, keys);
        assertHolds(deviceValues, values);
    }

    @ParameterizedTest
    @ValueSource(strings = {"INT", "LONG"})
    void anyNumberOfSegmentsTakesAFewLaunches(ElementType offsetType) {
        Column keys = Distribution.UNIFORM.generate(INT, LENGTH, 1);
        Column values = Distribution.UNIFORM.generate(INT, LENGTH, 2);
        Column offsets = Column.allocateArray(offsetType, 200);
        for (int i = 0; i < 200; i++) {
            offsets.setBits(i, i < 199 ? 3 + i * i / 3 : LENGTH - 1);
        }
        DeviceColumn deviceKeys = upload(keys);
        DeviceColumn deviceValues = upload(values);
        for (long[] bad : new long[][] {{0, LENGTH, 0, LENGTH}, {-1, 5}, {0, LENGTH + 1}, {0, (1L << 32) + 9}}) {
            DeviceColumn badOffsets = upload(Column.of(bad));
            assertRefused(
                    "offsets must not decrease",
                    () -> sorter.sortSegments(deviceKeys, badOffsets, ASCENDING, caller.stream()));
        }

        SortStats stats =
                sorter.sortSegments(deviceKeys, deviceValues, upload(offsets), ASCENDING.stable(), caller.stream());

        assertThat(stats.kernelLaunches()).isLessThan(20);
        try (Sorter oracle = Sorters.open("reference")) {
            oracle.sortSegments(keys, values, offsets, ASCENDING.stable());
        }
        assertHolds(deviceKeys, keys);
        assertHolds(deviceValues, values);
    }

    @Test
    void aSelectionFollowsOneBucket() {
        // Two large buckets, each of which needs a pass of its own.
        Column keys = Distribution.UNIFORM.generate(INT, LENGTH, 1);
        for (int i = 0; i < LENGTH; i++) {
            keys.setBits(i, keys.getBits(i) & 0x40FF_FFFF | (i % 100 == 0 ? keys.getBits(i) : 0));
        }
        DeviceColumn selected = upload(keys);

        long moved =
                sorter.select(selected, LENGTH / 4, ASCENDING, caller.stream()).bytesMoved();

        assertThat(moved)
                .isLessThan(
                        sorter.sort(upload(keys), ASCENDING, caller.stream()).bytesMoved());
        sorter.sortSegments(
                selected,
                upload(Column.of(new int[] {0, LENGTH / 4, LENGTH / 4 + 1, LENGTH})),
                ASCENDING,
                caller.stream());
        sortOnHost(keys, ASCENDING);
        assertHolds(selected, keys);
    }

    @Test
    void oneSorterServesGrowingAndShrinkingInputsOfAnyKind() {
        for (int length : new int[] {1, 100, LENGTH, 2 * LENGTH, LENGTH / 2, 2}) {
            checkKeys(Distribution.UNIFORM.generate(INT, length, length), ASCENDING);
        }
        checkKeys(
                Distribution.UNIFORM.generate(INT, LENGTH, 3),
                ASCENDING.stable().bits(4, 13));
        checkKeys(Distribution.UNIFORM.generate(LONG, LENGTH, 4).asUnsigned(), ASCENDING);
        checkKeys(Distribution.GAUSSIAN.generate(DOUBLE, LENGTH, 5), ASCENDING.stable());
        assertThat(sorter.sort(DeviceColumn.of(0, FLOAT, 0), ASCENDING, 0).kernelLaunches())
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2})
    void sortsPartOfAnAllocationOnADefaultStream(long stream) {
        Column all = Distribution.UNIFORM.generate(INT, LENGTH, 6);
        DeviceColumn deviceAll = upload(all);
        caller.synchronize();

        sorter.sort(DeviceColumn.of(deviceAll.address() + Integer.BYTES, INT, LENGTH - 2), ASCENDING, stream);

        sortOnHost(all.slice(1, LENGTH - 1), ASCENDING);
        assertHolds(deviceAll, all);
    }

    @Test
    void badArgumentsAreRefusedBeforeAnythingChanges() {
        Column host = Distribution.UNIFORM.generate(INT, LENGTH, 7);
        DeviceColumn all = upload(host);
        DeviceColumn front = DeviceColumn.of(all.address(), INT, 100);
        long stream = caller.stream();

        assertRefused("misaligned", () -> DeviceColumn.of(all.address() + 4, LONG, 1));
        assertRefused("not SHORT", () -> DeviceColumn.of(all.address(), ElementType.SHORT, 1));
        assertRefused("-1 elements", () -> DeviceColumn.of(all.address(), INT, -1));
        assertRefused(
                "integer keys", () -> DeviceColumn.of(all.address(), FLOAT, 1).asUnsigned());
        assertRefused("keys must not be null", () -> sorter.sort(null, ASCENDING, stream));
        assertRefused("reach past", () -> sorter.sort(all, ASCENDING.bits(0, 33), stream));
        assertRefused("pair up", () -> sorter.sort(all, front, ASCENDING, stream));
        DeviceColumn shifted = DeviceColumn.of(all.address() + 396, INT, 100);
        assertRefused("overlap", () -> sorter.sort(front, shifted, ASCENDING, stream));
        assertRefused("overlap", () -> sorter.sort(shifted, front, ASCENDING, stream));
        assertRefused("only 0 at", () -> sorter.sort(front, DeviceColumn.of(0, INT, 100), ASCENDING, stream));
        DeviceColumn tooLong = DeviceColumn.of(all.address(), LONG, Integer.MAX_VALUE);
        assertRefused("are device memory", () -> sorter.sort(tooLong, ASCENDING, stream));
        assertRefused("negative", () -> CudaSorter.open(-1));
        assertThatThrownBy(() -> sorter.sort(DeviceColumn.of(all.address(), INT, 1L << 31), ASCENDING, stream))
                .isInstanceOf(SortException.class)
                .hasMessageContaining("at most");
        assertHolds(all, host);
    }

    @Test
    void anInterruptEitherPreventsTheSortOrLetsItFinish() {
        Column keys = Distribution.AND_3.generate(LONG, 4 * LENGTH, 8);
        DeviceColumn deviceKeys = upload(keys);
        Thread sorting = Thread.currentThread();
        sorting.interrupt();
        assertThatThrownBy(() -> sorter.sort(deviceKeys, ASCENDING, caller.stream()))
                .isInstanceOf(SortException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertHolds(deviceKeys, keys);

        AtomicBoolean returned = new AtomicBoolean();
        Thread interrupter = new Thread(() -> {
            while (!isInPassLoop(sorting) && !returned.get()) {
                Thread.onSpinWait();
            }
            sorting.interrupt();
        });
        interrupter.start();
        try {
            sorter.sort(deviceKeys, ASCENDING, caller.stream());
        } finally {
            returned.set(true);
            while (interrupter.isAlive()) {
                Thread.onSpinWait();
            }
            assertThat(Thread.interrupted()).isTrue();
        }
        sortOnHost(keys, ASCENDING);
        assertHolds(deviceKeys, keys);
    }

    private static boolean isInPassLoop(Thread thread) {
        return Stream.of(thread.getStackTrace())
                .anyMatch(frame -> frame.getClassName().endsWith(".PassLoop"));
    }

    @Test
    void closingTwiceIsHarmlessAndEndsSorting() {
        sorter.close();
        sorter.close();
        assertThatIllegalStateException().isThrownBy(() -> sorter.sort(DeviceColumn.of(0, INT, 0), ASCENDING, 0));
    }

    @Test
    void aRepeatedSortAllocatesNothingAndDownloadsOnlyItsCounters() {
        needsTheStandIn();
        checkKeys(Distribution.UNIFORM.generate(INT, LENGTH, 9), ASCENDING);
        DeviceColumn keys = upload(Distribution.UNIFORM.generate(INT, LENGTH, 10));
        List<String> calls = StandInDriver.callsOf(() -> sorter.sort(keys, ASCENDING, caller.stream()));
        assertThat(calls)
                .contains("cuLaunchKernel")
                .containsOnlyOnce("cuMemcpyDtoHAsync")
                .doesNotContain("cuMemAlloc", "cuMemHostAlloc", "cuMemcpyHtoDAsync", "cuStreamCreate");
    }

    @Test
    void lackOfMemoryLeavesTheKeysIntactAndTheSorterUsable() {
        needsTheStandIn();
        Column keys = Distribution.UNIFORM.generate(INT, LENGTH, 11);
        DeviceColumn deviceKeys = upload(keys);
        ThrowingCallable sort = () -> sorter.sort(deviceKeys, ASCENDING, caller.stream());
        StandInDriver.failCall("cuMemAlloc", 3, CUresult.CUDA_ERROR_OUT_OF_MEMORY);
        assertThatThrownBy(sort).isInstanceOf(SortException.class).hasMessageContaining("OUT_OF_MEMORY");
        StandInDriver.set(Setting.DEVICE_MEMORY, 2L * LENGTH * Integer.BYTES);
        assertThatThrownBy(sort).isInstanceOf(SortException.class).hasMessageContaining("120000 are free");
        assertHolds(deviceKeys, keys);
        checkKeys(keys.slice(0, 1000), ASCENDING);
    }

    @Test
    void needsLittleMoreFreeMemoryThanTheKeysTake() {
        needsTheStandIn();
        long keyBytes = (long) LENGTH * Integer.BYTES;
        Column keys = Distribution.UNIFORM.generate(INT, LENGTH, 13);
        DeviceColumn deviceKeys = upload(keys);
        StandInDriver.set(Setting.DEVICE_MEMORY, 2 * keyBytes + keyBytes / 10);

        assertThat(sorter.sort(deviceKeys, ASCENDING, caller.stream()).deviceScratchBytes())
                .isBetween(keyBytes, keyBytes + keyBytes / 10);

        sortOnHost(keys, ASCENDING);
        assertHolds(deviceKeys, keys);
    }

    @Test
    void aFailedLaunchSaysThatTheColumnsAreLost() {
        needsTheStandIn();
        DeviceColumn keys = upload(Distribution.UNIFORM.generate(INT, LENGTH, 12));
        StandInDriver.failCall("cuLaunchKernel", 4, CUresult.CUDA_ERROR_UNKNOWN);
        assertThatThrownBy(() -> sorter.sort(keys, ASCENDING, caller.stream()))
                .isInstanceOf(SortException.class)
                .hasMessageContainingAll("cuda: cuLaunchKernel", "undefined");
        checkKeys(Distribution.UNIFORM.generate(INT, LENGTH, 13), ASCENDING);
    }

    @Test
    void memoryAndStreamsOfAnotherDeviceAreRefused() {
        needsTheStandIn();
        StandInDriver.set(Setting.DEVICE_COUNT, 2);
        Column keys = Distribution.UNIFORM.generate(INT, 100, 14);
        DeviceColumn here = upload(keys);
        try (CallerGpu other = new CallerGpu(1)) {
            DeviceColumn there = DeviceColumn.of(other.upload(keys), INT, 100);
            assertRefused("are on device 1", () -> sorter.sort(there, ASCENDING, 0));
            assertRefused("not a stream of", () -> sorter.sort(here, ASCENDING, other.stream()));
            assertThat(other.isCurrent()).isTrue();
        }
    }

    private static void needsTheStandIn() {
        assumeFalse(TestGpu.isReal(), "needs the stand-in driver");
    }

    private void checkKeys(Column keys, SortOptions options) {
        DeviceColumn deviceKeys = upload(keys);
        sorter.sort(keys.isUnsigned() ? deviceKeys.asUnsigned() : deviceKeys, options, caller.stream());
        sortOnHost(keys, options);
        assertHolds(deviceKeys, keys);
    }

    private static void sortOnHost(Column keys, SortOptions options) {
        try (Sorter oracle = Sorters.open("reference")) {
            oracle.sort(keys, options);
        }
    }

    private DeviceColumn upload(Column column) {
        return DeviceColumn.of(caller.upload(column), column.type(), column.length());
    }

    private void assertHolds(DeviceColumn column, Column expected) {
        Column actual = Column.allocate(column.type(), column.length());
        caller.download(column.address(), actual);
        assertThat(bits(actual)).isEqualTo(bits(expected));
    }

    private static long[] bits(Column column) {
        return LongStream.range(0, column.length()).map(column::getBits).toArray();
    }

    private static void assertRefused(String explanation, ThrowingCallable call) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(explanation);
    }
}
