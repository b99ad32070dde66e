package io.hrs.external.internal.rows;

import io.hrs.external.internal.Job;
import io.hrs.external.internal.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes blocks on several threads, ahead of the one thread that takes them in order. */
public final class BlockStream implements AutoCloseable {
    /** Hands out the work, on the taking thread. */
    interface Tasks {
        /** Returns the work that makes the next block, which is not empty; null at the end. */
        @Nullable
        Supplier<Block> next();
    }

    private record Pending(Job job, AtomicReference<@Nullable Block> result) {}

    private final Threads threads;
    private final Tasks tasks;
    private final Deque<Pending> pending = new ArrayDeque<>();

    BlockStream(Threads threads, Tasks tasks) {
        this.threads = threads;
        this.tasks = tasks;
    }

    /** Returns null at the end. */
    public @Nullable Block next() {
        while (pending.size() <= threads.count()) {
            Supplier<Block> task = tasks.next();
            if (task == null) {
                break;
            }
            AtomicReference<@Nullable Block> result = new AtomicReference<>();
            pending.add(new Pending(threads.start(() -> result.set(task.get())), result));
        }
        Pending oldest = pending.peek();
        if (oldest == null) {
            return null;
        }
        oldest.job.join();
        return pending.remove().result.get();
    }

    @Override
    public void close() {
        pending.forEach(each -> each.job.close());
    }
}
