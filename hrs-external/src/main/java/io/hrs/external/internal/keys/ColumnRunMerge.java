package io.hrs.external.internal.keys;

import io.hrs.external.internal.merge.MultiwayMerge;
import io.hrs.external.internal.merge.Rows;
import io.hrs.external.internal.merge.Runs;
import io.hrs.internal.threads.Job;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.KeyOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Merges runs on disk in rounds. Each run has a ring of two windows in memory, and a round takes at most one window from
 * it. So while one round is merged, the space that the last one freed is refilled and its result is with the caller.
 */
public final class ColumnRunMerge implements AutoCloseable {
    private final ColumnRuns disk;
    private final KeyOrder order;
    private final MultiwayMerge merge;
    private final Workers threads;
    private final List<Rows> buffers;
    private final int window;

    // For each run, in rows of the files: the first not yet merged, the first not yet in its ring, and its end.
    private final long[] next;
    private final long[] loaded;
    private final long[] ends;

    /** For each run, the rows in its ring. */
    private final List<Rows> heads;

    private int batches;
    private Rows merged;
    private Job batch;

    /** Starts on runs {@code [firstRun, endRun)}. Of the three equal buffers one holds the rings and two take results. */
    public ColumnRunMerge(
            ColumnRuns disk,
            int firstRun,
            int endRun,
            List<Rows> buffers,
            KeyOrder order,
            MultiwayMerge merge,
            Workers threads) {
        this.disk = disk;
        this.order = order;
        this.merge = merge;
        this.threads = threads;
        this.buffers = buffers;
        next = IntStream.range(firstRun, endRun).mapToLong(disk::start).toArray();
        ends = IntStream.range(firstRun, endRun).mapToLong(disk::end).toArray();
        loaded = next.clone();
        window = (int) (buffers.get(0).length() / next.length / 2);
        merged = buffers.get(1).slice(0, 0);
        heads = new ArrayList<>(Collections.nCopies(next.length, merged));
        refill();
        batch = threads.start(this::mergeBatch);
    }

    /** Returns the next rows, which are valid until the next call; none at the end. */
    public Rows next() {
        batch.join();
        Rows result = merged;
        if (result.length() > 0) {
            batch = threads.start(this::mergeBatch);
        }
        return result;
    }

    /** Runs that hardly overlap give one window a round, so rounds go on until a batch is worth handing over. */
    private void mergeBatch() {
        Rows buffer = buffers.get(1 + batches++ % 2);
        long filled = 0;
        long count;
        do {
            count = mergeRound(buffer, filled);
            filled += count;
        } while (count > 0 && filled < buffer.length() / 8);
        merged = buffer.slice(0, filled);
    }

    /** Merges at most half a buffer of rows to the target, and returns how many. */
    private long mergeRound(Rows target, long position) {
        long[] remaining = new long[next.length];
        Arrays.setAll(remaining, run -> ends[run] - next[run]);
        long[] cut = new long[next.length];
        new Runs(heads, order).cutWithin(window, new long[next.length], remaining, cut);
        List<Rows> parts = new ArrayList<>();
        for (int run = 0; run < cut.length; run++) {
            if (cut[run] > 0) {
                parts.add(ring(run, next[run], next[run] + cut[run]));
            }
        }
        Runs runs = new Runs(parts, order);
        Rows result = target.slice(position, position + runs.length());
        if (parts.size() <= 1) {
            parts.forEach(only -> only.copyTo(result));
            refill();
        } else {
            try (Job reading = threads.start(this::refill)) {
                merge.merge(runs, result, threads);
                reading.join();
            }
        }
        for (int run = 0; run < cut.length; run++) {
            if (cut[run] > 0) {
                next[run] += cut[run];
                heads.set(run, ring(run, next[run], loaded[run]));
            }
        }
        return result.length();
    }

    private void refill() {
        for (int run = 0; run < next.length; run++) {
            long end = Math.min(ends[run], next[run] + 2L * window);
            if (end > loaded[run]) {
                disk.read(loaded[run], ring(run, loaded[run], end));
                loaded[run] = end;
                heads.set(run, ring(run, next[run], end));
            }
        }
    }

    /** Returns the place in a run's ring of rows {@code [from, to)} of the files. */
    private Rows ring(int run, long from, long to) {
        long size = 2L * window;
        Rows ring = buffers.get(0).slice(run * size, (run + 1) * size);
        long start = from % size;
        long end = start + to - from;
        return end <= size ? ring.slice(start, end) : ring.slice(start, size).followedBy(ring.slice(0, end - size));
    }

    @Override
    public void close() {
        batch.close();
    }
}
