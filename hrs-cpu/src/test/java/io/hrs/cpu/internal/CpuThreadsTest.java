package io.hrs.cpu.internal;

import static io.hrs.ElementType.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.SortKey;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.testkit.Distribution;
import io.hrs.testkit.internal.AwkwardExecutor;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CpuThreadsTest {
    private final List<Thread> helpers = new CopyOnWriteArrayList<>();
    private final Executor threadPerTask = task -> {
        Thread thread = new Thread(task);
        helpers.add(thread);
        thread.start();
    };

    private static Sorter open(int threads, Executor executor) {
        return Sorters.open(
                SorterConfig.defaults().withBackend("cpu").withThreads(threads).withExecutor(executor));
    }

    @Test
    void aSortReturnsTheThreadsThatItBorrows() throws InterruptedException {
        try (Sorter sorter = open(4, threadPerTask)) {
            sorter.sort(Distribution.AND_3.generate(LONG, 1 << 21, 1));
            assertThat(helpers).hasSizeGreaterThanOrEqualTo(3);
            for (Thread helper : helpers) {
                helper.join();
            }
        }
    }

    @Test
    void aStalledExecutorIsAskedForOneThreadFewerThanTheLimit() {
        AtomicInteger asked = new AtomicInteger();
        try (Sorter sorter = open(4, task -> asked.incrementAndGet())) {
            sorter.sort(Distribution.AND_3.generate(LONG, 1 << 20, 1));
        }
        // Invitations expire together, so a slow machine sends several rounds.
        assertThat(asked.get()).isPositive().matches(count -> count % 3 == 0);
    }

    /** Sorts, orders rows whose ties take further sorts, and permutes: work of the backend, and work around it. */
    private static void checkOperations(Sorter sorter) {
        long[] keys = Distribution.UNIFORM.generate(LONG, 1 << 20, 1).toLongArray();
        long[] sorted = keys.clone();
        sorter.sort(sorted);
        Column top = Column.of(Arrays.stream(keys).map(key -> key >> 58).toArray());
        int[] order = sorter.argsort(List.of(SortKey.ascending(top), SortKey.ascending(Column.of(keys))));
        sorter.permute(order, Column.of(keys));
        assertThat(sorted).isSorted();
        assertThat(Arrays.mismatch(keys, sorted)).isEqualTo(-1);
        sorter.sortSegments(
                Column.of(keys),
                Column.of(new int[] {0, 9, 1000, keys.length}),
                SortOptions.defaults().descending());
        assertThat(keys[1000]).isEqualTo(sorted[keys.length - 1]);
    }

    @ParameterizedTest
    @EnumSource
    void noExecutorStopsAnOperation(AwkwardExecutor kind) {
        try (Sorter sorter = open(4, kind.create())) {
            checkOperations(sorter);
        }
    }

    @Test
    void aSorterOfFourThreadsHoldsThreeUntilItIsClosed() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Set<Thread> held;
        try (Sorter sorter = Sorters.open(SorterConfig.defaults().withThreads(4))) {
            checkOperations(sorter);
            held = new HashSet<>(Thread.getAllStackTraces().keySet());
        }
        held.removeIf(thread -> before.contains(thread) || !thread.getName().startsWith("hrs-"));
        assertThat(held).hasSize(3).noneMatch(Thread::isAlive);
    }

    @Test
    void aSmallSortBorrowsNone() {
        try (Sorter sorter = open(4, threadPerTask)) {
            sorter.sort(Distribution.UNIFORM.generate(LONG, 20_000, 1));
        }
        assertThat(helpers).isEmpty();
    }

    @Test
    void aShortScanBorrowsNoneAndTakesNoBuffers() {
        try (Sorter sorter = open(4, threadPerTask)) {
            assertThat(sorter.sort(Distribution.SORTED.generate(LONG, 1 << 22, 1))
                            .scratchBytes())
                    .isLessThan(32_000);
        }
        assertThat(helpers).isEmpty();
    }

    @Test
    void anInterruptStopsARunningSort() {
        long[] keys = (long[]) Distribution.UNIFORM.generate(LONG, 1 << 20, 1).array();
        long[] before = keys.clone();
        try (Sorter sorter = open(2, task -> Thread.currentThread().interrupt())) {
            assertThatThrownBy(() -> sorter.sort(Column.of(keys)))
                    .isInstanceOf(SortException.class)
                    .hasCauseInstanceOf(InterruptedException.class);
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(Arrays.equals(keys, before)).isTrue();
    }

    @Test
    void anInterruptInTheMiddleOfAPassPutsBufferedPairsBack() throws InterruptedException {
        long[] keys = (long[]) Distribution.UNIFORM.generate(LONG, 1 << 23, 1).array();
        long[] values = keys.clone();
        long sum = Arrays.stream(keys).sum();
        Thread watcher = interruptOnceOverwritten(keys, 0);
        try (Sorter sorter = open(1, threadPerTask)) {
            assertThatThrownBy(() -> sorter.sort(Column.of(keys), Column.of(values)))
                    .isInstanceOf(SortException.class);
            assertThat(Thread.interrupted()).isTrue();
        }
        watcher.join();
        assertThat(Arrays.stream(keys).sum()).isEqualTo(sum);
        assertThat(Arrays.equals(keys, values)).isTrue();
    }

    /** The threads take chunks in turn here, so each one's buffered keys go back to several places. */
    @Test
    void anInterruptInTheMiddleOfASharedPassPutsBufferedKeysBack() throws InterruptedException {
        long[] keys = (long[]) Distribution.UNIFORM.generate(LONG, 1 << 23, 1).array();
        long sum = Arrays.stream(keys).sum();
        Thread watcher = interruptOnceOverwritten(keys, keys.length / 8);
        try (Sorter sorter = open(3, threadPerTask)) {
            assertThatThrownBy(() -> sorter.sort(Column.of(keys).asUnsigned())).isInstanceOf(SortException.class);
            assertThat(Thread.interrupted()).isTrue();
        }
        watcher.join();
        assertThat(Arrays.stream(keys).sum()).isEqualTo(sum);
    }

    private static Thread interruptOnceOverwritten(long[] keys, int index) {
        long before = keys[index];
        Thread caller = Thread.currentThread();
        Thread watcher = new Thread(() -> {
            while (MethodHandles.arrayElementVarHandle(long[].class)
                    .getVolatile(keys, index)
                    .equals(before)) {
                Thread.onSpinWait();
            }
            caller.interrupt();
        });
        watcher.start();
        return watcher;
    }

    @Test
    void theOrderOfTiesDoesNotDependOnWhichHelpersArrive() {
        Column keys = Distribution.ZIPF.generate(LONG, 1 << 20, 1);
        try (Sorter helped = open(3, threadPerTask);
                Sorter alone = open(3, task -> {})) {
            assertThat(Arrays.mismatch(helped.argsort(keys), alone.argsort(keys)))
                    .isEqualTo(-1);
        }
    }
}
