package io.hrs.internal.threads;

import io.hrs.Column;
import io.hrs.SorterConfig;
import io.hrs.internal.StackReserve;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * The threads that a configuration allows, the calling one included. A sorter has one set, and every module borrows from it
 * through a {@linkplain #lend lent} configuration. The caller can always do all the work alone.
 */
public final class Workers implements Executor, AutoCloseable {
    /** Marks a backend provider that is opened with a lent configuration. Others get the user's own executor, or none. */
    public interface Borrower {}

    /** One of several tasks. It may return early once its team is cancelled, as {@link #run} then throws. */
    public interface Task {
        void run(int index, Team team);
    }

    /** Work on a range. One thread runs an instance, for one range after another. */
    public interface RangeTask {
        void run(long from, long to);
    }

    final Scheduler scheduler;
    private final SorterConfig origin;
    private final int count;
    private final boolean ownsScheduler;

    private Workers(Scheduler scheduler, SorterConfig origin, int count, boolean ownsScheduler) {
        this.scheduler = scheduler;
        this.origin = origin;
        this.count = count;
        this.ownsScheduler = ownsScheduler;
    }

    /** Returns the workers that were lent to the configuration, or else a new set, which starts no thread yet. */
    public static Workers of(SorterConfig config) {
        Executor executor = config.executor().orElse(null);
        return executor instanceof Workers lent
                ? lent.atMost(config.threads())
                : new Workers(new Scheduler(executor, config.threads() - 1), config, config.threads(), true);
    }

    /** Returns the configuration with these workers in place of its executor. */
    public SorterConfig lend(SorterConfig config) {
        return config.withExecutor(this);
    }

    /** Undoes {@link #lend}. */
    public static SorterConfig withoutLoan(SorterConfig config) {
        return config.executor().orElse(null) instanceof Workers lent
                ? lent.origin
                        .withBackend(config.backend())
                        .withThreads(config.threads())
                        .withMemoryLimit(config.memoryLimit())
                        .withDeviceMemoryLimit(config.deviceMemoryLimit())
                : config;
    }

    public int count() {
        return count;
    }

    /** Returns a view of at most that many of these threads, and at least the caller. Closing a view does nothing. */
    public Workers atMost(long limit) {
        return new Workers(scheduler, origin, (int) Math.max(1, Math.min(count, limit)), false);
    }

    /** Returns those that are worth waking if each needs {@code grain} items to repay that, and that may touch the columns. */
    public Workers worthWaking(long items, int grain, Column... touched) {
        for (Column column : touched) {
            if (column.isConfined()) {
                return atMost(1);
            }
        }
        return atMost(items / grain);
    }

    /** Returns a team, for parallel loops of up to {@link #count} tasks that this thread runs one after another. */
    public Team team() {
        if (count > 1) {
            StackReserve.require(StackReserve.FOR_A_PHASE);
        }
        return scheduler.newTeam();
    }

    /** Runs a task for each thread, and returns or throws when all have ended. */
    public void run(Task task) {
        Team team = team();
        team.run(count, index -> task.run(index, team));
        team.checkInterrupt();
    }

    /** Hands out {@code [from, to)} in ascending ranges of {@code step}, and stops early at a failure or an interrupt. */
    public void forRanges(long from, long to, int step, Supplier<RangeTask> tasks) {
        AtomicLong next = new AtomicLong(from);
        run((index, team) -> {
            RangeTask task = tasks.get();
            for (long at = next.getAndAdd(step); at < to && !team.isCancelled(); at = next.getAndAdd(step)) {
                task.run(at, Math.min(to, at + step));
            }
        });
    }

    /** Starts work beside the caller's own. With one thread it runs when it is joined. */
    public Job start(Runnable work) {
        Job job = new Job(scheduler, work);
        offer(job);
        return job;
    }

    void offer(Job job) {
        if (count > 1) {
            // Once the work has begun, the caller must be able to wait for it.
            StackReserve.require(StackReserve.FOR_A_PHASE);
            scheduler.offer(job);
        }
    }

    /** Returns a job with nothing to do. */
    public Job noJob() {
        return new Job(scheduler, null);
    }

    /** Returns the results of the source's steps in order. It takes no further step while those ahead hold that many bytes. */
    public <T> JobStream<T> stream(long readAheadBytes, JobStream.Source<T> source) {
        return new JobStream<>(this, readAheadBytes, source);
    }

    /** Starts a job that nobody joins, so it may never run. */
    @Override
    public void execute(Runnable work) {
        start(work);
    }

    /** Returns when the set's own threads have ended. An executor is left alone. */
    @Override
    public void close() {
        if (ownsScheduler) {
            scheduler.close();
        }
    }

    /** Waits for another thread to end. An interrupt is left set. */
    public static void awaitEnd(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive() && thread != Thread.currentThread()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
