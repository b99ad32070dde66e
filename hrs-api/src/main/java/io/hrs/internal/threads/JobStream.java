package io.hrs.internal.threads;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes results on several threads, a bounded number of bytes ahead of the one thread that takes them in order. */
public final class JobStream<T> implements AutoCloseable {
    /** Enough to keep the helpers busy while the taker is. */
    private static final int JOBS_PER_THREAD = 4;

    /** Hands out the steps, on the taking thread. */
    public interface Source<T> {
        /** Returns null at the end, and is then not asked again. */
        @Nullable
        Step<T> next();
    }

    /**
     * The making of one result.
     *
     * @param bytes about how much it holds until its result is taken
     */
    public record Step<T>(long bytes, Supplier<T> work) {}

    private final Workers workers;
    private final long readAheadBytes;
    private final Source<T> source;
    private final Deque<Pending<T>> pending = new ArrayDeque<>();
    private long pendingBytes;
    private boolean drained;

    private static final class Pending<T> {
        final long bytes;
        final Job job;

        @Nullable
        T result;

        Pending(Workers workers, Step<T> step) {
            bytes = step.bytes;
            job = new Job(workers.scheduler, () -> result = step.work.get());
        }
    }

    JobStream(Workers workers, long readAheadBytes, Source<T> source) {
        this.workers = workers;
        this.readAheadBytes = readAheadBytes;
        this.source = source;
    }

    /** Returns the next result, or throws what its step threw; null at the end. */
    public @Nullable T next() {
        readAhead();
        Pending<T> oldest = pending.peek();
        if (oldest == null) {
            return null;
        }
        // While a helper has the oldest step, the taker does later ones.
        for (Pending<T> each : pending) {
            if (workers.scheduler.hasEnded(oldest.job)) {
                break;
            }
            workers.scheduler.runNextTask(each.job);
        }
        oldest.job.join();
        pendingBytes -= pending.remove().bytes;
        return oldest.result;
    }

    private void readAhead() {
        long most = workers.count() == 1 ? 1 : (long) JOBS_PER_THREAD * workers.count();
        while (!drained && (pending.isEmpty() || (pending.size() < most && pendingBytes < readAheadBytes))) {
            Step<T> step = source.next();
            if (step == null) {
                drained = true;
                return;
            }
            Pending<T> added = new Pending<>(workers, step);
            pending.add(added);
            pendingBytes += step.bytes;
            // A step with none before it is needed at once, so a stream of one step wakes no thread.
            if (pending.size() > 1) {
                workers.offer(added.job);
            }
        }
    }

    /** Abandons the steps whose results were not taken. */
    @Override
    public void close() {
        drained = true;
        while (!pending.isEmpty()) {
            pending.removeLast().job.close();
        }
    }
}
