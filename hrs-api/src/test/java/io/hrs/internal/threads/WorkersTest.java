package io.hrs.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.SortException;
import io.hrs.SorterConfig;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Phaser;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkersTest {
    private static final SorterConfig FOUR_THREADS = SorterConfig.defaults().withThreads(4);

    private final Set<Thread> askers = ConcurrentHashMap.newKeySet();
    private final Executor threadPerTask = task -> {
        askers.add(Thread.currentThread());
        new Thread(task).start();
    };

    /** Ends only if that many threads take part. */
    private static Set<Thread> meet(Workers workers) {
        Set<Thread> met = ConcurrentHashMap.newKeySet();
        Phaser meeting = new Phaser(workers.count());
        workers.run((index, team) -> {
            met.add(Thread.currentThread());
            meeting.arriveAndAwaitAdvance();
        });
        return met;
    }

    @Test
    void borrowersShareOneSetOfThreadsWhichEndsWithItsOwner() {
        Set<Thread> threads;
        try (Workers owner = Workers.of(FOUR_THREADS)) {
            threads = meet(owner);
            for (int round = 0; round < 200; round++) {
                try (Workers borrower = Workers.of(owner.lend(FOUR_THREADS.withThreads(2 + round % 3)))) {
                    assertThat(threads).containsAll(meet(borrower));
                }
            }
        }
        assertThat(threads).hasSize(4).filteredOn(Thread::isAlive).containsExactly(Thread.currentThread());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLoopWithinAJobGetsEveryThreadThoughOnlyTheCallerAsksTheExecutor(boolean hasExecutor) {
        try (Workers workers = Workers.of(hasExecutor ? FOUR_THREADS.withExecutor(threadPerTask) : FOUR_THREADS)) {
            for (int round = 0; round < 100; round++) {
                CompletableFuture<Void> started = new CompletableFuture<>();
                Job job = workers.start(() -> {
                    started.complete(null);
                    meet(workers);
                });
                started.join();
                job.join();
            }
        }
        assertThat(askers).isEqualTo(hasExecutor ? Set.of(Thread.currentThread()) : Set.of());
    }

    @Test
    void sortsThatRunAtOnceEachGetTheirThreadsFromAnExecutor() {
        Phaser both = new Phaser(8);
        try (Workers workers = Workers.of(FOUR_THREADS.withExecutor(threadPerTask))) {
            Runnable sort = () -> workers.run((index, team) -> both.arriveAndAwaitAdvance());
            CompletableFuture<Void> other = CompletableFuture.runAsync(sort, threadPerTask);
            sort.run();
            other.join();
        }
        assertThat(both.getPhase()).isOne();
    }

    @Test
    void whatStaysInAnExecutorsQueueIsLittleAndHoldsNoData() {
        List<Runnable> queue = new ArrayList<>();
        try (Workers workers = Workers.of(FOUR_THREADS.withExecutor(queue::add))) {
            List<WeakReference<byte[]>> buffers = new ArrayList<>();
            for (int round = 0; round < 1000; round++) {
                buffers.add(useABuffer(workers));
            }
            System.gc();
            assertThat(buffers).allMatch(buffer -> buffer.refersTo(null));
            assertThat(queue).hasSizeBetween(3, 200);
        }
    }

    private static WeakReference<byte[]> useABuffer(Workers workers) {
        byte[] buffer = new byte[8];
        workers.start(() -> buffer[0]++).join();
        workers.start(() -> buffer[1]++).close();
        workers.run((index, team) -> buffer[4 + index]++);
        assertThat(buffer).containsExactly(1, 0, 0, 0, 1, 1, 1, 1);
        return new WeakReference<>(buffer);
    }

    @Test
    void anExecutorThatDroppedInvitationsIsAskedAgainLater() {
        AtomicInteger asked = new AtomicInteger();
        try (Workers workers = Workers.of(FOUR_THREADS.withExecutor(task -> asked.incrementAndGet()))) {
            while (asked.get() <= 3) {
                workers.run((index, team) -> Thread.yield());
            }
        }
        assertThat(asked).hasValue(6);
    }

    @Test
    void anInterruptOfALentThreadIsNotTakenForTheCallers() {
        CompletableFuture<Void> started = new CompletableFuture<>();
        try (Workers workers = Workers.of(FOUR_THREADS.withExecutor(threadPerTask))) {
            Job job = workers.start(() -> {
                started.complete(null);
                Thread.currentThread().interrupt();
                SortException.throwIfInterrupted(Thread.currentThread());
            });
            started.join();
            assertThatThrownBy(job::join).isInstanceOf(SortException.class).hasMessageContaining("shutdownNow");
            assertThat(Thread.interrupted()).isFalse();
        }
    }

    @Test
    void anInterruptThatAWaitingExecutorConsumedStillStopsTheSort() {
        try (Workers workers = Workers.of(FOUR_THREADS.withExecutor(task -> {
            throw new RejectedExecutionException(new InterruptedException());
        }))) {
            assertThatThrownBy(() -> workers.run((index, team) -> {})).isInstanceOf(SortException.class);
            assertThat(Thread.interrupted()).isTrue();
        }
    }
}
