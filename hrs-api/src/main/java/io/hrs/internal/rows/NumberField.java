package io.hrs.internal.rows;

import io.hrs.internal.threads.Workers;

/**
 * A field of fixed width, packed as tightly as its range allows: a row's code is {@code (rank - min) >>> shift}.
 *
 * @param bits the width of the codes; 0 if all rows tie
 */
record NumberField(Numbers numbers, long min, int shift, int bits) implements Field {
    /** Reads every row, of which there must be one. */
    static NumberField measure(Numbers numbers, int rows, Workers workers) {
        long first = numbers.rank(0);
        // The least and the greatest rank as signed numbers, and the bits in which ranks differ.
        long[] all = {Long.MAX_VALUE, Long.MIN_VALUE, 0};
        RowSort.forBatches(workers, 0, rows, (from, count, batch) -> {
            numbers.read(from, count, batch);
            long[] part = measure(batch.words, count, first);
            synchronized (all) {
                all[0] = Math.min(all[0], part[0]);
                all[1] = Math.max(all[1], part[1]);
                all[2] |= part[2];
            }
        });
        int shift = all[2] == 0 ? 0 : Long.numberOfTrailingZeros(all[2]);
        return new NumberField(
                numbers,
                all[0] ^ Long.MIN_VALUE,
                shift,
                Long.SIZE - Long.numberOfLeadingZeros((all[1] - all[0]) >>> shift));
    }

    private static long[] measure(long[] ranks, int count, long first) {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        long varying = 0;
        for (int i = 0; i < count; i++) {
            min = Math.min(min, ranks[i] ^ Long.MIN_VALUE);
            max = Math.max(max, ranks[i] ^ Long.MIN_VALUE);
            varying |= ranks[i] ^ first;
        }
        return new long[] {min, max, varying};
    }

    @Override
    public int compare(int row, int other) {
        return Long.compareUnsigned(numbers.rank(row), numbers.rank(other));
    }
}
