package io.hrs.testkit.internal;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;

/** Executors that a sort must get through. */
public enum AwkwardExecutor {
    /** Runs each task late, so that helpers come in the middle of a sort or after it. */
    BUSY,
    /** Waits in {@code execute} until its one thread is free. */
    BLOCKING_ONE,
    /** Waits in {@code execute} until one of its two threads is free. */
    BLOCKING_TWO,
    REFUSING,
    /** Runs each task on the thread that hands it in. */
    DIRECT,
    /** Keeps every task and runs none. */
    STALLED;

    private static final long DELAY_NANOS = 2_000_000;

    public Executor create() {
        return switch (this) {
            case BUSY ->
                task -> start(() -> {
                    LockSupport.parkNanos(DELAY_NANOS);
                    task.run();
                });
            case BLOCKING_ONE -> blocking(new Semaphore(1));
            case BLOCKING_TWO -> blocking(new Semaphore(2));
            case REFUSING ->
                task -> {
                    throw new RejectedExecutionException("full");
                };
            case DIRECT -> Runnable::run;
            case STALLED -> {
                Queue<Runnable> kept = new ConcurrentLinkedQueue<>();
                yield kept::add;
            }
        };
    }

    private static Executor blocking(Semaphore permits) {
        return task -> {
            permits.acquireUninterruptibly();
            start(() -> {
                try {
                    task.run();
                } finally {
                    permits.release();
                }
            });
        };
    }

    private static void start(Runnable task) {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
    }
}
