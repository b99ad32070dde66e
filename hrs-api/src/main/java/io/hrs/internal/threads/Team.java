package io.hrs.internal.threads;

import io.hrs.SortException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs parallel loops, called phases, for the thread that made it. That caller takes tasks too and only waits for those that
 * have begun, so a phase ends even if no helper comes. Only its tasks can make a phase fail, even in a full heap.
 *
 * <p>Every task of a phase runs, whatever the others throw. The caller then throws the first failure.
 */
public final class Team extends Work {
    private final Thread caller = Thread.currentThread();
    private volatile boolean cancelled;
    private @Nullable IntConsumer phase;

    Team(Scheduler scheduler) {
        super(scheduler);
    }

    /** Returns whether tasks should stop at their next safe point. */
    public boolean isCancelled() {
        return cancelled || caller.isInterrupted();
    }

    /** Throws if the caller is interrupted. Only the caller may ask, between phases. */
    public void checkInterrupt() {
        SortException.throwIfInterrupted(caller);
    }

    /**
     * Runs tasks 0 to {@code count - 1}, on as many threads at most, and returns when all have ended, even if interrupted. Any
     * thread may run a single task, which stays on that thread; only the caller may run more.
     */
    public void run(int count, IntConsumer tasks) {
        if (count == 1) {
            tasks.accept(0);
        } else if (count > 1) {
            phase = tasks;
            scheduler.beginPhase(this, count);
            scheduler.run(this, 0);
            while (scheduler.runNextTask(this)) {
                // The condition does the work.
            }
            awaitHelpers();
            scheduler.endPhase();
            phase = null;
            throwIfFailed();
        }
    }

    private void awaitHelpers() {
        boolean interrupted = false;
        while (!scheduler.hasEnded(this)) {
            LockSupport.park(this);
            if (Thread.interrupted()) {
                interrupted = true;
                cancelled = true;
            }
        }
        if (interrupted) {
            caller.interrupt();
        }
    }

    @Override
    void runTask(int task) {
        if (phase != null) {
            phase.accept(task);
        }
    }

    @Override
    synchronized void fail(Throwable thrown) {
        cancelled = true;
        super.fail(thrown);
    }
}
