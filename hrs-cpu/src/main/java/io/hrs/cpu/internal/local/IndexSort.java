package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.columns.ColumnAccess;
import io.hrs.cpu.internal.columns.KeyAccess;
import io.hrs.cpu.internal.loops.LongLoops;
import io.hrs.cpu.internal.plan.Plan;

/**
 * The local sort for pairs, bit ranges and stable sorts. It packs each key's code and row number into one word, sorts
 * the words, and gathers each column by the row numbers. These also break ties, so it is always stable.
 */
public final class IndexSort implements LocalSort {
    private final KeyAccess keys;
    private final ColumnAccess[] columns;
    private final long[] words;
    private final int[] whole = new int[1];
    private final LongRange range = new LongRange();
    private final LongWordSort wordSort;

    public IndexSort(Plan plan, KeyAccess keys, ColumnAccess[] columns) {
        this.keys = keys;
        this.columns = columns;
        words = new long[plan.localLength()];
        wordSort = new LongWordSort(new long[plan.localLength()], plan.digitBits());
    }

    @Override
    public void sort(long from, int count) {
        whole[0] = count;
        sortSegments(from, whole, 1);
    }

    @Override
    public void sortSegments(long from, int[] bounds, int segments) {
        int count = bounds[segments - 1];
        columns[0].copyIn(from, count);
        long[] codes = keys.encodeCopied(words, count);

        if (LongLoops.nextFall(codes, 1, count) == count) {
            return;
        }
        range.measure(codes, 0, count);
        long min = range.low;
        int rowBits = Plan.bitsFor(count);
        // A word keeps its sign bit clear. Code bits that do not fit are dropped here, and settle ties afterwards.
        int dropped = Math.max(0, rowBits + 1 - Long.numberOfLeadingZeros(range.high - min));
        pack(codes, count, min, dropped, rowBits);
        if (segments == 1) {
            wordSort.sort(words, 0, count, rowBits);
        } else {
            wordSort.segments().sort(words, 0, bounds, segments, rowBits);
        }
        for (int segment = 0, start = 0; dropped > 0 && segment < segments; start = bounds[segment++]) {
            sortByDroppedBits(start, bounds[segment], min, dropped, rowBits);
        }
        for (int column = 0; column < columns.length; column++) {
            if (column > 0) {
                columns[column].copyIn(from, count);
            }
            columns[column].gather(from, count, words, (1 << rowBits) - 1);
        }
    }

    private void pack(long[] codes, int count, long min, int dropped, int rowBits) {
        for (int row = 0; row < count; row++) {
            words[row] = (((codes[row] - min) >>> dropped) << rowBits) | row;
        }
    }

    private void sortByDroppedBits(int first, int count, long min, int dropped, int rowBits) {
        for (int start = nextTie(first, count, rowBits); start < count; ) {
            long kept = words[start] >>> rowBits;
            int end = start;
            for (; end < count && words[end] >>> rowBits == kept; end++) {
                int row = (int) words[end] & ((1 << rowBits) - 1);
                words[end] = (((keys.codeOfCopied(row) - min) & ((1L << dropped) - 1)) << rowBits) | row;
            }
            wordSort.sort(words, start, end, rowBits);
            start = nextTie(end, count, rowBits);
        }
    }

    /** Returns the first index from {@code from} on whose code ties with the next one, or else {@code count}. */
    private int nextTie(int from, int count, int rowBits) {
        for (int i = from; i < count - 1; i++) {
            if ((words[i] ^ words[i + 1]) >>> rowBits == 0) {
                return i;
            }
        }
        return count;
    }
}
