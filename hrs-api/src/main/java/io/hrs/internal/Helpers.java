package io.hrs.internal;

import io.hrs.SorterConfig;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * Threads to help the caller: those of the configuration's executor, else of a pool whose idle threads end by
 * themselves. A task may never run, so whoever hands one in must be able to do without it.
 */
public final class Helpers implements Executor, AutoCloseable {
    private final OwnThreads ownThreads;
    private final @Nullable ExecutorService ownPool;
    private final Executor executor;

    /** Starts no thread yet. Those of the pool get the given name. */
    public Helpers(SorterConfig config, String name) {
        ownThreads = new OwnThreads(name);
        if (config.executor().isPresent()) {
            ownPool = null;
            executor = config.executor().orElseThrow();
        } else {
            ownPool = Executors.newCachedThreadPool(ownThreads);
            executor = ownPool;
        }
    }

    @Override
    public void execute(Runnable task) {
        try {
            executor.execute(task);
        } catch (RuntimeException | OutOfMemoryError noMoreThreads) {
            // The caller does the work.
        }
    }

    /** Returns when the pool's threads have ended. The configuration's executor is left alone. */
    @Override
    public void close() {
        if (ownPool != null) {
            ownPool.shutdown();
            ownThreads.join();
        }
    }
}
