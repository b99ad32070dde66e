package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.internal.Team;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** The sorter's threads, for the work around a backend's sort. */
public final class Crew {
    /** Work on a range. One thread runs an instance, for one range after another. */
    public interface Task {
        void run(long from, long to);
    }

    private final Executor executor;
    private final int threads;

    Crew(Executor executor, int threads) {
        this.executor = executor;
        this.threads = threads;
    }

    /** Returns the threads that are worth waking, if each needs {@code grain} items to repay that. */
    public int threadsFor(long items, int grain, Column... touched) {
        for (Column column : touched) {
            if (column.isConfined()) {
                return 1;
            }
        }
        return (int) Math.max(1, Math.min(threads, items / grain));
    }

    /** Returns a team for phases that must run to their end. */
    Team recruit(int size) {
        Team team = new Team();
        try {
            team.recruit(executor, size - 1);
            return team;
        } catch (Throwable failure) {
            team.close();
            throw failure;
        }
    }

    /**
     * Hands out {@code [from, to)} in ranges of {@code step}, in ascending order, and stops early at a failure or an interrupt.
     * Its helpers have left when it returns, so a backend can have them.
     */
    public void forRanges(int size, long from, long to, int step, Supplier<Task> tasks) {
        AtomicLong next = new AtomicLong(from);
        try (Team team = recruit(size)) {
            team.run(size, thread -> {
                Task task = tasks.get();
                for (long at = next.getAndAdd(step); at < to && !team.isCancelled(); at = next.getAndAdd(step)) {
                    task.run(at, Math.min(to, at + step));
                }
            });
            team.checkInterrupt();
        }
    }
}
