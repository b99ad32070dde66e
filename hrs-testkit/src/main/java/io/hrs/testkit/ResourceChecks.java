package io.hrs.testkit;

import static io.hrs.ElementType.DOUBLE;
import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.SortKey;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.testkit.internal.AwkwardExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The part of the contract about memory, threads and interrupts. */
final class ResourceChecks {
    private static final SortOptions ASCENDING = SortOptions.defaults();
    private static final int INTERRUPT_MOMENTS = 8;

    private ResourceChecks() {}

    static void memoryLimits(Function<SorterConfig, Sorter> opener, int length) {
        Column keys = Keys.awkward(DOUBLE, length);
        for (long limit : new long[] {0, 4L * length}) {
            SorterConfig defaults = SorterConfig.defaults();
            for (SorterConfig config :
                    List.of(defaults.withMemoryLimit(limit), defaults.withDeviceMemoryLimit(limit))) {
                Sorter opened;
                try {
                    opened = opener.apply(config);
                } catch (SortException refusedAtOnce) {
                    continue;
                }
                try (Sorter sorter = opened) {
                    sortsWithinLimitsOrFails(sorter, config, new Trial(keys, INT, ASCENDING));
                    sortsWithinLimitsOrFails(sorter, config, new Trial(keys, INT, ASCENDING.stable()));
                    operationsLoseNothing(sorter, keys, () -> {});
                }
            }
        }
    }

    /** Runs each operation in place after {@code before}, and returns how many threw a {@link SortException}. */
    private static int operationsLoseNothing(Sorter sorter, Column keys, Runnable before) {
        Column offsets =
                Column.of(new long[] {0, 5, Math.min(100, keys.length() / 3), keys.length() / 2, keys.length()});
        int failures = 0;
        for (BiConsumer<Column, Column> operation : List.<BiConsumer<Column, Column>>of(
                (pairKeys, values) -> sorter.sortSegments(pairKeys, values, offsets, ASCENDING),
                (pairKeys, values) -> sorter.select(pairKeys, values, keys.length() / 2, ASCENDING),
                (pairKeys, values) -> sorter.topK(pairKeys, 100, ASCENDING),
                (pairKeys, values) ->
                        sorter.permute(sorter.argsort(List.of(SortKey.ascending(pairKeys))), pairKeys, values))) {
            Trial trial = new Trial(keys, INT, ASCENDING);
            before.run();
            try {
                trial.apply(operation);
            } catch (SortException e) {
                failures++;
            }
            trial.assertNothingLost();
        }
        return failures;
    }

    private static void sortsWithinLimitsOrFails(Sorter sorter, SorterConfig config, Trial trial) {
        try {
            SortStats stats = trial.check(sorter);
            assertTrue(stats.scratchBytes() <= config.memoryLimit(), () -> config + " but " + stats);
            assertTrue(stats.deviceScratchBytes() <= config.deviceMemoryLimit(), () -> config + " but " + stats);
        } catch (SortException e) {
            trial.assertNothingLost();
        }
    }

    static void sharing(Sorter sorter, int length) throws InterruptedException, ExecutionException {
        List<Callable<SortStats>> sorts = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            Column keys = Keys.awkward(Keys.WIDE_TYPES.get(i % 4), length >> (i % 3 * 3));
            Trial trial = new Trial(keys, i % 5 == 0 ? null : INT, ASCENDING);
            sorts.add(() -> trial.check(sorter));
        }
        ExecutorService pool = Executors.newFixedThreadPool(4);
        try {
            for (Future<SortStats> sort : pool.invokeAll(sorts)) {
                sort.get();
            }
        } finally {
            pool.shutdownNow();
        }
    }

    static void callersExecutor(Function<SorterConfig, Sorter> opener, int length) {
        Column keys = Distribution.ZIPF.generate(LONG, length, 6);
        AtomicInteger submitted = new AtomicInteger();
        SorterConfig alone = SorterConfig.defaults().withThreads(1).withExecutor(task -> submitted.incrementAndGet());
        try (Sorter sorter = opener.apply(alone)) {
            new Trial(keys, null, ASCENDING).check(sorter);
        }
        assertEquals(0, submitted.get(), "tasks submitted with a limit of one thread, which is the caller");

        ExecutorService pool = Executors.newFixedThreadPool(2);
        try {
            try (Sorter sorter =
                    opener.apply(SorterConfig.defaults().withThreads(5).withExecutor(pool))) {
                new Trial(keys, null, ASCENDING).check(sorter);
            }
            assertFalse(pool.isShutdown(), "the caller's executor was shut down");
        } finally {
            pool.shutdown();
        }
    }

    static void unhelpfulExecutors(Function<SorterConfig, Sorter> opener, int length) {
        Column keys = Distribution.UNIFORM.generate(INT, length, 7);
        for (AwkwardExecutor kind :
                List.of(AwkwardExecutor.STALLED, AwkwardExecutor.REFUSING, AwkwardExecutor.DIRECT)) {
            try (Sorter sorter =
                    opener.apply(SorterConfig.defaults().withThreads(3).withExecutor(kind.create()))) {
                new Trial(keys, null, ASCENDING).check(sorter);
            }
        }
    }

    static void interrupts(Sorter sorter, int length) {
        Column keys = Distribution.GAUSSIAN.generate(DOUBLE, length, 8);
        Trial early = new Trial(keys, INT, ASCENDING);
        Thread.currentThread().interrupt();
        assertThrows(SortException.class, () -> early.run(sorter));
        assertTrue(Thread.interrupted(), "the interrupt status was cleared");
        early.assertNothingLost();

        early.check(sorter);
        assertEquals(
                4,
                operationsLoseNothing(sorter, keys, Thread.currentThread()::interrupt),
                "operations that were interrupted");
        assertTrue(Thread.interrupted(), "the interrupt status was cleared");
        Trial timed = new Trial(keys, INT, ASCENDING);
        long start = System.nanoTime();
        timed.run(sorter);
        long duration = System.nanoTime() - start;
        for (int moment = 0; moment < INTERRUPT_MOMENTS; moment++) {
            interruptAfter(duration * moment / INTERRUPT_MOMENTS, sorter, new Trial(keys, INT, ASCENDING));
        }
        new Trial(keys, INT, ASCENDING).check(sorter);
    }

    /** Whether the interrupt arrives in time is a race; both outcomes are checked. */
    private static void interruptAfter(long nanos, Sorter sorter, Trial trial) {
        Thread sorting = Thread.currentThread();
        Thread interrupter = new Thread(() -> {
            LockSupport.parkNanos(nanos);
            sorting.interrupt();
        });
        interrupter.start();
        boolean finished;
        try {
            trial.run(sorter);
            finished = true;
        } catch (SortException e) {
            finished = false;
        }
        while (interrupter.isAlive()) {
            Thread.onSpinWait();
        }
        assertTrue(Thread.interrupted(), "the interrupt was swallowed");
        if (finished) {
            trial.assertSorted();
        } else {
            trial.assertNothingLost();
        }
    }
}
