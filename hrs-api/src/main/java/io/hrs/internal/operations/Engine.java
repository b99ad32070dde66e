package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.internal.routing.Router;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs a sorter's requests on its backends, and keeps those open for as long as an operation is running. */
public final class Engine {
    private final Router router;
    private final Workers workers;
    private final long memoryLimit;
    private final int minimumArrayLength;
    /** Operations hold the read lock and closing takes the write lock. Null if the engine is never closed. */
    private final @Nullable ReentrantReadWriteLock lifetime;

    private volatile boolean closed;

    /** Takes over the router and the workers, and closes them. */
    public Engine(Router router, Workers workers, SorterConfig config, boolean closeable) {
        this.workers = workers;
        this.router = router;
        this.memoryLimit = config.memoryLimit();
        this.minimumArrayLength = router.minimumArrayLength();
        this.lifetime = closeable ? new ReentrantReadWriteLock() : null;
    }

    public long memoryLimit() {
        return memoryLimit;
    }

    /** Returns whether the backend leaves an array this short to the JDK. */
    public boolean leavesToTheJdk(int length) {
        checkUsable();
        return length < minimumArrayLength;
    }

    /** Returns an empty account for working copies. */
    public Scratch newScratch() {
        checkUsable();
        return new Scratch(memoryLimit);
    }

    private void checkUsable() {
        if (closed) {
            throw new IllegalStateException("the sorter is closed");
        }
        SortException.throwIfInterrupted(Thread.currentThread());
    }

    public Workers workers() {
        return workers;
    }

    /** See {@link Router#isRemote()}. */
    public boolean isRemote() {
        return router.isRemote();
    }

    public SortStats run(SortRequest request) {
        checkUsable();
        return router.sort(request);
    }

    /** See {@link Router#offer}. */
    boolean offer(SortRequest request, Predicate<Backend> operation) {
        checkUsable();
        return router.offer(request, operation);
    }

    /** Starts the report of a sort that needed no backend, under the name of the one that it would have had. */
    SortStats.Builder report() {
        return SortStats.builder(run(SortRequest.of(Column.of(new int[0]), null, SortOptions.defaults(), memoryLimit))
                .backend());
    }

    /**
     * Begins an operation, which {@link #close} waits for until this thread calls {@link #leave}. Requests are made only in
     * between, by any thread.
     */
    public void enter() {
        if (lifetime != null) {
            lifetime.readLock().lock();
        }
    }

    public void leave() {
        if (lifetime != null) {
            lifetime.readLock().unlock();
        }
    }

    public void close() {
        if (lifetime == null) {
            return;
        }
        if (lifetime.getReadHoldCount() > 0) {
            throw new IllegalStateException("a sorter cannot be closed from within one of its own operations");
        }
        lifetime.writeLock().lock();
        try {
            if (!closed) {
                closed = true;
                try (workers) {
                    router.close();
                }
            }
        } finally {
            lifetime.writeLock().unlock();
        }
    }
}
