package io.hrs.cpu.internal;

/**
 * The local sort for pairs, bit ranges and stable sorts. It packs each key's code and row number into one word, sorts
 * the words, and gathers each column by the row numbers. These also break ties, so it is always stable.
 */
final class IndexSort {
    private final Keys keys;
    private final Lane[] lanes;
    private final long[] words;
    private final LongSpan span = new LongSpan();
    private final LongLocalSort localSort;

    IndexSort(Plan plan, Keys keys, Lane[] lanes) {
        this.keys = keys;
        this.lanes = lanes;
        words = new long[plan.localLength()];
        localSort = new LongLocalSort(new long[plan.localLength()], plan.digitBits());
    }

    void sort(long from, int count) {
        lanes[0].copyIn(from, count);
        long[] codes = keys.encodeCopied(words, count);
        if (LongRuns.nextFall(codes, 1, count) == count) {
            return;
        }
        span.measure(codes, 0, count);
        long min = span.low;
        int rowBits = Plan.bitsFor(count);
        // A word keeps its sign bit clear. Code bits that do not fit are dropped here, and settle ties afterwards.
        int dropped = Math.max(0, rowBits + 1 - Long.numberOfLeadingZeros(span.high - min));
        pack(codes, count, min, dropped, rowBits);
        localSort.sort(words, 0, count, rowBits);
        if (dropped > 0) {
            sortByDroppedBits(count, min, dropped, rowBits);
        }
        for (int lane = 0; lane < lanes.length; lane++) {
            if (lane > 0) {
                lanes[lane].copyIn(from, count);
            }
            lanes[lane].gather(from, count, words, (1 << rowBits) - 1);
        }
    }

    private void pack(long[] codes, int count, long min, int dropped, int rowBits) {
        for (int row = 0; row < count; row++) {
            words[row] = (((codes[row] - min) >>> dropped) << rowBits) | row;
        }
    }

    private void sortByDroppedBits(int count, long min, int dropped, int rowBits) {
        for (int start = nextTie(0, count, rowBits); start < count; ) {
            long kept = words[start] >>> rowBits;
            int end = start;
            for (; end < count && words[end] >>> rowBits == kept; end++) {
                int row = (int) words[end] & ((1 << rowBits) - 1);
                words[end] = (((keys.codeOfCopied(row) - min) & ((1L << dropped) - 1)) << rowBits) | row;
            }
            localSort.sort(words, start, end, rowBits);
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
