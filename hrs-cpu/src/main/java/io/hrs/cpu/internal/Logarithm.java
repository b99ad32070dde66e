package io.hrs.cpu.internal;

import java.util.Arrays;

/**
 * Cells that widen with the distance from a pivot, which suits heavy tails and sparse bits. They are the leading bits of
 * that distance as a float. The pivot is alone in its cell, so a pass by these cells always makes progress.
 *
 * @param count a power of two
 */
record Logarithm(long pivot, int count) implements Cells {
    /** A cell for each sign and exponent. */
    static final int MIN_CELLS = 512;

    /** Returns the least code whose distance does not overflow. */
    long least() {
        return Long.MIN_VALUE + Math.max(0, pivot);
    }

    /** Returns the greatest code whose distance does not overflow. */
    long greatest() {
        return Long.MAX_VALUE + Math.min(0, pivot);
    }

    int shift() {
        return Float.SIZE - Integer.numberOfTrailingZeros(count);
    }

    /** Numbers the cells more cheaply than {@link #cellOf}: from the pivot up, and then from the pivot down. */
    @Override
    public int indexOf(long code) {
        return indexAt(Math.max(least(), Math.min(code, greatest())) - pivot, shift());
    }

    static int indexAt(long distance, int shift) {
        return Float.floatToRawIntBits((float) distance) >>> shift;
    }

    @Override
    public int cellOf(long code) {
        int index = indexOf(code);
        return index < count / 2 ? count / 2 + index : count - 1 - index;
    }

    @Override
    public void fill(short[] table, int fromCell, int toCell, short value) {
        int half = count / 2;
        Arrays.fill(table, count - Math.min(toCell, half), count - Math.min(fromCell, half), value);
        Arrays.fill(table, Math.max(fromCell, half) - half, Math.max(toCell, half) - half, value);
    }
}
