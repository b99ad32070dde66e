package io.hrs.cpu.internal;

import static io.hrs.ElementType.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.internal.Team;
import io.hrs.testkit.Distribution;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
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
    void aSortBorrowsOneThreadFewerThanTheLimitAndReturnsThem() throws InterruptedException {
        try (Sorter sorter = open(4, threadPerTask)) {
            sorter.sort(Distribution.AND_3.generate(LONG, 1 << 21, 1));
            assertThat(helpers).hasSize(3);
            for (Thread helper : helpers) {
                helper.join();
            }
        }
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

    @Test
    void aTeamRunsTasksSideBySideAndReportsAFailureOnlyOnceAllHaveEnded() {
        CountDownLatch together = new CountDownLatch(3);
        AtomicInteger ended = new AtomicInteger();
        try (Team team = new Team()) {
            team.recruit(threadPerTask, 2);
            assertThatThrownBy(() -> team.run(3, task -> {
                        together.countDown();
                        while (together.getCount() > 0 || (task > 0 && !team.isCancelled())) {
                            Thread.onSpinWait();
                        }
                        ended.incrementAndGet();
                        if (task == 0) {
                            throw new IllegalStateException("flaw");
                        }
                    }))
                    .hasMessage("flaw");
        }
        assertThat(ended).hasValue(3);
    }
}
