package io.hrs.hetero.internal.pipeline;

import io.hrs.SortStats;
import io.hrs.external.internal.merge.Rows;
import io.hrs.gpu.internal.DeviceWork;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The work of one sort, as segments that are to be sorted from a source into the same rows of a target. A device takes
 * as many from the front as fill its chunk. The CPU takes one at a time from the back, so it is never the last to finish
 * by much. Safe to share between threads.
 */
final class Chunks {
    /** How many segments fill a chunk, on average. */
    static final int SEGMENTS_PER_CHUNK = 8;

    private final Deque<Chunk> segments;
    private final List<Chunk> taken = new ArrayList<>();
    private boolean abandoned;
    private int countingPasses;
    private int kernelLaunches;
    private long bytesMoved;

    /** Rows {@code [from, to)}. */
    record Chunk(long from, long to) {
        long length() {
            return to - from;
        }

        Rows of(Rows rows) {
            return rows.slice(from, to);
        }

        @Override
        public String toString() {
            return "rows " + from + " to " + to;
        }
    }

    /** Takes segments in ascending order; there may be gaps between them. */
    Chunks(List<Chunk> segments) {
        this.segments = new ArrayDeque<>(segments);
    }

    /** Cuts rows into segments of which every {@link #SEGMENTS_PER_CHUNK} neighbours have exactly {@code capacity}. */
    static List<Chunk> evenSegments(long length, long capacity) {
        List<Chunk> segments = new ArrayList<>();
        for (long index = 1, from = 0; from < length; index++) {
            long to = Math.min(length, index * capacity / SEGMENTS_PER_CHUNK);
            if (to > from) {
                segments.add(new Chunk(from, to));
            }
            from = to;
        }
        return segments;
    }

    /** Returns the next chunk of at most {@code capacity} rows, which no segment exceeds; null if none is left. */
    synchronized @Nullable Chunk takeFirst(long capacity) {
        Chunk chunk = segments.pollFirst();
        if (chunk == null) {
            return null;
        }
        while (!segments.isEmpty()
                && segments.getFirst().from == chunk.to
                && segments.getFirst().to - chunk.from <= capacity) {
            chunk = new Chunk(chunk.from, segments.removeFirst().to);
        }
        taken.add(chunk);
        return chunk;
    }

    synchronized @Nullable Chunk takeLast() {
        Chunk chunk = segments.pollLast();
        if (chunk != null) {
            taken.add(chunk);
        }
        return chunk;
    }

    /** Leaves nothing to take, after a failure. */
    synchronized void abandon() {
        abandoned = true;
        segments.clear();
    }

    synchronized boolean isAbandoned() {
        return abandoned;
    }

    /** Returns the chunks that were handed out, in input order. */
    synchronized List<Chunk> runs() {
        return taken.stream().sorted(Comparator.comparingLong(Chunk::from)).toList();
    }

    /** Adds what sorting a chunk took. */
    synchronized void count(int passes, int launches, long bytes) {
        countingPasses = Math.max(countingPasses, passes);
        kernelLaunches += launches;
        bytesMoved += bytes;
    }

    synchronized SortStats.Builder toStats() {
        return new DeviceWork(countingPasses, kernelLaunches, bytesMoved).toStats(HeteroProvider.NAME);
    }
}
