package io.hrs.external.internal.merge;

import io.hrs.spi.KeyOrder;
import java.util.Arrays;
import java.util.List;

/** Sorted runs, and searches for places to cut them. Of equal keys, those of an earlier run come first. */
public record Runs(List<Rows> runs, KeyOrder order) {
    public int count() {
        return runs.size();
    }

    public long length(int run) {
        return runs.get(run).length();
    }

    public long length() {
        return runs.stream().mapToLong(Rows::length).sum();
    }

    private long rank(int run, long row) {
        return Tile.rank(order, runs.get(run).keys().getBits(row));
    }

    /** Returns the first row in {@code [from, to)} whose rank is above {@code rank}, or equal if not {@code withTies}. */
    private long search(int run, long from, long to, long rank, boolean withTies) {
        long low = from;
        long high = to;
        // The first probe is of the first row, which settles it where runs do not overlap.
        for (long middle = from; low < high; middle = (low + high) >>> 1) {
            long found = rank(run, middle);
            if (found < rank || (withTies && found == rank)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Returns the cut, between two others, before which all ranks are negative. */
    long[] cutAtZero(long[] starts, long[] ends) {
        long[] cut = new long[count()];
        Arrays.setAll(cut, run -> search(run, starts[run], ends[run], 0, false));
        return cut;
    }

    /**
     * Returns how many rows each run gives to the first {@code position} rows of the merge. They add up to exactly
     * that, also when the cut falls among equal keys.
     */
    public long[] cutAt(long position) {
        long[] below = new long[count()];
        long[] upTo = runs.stream().mapToLong(Rows::length).toArray();
        // Bisects the ranks. Rows before below have ranks under low, and rows from upTo on have ranks over high.
        for (long low = Long.MIN_VALUE, high = Long.MAX_VALUE; low < high; ) {
            long middle = low + ((high - low) >>> 1);
            long[] cut = new long[count()];
            long total = 0;
            for (int run = 0; run < cut.length; run++) {
                cut[run] = search(run, below[run], upTo[run], middle, true);
                total += cut[run];
            }
            if (total == position) {
                return cut;
            } else if (total > position) {
                high = middle;
                upTo = cut;
            } else {
                low = middle + 1;
                below = cut;
            }
        }
        long ties = position - Arrays.stream(below).sum();
        for (int run = 0; run < below.length; run++) {
            long taken = Math.min(ties, upTo[run] - below[run]);
            below[run] += taken;
            ties -= taken;
        }
        return below;
    }

    /**
     * Finds rows that come next in the merge, looking no further than {@code window} rows into any run: those up to the
     * earliest last row of a window. At least one window is taken whole.
     *
     * @param next each run's first row that is not yet merged
     * @param ends where each run ends, which may be past the rows at hand if a full window is there
     * @param cut receives each run's first row that is left for later
     */
    public void cutWithin(int window, long[] next, long[] ends, long[] cut) {
        int pivotRun = -1;
        long pivot = Long.MAX_VALUE;
        for (int run = 0; run < cut.length; run++) {
            cut[run] = Math.min(ends[run], next[run] + window);
            if (cut[run] < ends[run]) {
                long last = rank(run, cut[run] - 1);
                if (pivotRun < 0 || last < pivot) {
                    pivotRun = run;
                    pivot = last;
                }
            }
        }
        for (int run = 0; pivotRun >= 0 && run < cut.length; run++) {
            if (run != pivotRun) {
                cut[run] = search(run, next[run], cut[run], pivot, run < pivotRun);
            }
        }
    }
}
