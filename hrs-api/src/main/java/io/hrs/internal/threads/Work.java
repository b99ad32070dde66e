package io.hrs.internal.threads;

import io.hrs.SortException;
import org.jspecify.annotations.Nullable;

/** Numbered tasks that any thread may claim, and that one thread waits for. */
abstract class Work {
    final Scheduler scheduler;

    // Guarded by the scheduler.
    int taskCount;
    int nextTask;
    int unfinished;

    @Nullable
    Thread waiter;

    /** The work within which a helper offered this one, if a helper did. */
    @Nullable
    Work parent;

    /** The link in the scheduler's queue, which therefore never allocates. */
    @Nullable
    Work nextOffered;

    private @Nullable Throwable failure;

    Work(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    abstract void runTask(int task);

    /** Keeps the first failure, with later ones suppressed. */
    @SuppressWarnings("ReferenceEquality") // An exception cannot suppress itself.
    synchronized void fail(Throwable thrown) {
        if (failure == null) {
            failure = thrown;
        } else if (failure != thrown) {
            try {
                failure.addSuppressed(thrown);
            } catch (VirtualMachineError noRoom) {
                // The first failure is still reported.
            }
        }
    }

    /** Throws what a task threw, and a checked exception inside a {@link SortException}. */
    final synchronized void throwIfFailed() {
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof SortException
                && failure.getCause() instanceof InterruptedException
                && !Thread.currentThread().isInterrupted()) {
            throw new SortException(
                    "a thread was interrupted while it helped the sort, as by its executor's shutdownNow()", failure);
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        if (failure != null) {
            throw new SortException("a thread of the sort failed with " + failure, failure);
        }
    }
}
