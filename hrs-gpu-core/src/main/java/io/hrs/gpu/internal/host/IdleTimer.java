package io.hrs.gpu.internal.host;

import io.hrs.internal.threads.Workers;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs an action a fixed time after the latest {@link #restart}. Its thread ends soon after nothing is pending. */
public final class IdleTimer implements AutoCloseable {

    private final ScheduledThreadPoolExecutor scheduler = new ScheduledThreadPoolExecutor(1, this::newThread);
    private final Duration delay;
    private @Nullable Future<?> pending;

    /** The scheduler reports its end while its thread is still alive, so closing waits for the thread. */
    private volatile @Nullable Thread thread;

    /** Starts no thread yet. */
    public IdleTimer(Duration delay) {
        this.delay = delay;
        scheduler.setRemoveOnCancelPolicy(true);
        scheduler.setKeepAliveTime(1, TimeUnit.SECONDS);
        scheduler.allowCoreThreadTimeOut(true);
    }

    private Thread newThread(Runnable task) {
        Thread made = new Thread(task, "hrs-idle");
        made.setDaemon(true);
        thread = made;
        return made;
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
        Thread last = thread;
        if (last != null) {
            Workers.awaitEnd(last);
        }
    }
}
