package io.hrs.gpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.hrs.SortException;
import io.hrs.testkit.internal.AwkwardExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransferTest extends OnFakeDevice {
    private AtomicLong countCopiedBytes() {
        AtomicLong copied = new AtomicLong();
        beforeCopy = source -> copied.addAndGet(source.length() * source.type().bytes());
        return copied;
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 9_999, 10_000, 10_001, 20_000, 20_001, ROWS})
    void eachByteIsCopiedOnceEachWayWithinTheInputsSize(int rows) {
        AtomicLong copied = countCopiedBytes();
        long bytes = (long) rows * ROW_BYTES;
        long limit = bytes + (long) (rows % 2) * ROW_BYTES + DeviceSorter.HOST_BYTES;
        try (DeviceBackend backend = open(ALONE.withThreads(3))) {
            assertThat(new Pairs(rows).sort(backend, limit).scratchBytes()).isEqualTo(limit);
            assertThat(device.pinnedBytes).hasValue(limit);
        }
        assertThat(copied).hasValue(2 * bytes);
        assertThat(device.uploadedBytes).isEqualTo(bytes);
        assertThat(device.downloadedBytes).isEqualTo(bytes);
    }

    @ParameterizedTest
    @CsvSource({"0, 2", "5, 5"})
    void whatTheBudgetCannotPinIsSavedOnTheHeap(int affordablePieces, int pinnedPieces) {
        AtomicLong copied = countCopiedBytes();
        budget = budgetOf((long) affordablePieces * PIECE_BYTES);
        long pinned = (long) pinnedPieces * PIECE_BYTES;
        try (DeviceBackend backend = open(ALONE)) {
            new Pairs(ROWS).sort(backend);
            assertThat(device.pinnedBytes).hasValue(pinned + DeviceSorter.HOST_BYTES);
            assertThat(copied).hasValue(3 * DATA_BYTES - pinned);

            try (DeviceBackend second = open(ALONE)) {
                new Pairs(ROWS).sort(second);
                assertThat(device.pinnedBytes)
                        .as("sorters share the budget")
                        .hasValue(pinned + 2L * (PIECE_BYTES + DeviceSorter.HOST_BYTES));
            }
        }
        assertThat(budget.left(0)).isEqualTo((long) affordablePieces * PIECE_BYTES);
    }

    @ParameterizedTest
    @ValueSource(ints = {PIECE_BYTES + 1000, 2 * PIECE_BYTES + 1000, 5 * PIECE_BYTES})
    void aRefusedPinningFailsNoSortThatCanDoWithout(int pinnable) {
        device.pinnable = pinnable;
        try (DeviceBackend backend = open(ALONE)) {
            new Pairs(ROWS).sort(backend);
            new Pairs(ROWS).sort(backend);
        }
    }

    @Test
    void aDriverThatPinsNextToNothingFailsTheSortBeforeItStarts() {
        device.pinnable = 1000;
        Pairs pairs = new Pairs(ROWS);
        try (DeviceBackend backend = open(ALONE)) {
            assertThatThrownBy(() -> pairs.sort(backend)).hasMessageContaining("cannot pin");
            assertThat(device.isEmpty()).isTrue();
        }
        assertThat(pairs.areUntouched()).isTrue();
    }

    @Test
    void everyCopyButTheFirstAndTheLastTwoOverlapsATransfer() {
        List<Boolean> overlaps = new ArrayList<>();
        beforeCopy = source -> {
            if (source.type().bytes() == Integer.BYTES) {
                overlaps.add(device.isTransferring());
            }
        };
        try (DeviceBackend backend = open(ALONE)) {
            new Pairs(ROWS).sort(backend);
        }
        assertThat(overlaps).hasSize(2 * PIECES).startsWith(false).endsWith(false, false);
        assertThat(overlaps.subList(1, 2 * PIECES - 2)).containsOnly(true);
    }

    @Test
    void allThreadsCopyAtOnceAndOnlyTheCallerDrivesTheDevice() {
        Phaser meeting = new Phaser(4);
        Set<Thread> copiers = ConcurrentHashMap.newKeySet();
        Set<Thread> deliverers = ConcurrentHashMap.newKeySet();
        beforeCopy = source -> {
            if ((source.hasArray() ? copiers : deliverers).add(Thread.currentThread())) {
                meeting.awaitAdvance(meeting.arrive());
            }
        };
        try (DeviceBackend backend = open(ALONE.withThreads(4))) {
            new Pairs(ROWS - 1).sort(backend);
            assertThat(device.callers).containsExactly(Thread.currentThread());
        }
        assertThat(copiers).hasSize(4).isEqualTo(deliverers);
        copiers.remove(Thread.currentThread());
        assertThat(copiers).allMatch(thread -> thread.isDaemon() && !thread.isAlive());
    }

    /** A step is a call of the device or a copy, on any thread. A second failure strikes while the first is mended. */
    @ParameterizedTest
    @CsvSource({"8, 1, 1", "8, 3, 2", "4, 3, 1", "0, 1, 2"})
    void whateverAnyStepThrowsTheColumnsAreWhole(int pinnedPieces, int threads, int failures) {
        budget = budgetOf((long) pinnedPieces * PIECE_BYTES);
        AtomicInteger steps = new AtomicInteger();
        int untouched = 0;
        int replaced = 0;
        try (DeviceBackend backend = open(ALONE.withThreads(threads))) {
            for (int failing = 0; failing <= steps.get(); failing++) {
                int first = failing;
                Runnable step = () -> {
                    int index = steps.getAndIncrement();
                    if (index >= first && index < first + failures) {
                        switch (first % 3) {
                            case 0 -> throw new OutOfMemoryError("injected");
                            case 1 -> throw new InternalError("injected");
                            default -> throw new IllegalStateException("injected");
                        }
                    }
                };
                device.beforeCall = step;
                beforeCopy = source -> step.run();
                steps.set(0);
                Pairs pairs = new Pairs(ROWS);
                Throwable thrown = catchThrowable(() -> backend.sort(pairs.request(Long.MAX_VALUE)));
                if (thrown == null) {
                    assertThat(pairs.areTheDevices()).as("step %d", failing).isTrue();
                    assertThat(backend.fits(pairs.request(0))).isFalse();
                } else {
                    assertThat(thrown).hasMessage("injected");
                    assertThat(pairs.areUntouched() || pairs.areTheDevices())
                            .as("step %d", failing)
                            .isTrue();
                    untouched += pairs.areUntouched() ? 1 : 0;
                    replaced += pairs.areTheDevices() ? 1 : 0;
                }
                assertThat(device.isEmpty()).as("step %d", failing).isTrue();
            }
        }
        assertThat(untouched).isGreaterThan(10 * PIECES);
        assertThat(replaced).isPositive();
    }

    @Test
    void anExecutorThatFailsOnlySlowsTheSort() {
        Executor broken = task -> {
            throw new IllegalStateException("broken");
        };
        Executor outOfThreads = task -> {
            throw new OutOfMemoryError("unable to create native thread");
        };
        Executor failsAfterLending = task -> {
            new Thread(task).start();
            throw new LinkageError("broken");
        };
        for (Executor executor : List.of(broken, outOfThreads, failsAfterLending)) {
            try (DeviceBackend backend = open(ALONE.withThreads(3).withExecutor(executor))) {
                new Pairs(ROWS).sort(backend);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void noExecutorStopsTheCopies(AwkwardExecutor kind) {
        Pairs pairs = new Pairs(ROWS);
        try (DeviceBackend backend = open(ALONE.withThreads(4).withExecutor(kind.create()))) {
            pairs.sort(backend);
        }
        assertThat(pairs.areUntouched()).isFalse();
    }

    @Test
    void anInterruptDuringTheDownloadUndoesIt() {
        Thread caller = Thread.currentThread();
        beforeCopy = source -> {
            if (device.downloadedBytes > DATA_BYTES / 3) {
                caller.interrupt();
            }
        };
        Pairs pairs = new Pairs(ROWS);
        try (DeviceBackend backend = open(ALONE.withThreads(3))) {
            assertThatThrownBy(() -> pairs.sort(backend))
                    .isInstanceOf(SortException.class)
                    .hasMessageContaining("interrupted");
        }
        assertThat(Thread.interrupted()).isTrue();
        assertThat(pairs.areUntouched()).isTrue();
    }
}
