package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.internal.Arguments;
import io.hrs.internal.memory.Batch;

/** Columns of offsets, which bound segments or strings. */
public final class Offsets {
    private Offsets() {}

    /** Throws unless they are integers from 0 to {@code limit} that never decrease. */
    public static void check(Column offsets, long limit, String items) {
        if (Arguments.notNull(offsets, "offsets").type().isFloatingPoint() || Ranking.isHalf(offsets)) {
            throw new IllegalArgumentException("offsets must be integers, not " + offsets);
        }
        Batch batch = new Batch(offsets.length());
        long[] words = batch.words;
        long previous = 0;
        for (long from = 0; from < offsets.length(); from += Batch.LENGTH) {
            int count = (int) Math.min(Batch.LENGTH, offsets.length() - from);
            batch.readValues(offsets, from, count);
            for (int i = 0; i < count; i++) {
                if (words[i] < previous || words[i] > limit) {
                    throw complaint(from + i, words[i], previous, limit, items);
                }
                previous = words[i];
            }
        }
    }

    private static RuntimeException complaint(long index, long offset, long previous, long limit, String items) {
        return offset < 0 || offset > limit
                ? new IndexOutOfBoundsException(
                        "offset " + index + " is " + offset + ", outside the " + limit + " " + items)
                : new IllegalArgumentException(
                        "offsets must not decrease, but offset " + index + " is " + offset + " after " + previous);
    }

    /** Returns the scratch that {@link #forBackend} takes. */
    static long copiedBytes(Column offsets) {
        return ColumnSort.isNarrow(offsets) || offsets.isUnsigned() || offsets.isConfined()
                ? offsets.length() * Long.BYTES
                : 0;
    }

    /** Returns them as signed ints or longs that any thread may read. */
    static Column forBackend(Column offsets, Scratch scratch) {
        if (copiedBytes(offsets) == 0) {
            return offsets;
        }
        Column copy = scratch.column(ElementType.LONG, offsets.length());
        for (long i = 0; i < offsets.length(); i++) {
            copy.setBits(i, offsets.getBits(i));
        }
        return copy;
    }
}
