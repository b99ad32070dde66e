package io.hrs.internal.threads;

import io.hrs.SortException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Work that overlaps that of its owner. If no helper has taken it when it is joined, the owner runs it, so a busy executor only
 * costs the overlap. Once {@link #join} or {@link #close} has ended, so has the work, and the job holds none of its data.
 */
public final class Job extends Work implements AutoCloseable {
    // Guarded by this.
    private @Nullable Runnable work;
    private @Nullable Thread runner;
    private boolean runnerWasInterrupted;

    Job(Scheduler scheduler, @Nullable Runnable work) {
        super(scheduler);
        this.work = work;
        taskCount = work == null ? 0 : 1;
        unfinished = taskCount;
    }

    @Override
    void runTask(int task) {
        Runnable taken;
        synchronized (this) {
            taken = work;
            work = null;
            runner = Thread.currentThread();
        }
        try {
            if (taken != null) {
                taken.run();
            }
        } finally {
            synchronized (this) {
                runner = null;
                if (runnerWasInterrupted) {
                    // The interrupt was meant for this job, and must not follow the thread to its next task.
                    Thread.interrupted();
                }
            }
        }
    }

    /** Waits for the work and throws its failure. An interrupt stops the work, and is thrown and left set. */
    public void join() {
        await(true);
        SortException.throwIfInterrupted(Thread.currentThread());
        throwIfFailed();
    }

    /** Abandons the work: it does not start, or is interrupted and waited for. */
    @Override
    public void close() {
        stop();
        await(false);
    }

    private synchronized void stop() {
        work = null;
        if (runner != null) {
            runnerWasInterrupted = true;
            runner.interrupt();
        }
    }

    /** Rather than idle, the owner may take part in the parallel loops that the work runs. */
    private void await(boolean assists) {
        scheduler.runNextTask(this);
        boolean interrupted = false;
        while (!scheduler.hasEnded(this)) {
            if (Thread.interrupted()) {
                interrupted = true;
                stop();
            } else if (interrupted || !assists || !scheduler.assist(this)) {
                LockSupport.park(this);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
