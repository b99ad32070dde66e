package io.hrs.external.internal.merge;

import io.hrs.internal.threads.Team;
import io.hrs.spi.KeyOrder;
import java.util.Arrays;

/**
 * One thread's share of a multiway merge. It loads the next rows of every run into a tile, merges them there two runs at
 * a time, and stores the result, so that main memory is read and written once.
 */
final class TileMerge {
    static final int BYTES_PER_ROW = Tile.BYTES_PER_ROW + Long.BYTES + 2 * Integer.BYTES;

    private final Tile tile;
    private final long[] spareRanks;
    private final int[] origins;
    private final int[] spareOrigins;

    TileMerge(KeyOrder order, boolean hasValues, int capacity) {
        tile = new Tile(order, hasValues, capacity);
        spareRanks = new long[capacity];
        origins = new int[tile.ranksAreRows() ? 0 : capacity];
        spareOrigins = new int[origins.length];
    }

    /** Merges the rows between two cuts into the same positions of the target. There must be room for a row a run. */
    void merge(Runs runs, long[] starts, long[] ends, Rows target, Team team) {
        long[] zero = runs.cutAtZero(starts, ends);
        mergeRanksOfOneSign(runs, starts, zero, target, team);
        mergeRanksOfOneSign(runs, zero, ends, target, team);
    }

    private void mergeRanksOfOneSign(Runs runs, long[] starts, long[] ends, Rows target, Team team) {
        long[] next = starts.clone();
        long[] cut = new long[next.length];
        int[] bounds = new int[next.length + 1];
        long end = Arrays.stream(ends).sum();
        for (long position = Arrays.stream(starts).sum(); position < end && !team.isCancelled(); ) {
            runs.cutWithin(spareRanks.length / runs.count(), next, ends, cut);
            int parts = 0;
            for (int run = 0; run < next.length; run++) {
                int count = (int) (cut[run] - next[run]);
                if (count > 0) {
                    tile.load(runs.runs().get(run), next[run], bounds[parts], count);
                    bounds[parts + 1] = bounds[parts] + count;
                    parts++;
                    next[run] = cut[run];
                }
            }
            mergeTile(bounds, parts, target, position);
            position += bounds[parts];
        }
    }

    private void mergeTile(int[] bounds, int parts, Rows target, long position) {
        boolean tracksOrigins = !tile.ranksAreRows();
        int count = bounds[parts];
        long[] ranks = tile.ranks();
        long[] merged = spareRanks;
        int[] from = origins;
        int[] sources = spareOrigins;
        for (int i = 0; tracksOrigins && i < count; i++) {
            from[i] = i;
        }
        for (int width = 1; width < parts; width *= 2) {
            for (int part = 0; part < parts; part += 2 * width) {
                int middle = bounds[Math.min(parts, part + width)];
                int end = bounds[Math.min(parts, part + 2 * width)];
                if (tracksOrigins) {
                    TwoWayMerge.plan(ranks, bounds[part], middle, end, sources);
                } else {
                    TwoWayMerge.merge(ranks, bounds[part], middle, end, merged);
                }
            }
            if (tracksOrigins) {
                follow(sources, count, ranks, from, merged);
            }
            long[] freeRanks = ranks;
            ranks = merged;
            merged = freeRanks;
            int[] freeOrigins = from;
            from = sources;
            sources = freeOrigins;
        }
        tile.store(ranks, from, 0, count, target, position);
    }

    /** Moves the ranks as planned, and turns the plan into their origins. */
    private static void follow(int[] sources, int count, long[] ranks, int[] origins, long[] merged) {
        for (int i = 0; i < count; i++) {
            int source = sources[i];
            merged[i] = ranks[source];
            sources[i] = origins[source];
        }
    }
}
