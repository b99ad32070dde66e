package io.hrs.external.internal;

import io.hrs.SortException;
import org.jspecify.annotations.Nullable;

/**
 * Work that overlaps that of its owner. If no thread has taken it when it is joined, the owner runs it, so a busy
 * executor only costs the overlap. Once {@link #join} or {@link #close} has ended, so has the work.
 */
public final class Job implements AutoCloseable {
    private final Runnable work;

    // Guarded by this.
    private boolean claimed;
    private @Nullable Thread runner;
    private boolean runnerWasInterrupted;
    private @Nullable Throwable failure;

    Job(Runnable work) {
        this.work = work;
    }

    /** Returns a job with nothing to do. */
    public static Job none() {
        return new Job(() -> {});
    }

    void runUnlessClaimed() {
        synchronized (this) {
            if (claimed) {
                return;
            }
            claimed = true;
            runner = Thread.currentThread();
        }
        Throwable thrown = null;
        try {
            work.run();
        } catch (Throwable e) {
            thrown = e;
        }
        synchronized (this) {
            failure = thrown;
            runner = null;
            if (runnerWasInterrupted) {
                // The interrupt was meant for this job, and must not follow the thread back to its executor.
                Thread.interrupted();
            }
            notifyAll();
        }
    }

    /** Waits for the work and throws its failure. An interrupt stops the work, and is thrown and left set. */
    public void join() {
        runUnlessClaimed();
        synchronized (this) {
            awaitRunner();
            SortException.throwIfInterrupted(Thread.currentThread());
            if (failure instanceof Error error) {
                throw error;
            }
            if (failure instanceof RuntimeException exception) {
                throw exception;
            }
            if (failure != null) {
                throw new SortException("a thread of the sort failed with " + failure, failure);
            }
        }
    }

    /** Abandons the work: it does not start, or is interrupted and waited for. */
    @Override
    public synchronized void close() {
        claimed = true;
        interruptRunner();
        awaitRunner();
    }

    private void interruptRunner() {
        if (runner != null) {
            runnerWasInterrupted = true;
            runner.interrupt();
        }
    }

    private void awaitRunner() {
        boolean interrupted = false;
        while (runner != null) {
            try {
                wait();
            } catch (InterruptedException | OutOfMemoryError e) {
                // A full heap has no room for the interrupt's exception.
                interrupted = true;
                interruptRunner();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
