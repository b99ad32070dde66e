package io.hrs.gpu.internal.host;

import io.hrs.Column;
import io.hrs.internal.threads.Team;
import io.hrs.internal.threads.Workers;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Copies columns on several threads, since one thread copies more slowly than a bus carries. Only the thread that made
 * it may use it. That thread takes part.
 */
public final class Copier {
    private static final int ATTEMPTS = 3;

    private final Team team;
    private final int threads;
    private final Method method;

    /** A copy to be made between two columns of one type and length. */
    public record Copy(Column source, Column target) {
        /** Returns the copy in the other direction. */
        public Copy reversed() {
            return new Copy(target, source);
        }

        long bytes() {
            return source.length() * source.type().bytes();
        }
    }

    /**
     * How copies are shared out and made. Tests use another to watch them, and to make them fail.
     *
     * @param minShareBytes less than this is copied before another thread has woken
     * @param copy copies its first argument to its second
     */
    public record Method(int minShareBytes, BiConsumer<Column, Column> copy) {
        public static final Method DEFAULT = new Method(128 << 10, Column::copyTo);

        /**
         * Makes the copies from index {@code from} on, on this thread, to mend columns after {@code failure}. A copy
         * allocates a little, so one that fails is tried again, and none is left out because another failed.
         */
        public void mend(List<Copy> copies, int from, Throwable failure) {
            Throwable lasting = null;
            for (int index = from, attempt = 1; index < copies.size(); attempt++) {
                try {
                    copy.accept(copies.get(index).source, copies.get(index).target);
                } catch (RuntimeException | Error e) {
                    if (attempt < ATTEMPTS) {
                        continue;
                    }
                    lasting = e;
                }
                index++;
                attempt = 0;
            }
            if (lasting != null && !lasting.equals(failure)) {
                failure.addSuppressed(lasting);
            }
        }
    }

    public Copier(Workers workers, Method method) {
        team = workers.team();
        threads = workers.count();
        this.method = method;
    }

    /**
     * Makes all of the copies at once, each thread an equal share of their bytes, whatever interrupts arrive. No thread is
     * still copying when it returns or throws.
     */
    public void copy(List<Copy> copies) {
        long bytes = copies.stream().mapToLong(Copy::bytes).sum();
        int shares = (int) Math.max(1, Math.min(threads, bytes / method.minShareBytes));

        team.run(shares, share -> copyShare(copies, bytes * share / shares, bytes * (share + 1) / shares));
    }

    /** Copies bytes {@code [start, end)} of the copies laid end to end, rounded down to whole elements. */
    private void copyShare(List<Copy> copies, long start, long end) {
        long position = 0;
        for (Copy copy : copies) {
            int width = copy.source.type().bytes();
            long from = Math.max(0, start - position) / width;
            long to = Math.min(copy.bytes(), end - position) / width;
            if (from < to) {
                method.copy.accept(copy.source.slice(from, to), copy.target.slice(from, to));
            }
            position += copy.bytes();
        }
    }
}
