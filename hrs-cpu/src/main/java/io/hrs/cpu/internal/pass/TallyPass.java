package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.plan.FrequentKeys;
import io.hrs.internal.threads.Team;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;

/**
 * Sorts a bucket of keys alone in which some keys are very frequent. It counts their copies instead of moving them, sorts
 * the other keys, and writes the copies anew. In between the copies exist only as counts, so whatever stops the sort, it
 * writes them back, and needs no allocation for that.
 */
public final class TallyPass {
    private final Team team;
    private final Worker[] workers;
    private final long from;
    private final long to;
    private final FrequentKeys frequent;
    private final long[] counts;
    /** For each repeated key, where its copies go. */
    private final long[] starts;

    /** For each worker, the other keys in its part. */
    private final long[] others;

    private final IntConsumer writeCopies = this::writeCopies;
    private long othersEnd;

    public TallyPass(Team team, Worker[] workers, long from, long to, FrequentKeys frequent) {
        this.team = team;
        this.workers = workers;
        this.from = from;
        this.to = to;
        this.frequent = frequent;
        counts = new long[frequent.codes.length];
        starts = new long[frequent.codes.length];
        others = new long[workers.length];
    }

    /** A worker's table counts in words of the keys' own width, which may be ints. */
    public static boolean canCount(FrequentKeys frequent, long lengthPerWorker) {
        return frequent.isOneKey() || lengthPerWorker < Integer.MAX_VALUE;
    }

    /** Gathers the other keys at the bucket's start, has {@code sortUpTo} sort them, and puts the copies among them. */
    public void run(LongConsumer sortUpTo) {
        team.run(
                workers.length,
                part -> others[part] = workers[part].tally.gatherOthers(cut(part), cut(part + 1), frequent, counts));
        othersEnd = from + others[0];
        for (int part = 1; part < workers.length; part++) {
            workers[0].columns[0].move(cut(part), othersEnd, others[part]);
            othersEnd += others[part];
        }
        try {
            if (othersEnd - from > 1) {
                sortUpTo.accept(othersEnd);
            }
        } finally {
            openGaps();
            team.run(workers.length, writeCopies);
        }
    }

    /** Returns where a worker's part of the bucket begins. */
    private long cut(int part) {
        return from + (to - from) * part / workers.length;
    }

    /** Moves the other keys to their places, from the greatest down. Should they be unsorted, it still loses none. */
    private void openGaps() {
        long sourceEnd = othersEnd;
        long targetEnd = to;
        for (int key = counts.length - 1; key >= 0; key--) {
            long source = firstGreater(frequent.codes[key], sourceEnd);
            long target = targetEnd - (sourceEnd - source);
            workers[0].columns[0].move(source, target, sourceEnd - source);
            starts[key] = target - counts[key];
            sourceEnd = source;
            targetEnd = starts[key];
        }
    }

    private long firstGreater(long code, long end) {
        long low = from;
        long high = end;
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (workers[0].keys.codeAt(middle) <= code) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private void writeCopies(int part) {
        // A single key's copies are still there, except where the other keys have been.
        long limit = frequent.isOneKey()
                ? Math.min(cut(part + 1), Math.max(othersEnd, cut(part) + others[part]))
                : cut(part + 1);
        for (int key = 0; key < counts.length; key++) {
            long start = Math.max(starts[key], cut(part));
            long end = Math.min(starts[key] + counts[key], limit);
            if (start < end) {
                workers[part].tally.fill(start, end, frequent.codes[key]);
            }
        }
    }
}
