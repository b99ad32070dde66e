package io.hrs.gpu.internal.host;

import io.hrs.internal.OwnThreads;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs an action a fixed time after the latest {@link #restart}. Its thread ends soon after nothing is pending. */
public final class IdleTimer implements AutoCloseable {
    private final OwnThreads threads = new OwnThreads("hrs-idle");
    private final ScheduledThreadPoolExecutor scheduler = new ScheduledThreadPoolExecutor(1, threads);
    private final Duration delay;
    private @Nullable Future<?> pending;

    /** Starts no thread yet. */
    public IdleTimer(Duration delay) {
        this.delay = delay;
        scheduler.setRemoveOnCancelPolicy(true);
        scheduler.setKeepAliveTime(1, TimeUnit.SECONDS);
        scheduler.allowCoreThreadTimeOut(true);
    }

    /** Replaces the pending action, unless that has begun. Returns false if no thread could start. */
    public synchronized boolean restart(Runnable action) {
        if (pending != null) {
            pending.cancel(false);
        }
        try {
            pending = scheduler.schedule(action, delay.toNanos(), TimeUnit.NANOSECONDS);
            return true;
        } catch (OutOfMemoryError noMoreThreads) {
            return false;
        }
    }

    /** Drops the pending action, and returns when the thread has ended. */
    @Override
    public void close() {
        scheduler.shutdownNow();
        threads.join();
    }
}
