package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.internal.ThreadPool;
import io.hrs.internal.routing.Router;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs a sorter's requests on its backends, and keeps those open for as long as a request is running. */
public final class Engine {
    private final Router router;
    private final ThreadPool pool;
    private final Crew crew;
    private final long memoryLimit;
    private final int minimumArrayLength;
    /** Requests hold the read lock and closing takes the write lock. Null if the engine is never closed. */
    private final @Nullable ReadWriteLock lifetime;

    private volatile boolean closed;

    public Engine(Router router, SorterConfig config, boolean closeable) {
        pool = new ThreadPool(config, "hrs-operation");
        crew = new Crew(pool, config.threads());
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

    /** Starts an operation that makes working copies. */
    public Scratch begin() {
        checkUsable();
        return new Scratch(memoryLimit);
    }

    private void checkUsable() {
        if (closed) {
            throw new IllegalStateException("the sorter is closed");
        }
        SortException.throwIfInterrupted(Thread.currentThread());
    }

    public Crew crew() {
        return crew;
    }

    /** See {@link Router#isRemote()}. */
    public boolean isRemote() {
        return router.isRemote();
    }

    public SortStats run(SortRequest request) {
        enter();
        try {
            checkUsable();
            return router.sort(request);
        } finally {
            leave();
        }
    }

    /** See {@link Router#offer}. */
    boolean offer(SortRequest request, Predicate<Backend> operation) {
        enter();
        try {
            checkUsable();
            return router.offer(request, operation);
        } finally {
            leave();
        }
    }

    /** Starts the report of a sort that needed no backend, under the name of the one that it would have had. */
    SortStats.Builder report() {
        return SortStats.builder(run(SortRequest.of(Column.of(new int[0]), null, SortOptions.defaults(), memoryLimit))
                .backend());
    }

    private void enter() {
        if (lifetime != null) {
            lifetime.readLock().lock();
        }
    }

    private void leave() {
        if (lifetime != null) {
            lifetime.readLock().unlock();
        }
    }

    public void close() {
        if (lifetime == null) {
            return;
        }
        lifetime.writeLock().lock();
        try {
            if (!closed) {
                closed = true;
                pool.close();
                router.close();
            }
        } finally {
            lifetime.writeLock().unlock();
        }
    }
}
