package io.hrs.internal;

import io.hrs.SorterConfig;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The caller's executor, or else threads of our own. These start on demand and end when idle, so closing is optional. */
public final class ThreadPool implements Executor, AutoCloseable {
    private static final long IDLE_SECONDS = 10;

    private final Executor executor;
    private final @Nullable ThreadPoolExecutor own;

    /** Takes the start of each thread's name. */
    public ThreadPool(SorterConfig config, String name) {
        if (config.executor().isPresent()) {
            own = null;
            executor = config.executor().orElseThrow();
            return;
        }
        int size = Math.max(1, config.threads() - 1);
        AtomicInteger number = new AtomicInteger();
        own = new ThreadPoolExecutor(size, size, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
            Thread thread = new Thread(task, name + "-" + number.incrementAndGet());
            thread.setDaemon(true);
            return thread;
        });
        own.allowCoreThreadTimeOut(true);
        executor = own;
    }

    @Override
    public void execute(Runnable task) {
        executor.execute(task);
    }

    @Override
    public void close() {
        if (own != null) {
            own.shutdown();
        }
    }
}
