package io.hrs.cpu.internal;

import org.jspecify.annotations.Nullable;

/**
 * The loops that send codes to their buckets' blocks. Each classifies and stores in one go, so that the arithmetic
 * overlaps the stores. They are short of registers, so they leave all that is rare to the caller by returning early.
 */
final class LongRouter {
    private final @Word long[] blocks;
    private final int[] cursors;
    private final int @Nullable [] places;

    private @Word long[] codes;
    private int offset;

    /** If there are {@code places}, they get the index in {@code blocks} of each code of a batch. */
    LongRouter(@Word long[] blocks, Cursors cursors, int @Nullable [] places) {
        this.blocks = blocks;
        this.cursors = cursors.packed;
        this.places = places;
        codes = blocks;
    }

    /** Makes the codes from {@code offset} on the batch. */
    void load(@Word long[] codes, int offset) {
        this.codes = codes;
        this.offset = offset;
    }

    /** See {@link Keys#routeLoaded}. */
    int route(Classifier classifier, int from, int to) {
        int start = offset + from;
        int end = offset + to;
        if (classifier instanceof Digit digit) {
            return byDigit(start, end, digit.shift(), first(digit), last(digit)) - offset;
        }
        Curve curve = (Curve) classifier;
        if (curve.cells() instanceof Digit digit) {
            return byTable(start, end, digit.shift(), first(digit), last(digit), curve.table()) - offset;
        }
        return byLogarithm(start, end, (Logarithm) curve.cells(), curve.table()) - offset;
    }

    /** Offset by the least word, digits need only one signed comparison for both ends of their range. */
    private static @Word long first(Digit digit) {
        return (@Word long) digit.first() + Long.MIN_VALUE;
    }

    private static @Word long last(Digit digit) {
        return digit.buckets() - 1 + Long.MIN_VALUE;
    }

    private int byDigit(int from, int to, int shift, @Word long first, @Word long last) {
        for (int i = from; i < to; i++) {
            @Word long code = codes[i];
            @Word long bucket = (code >> shift) - first;
            if (bucket > last || !store(i, code, (int) bucket)) {
                return i;
            }
        }
        return to;
    }

    private int byTable(int from, int to, int shift, @Word long first, @Word long last, short[] table) {
        for (int i = from; i < to; i++) {
            @Word long code = codes[i];
            @Word long cell = (code >> shift) - first;
            if (cell > last || !store(i, code, table[(int) cell & (table.length - 1)])) {
                return i;
            }
        }
        return to;
    }

    private int byLogarithm(int from, int to, Logarithm cells, short[] table) {
        int shift = cells.shift();
        long pivot = cells.pivot();
        long least = cells.least();
        long greatest = cells.greatest();
        for (int i = from; i < to; i++) {
            @Word long code = codes[i];
            long distance = Math.max(least, Math.min(code, greatest)) - pivot;
            if (!store(i, code, table[Logarithm.indexAt(distance, shift) & (table.length - 1)])) {
                return i;
            }
        }
        return to;
    }

    /** An index masked by its array's own length needs no bounds check. */
    private boolean store(int index, @Word long code, int bucket) {
        int slot = bucket & (cursors.length - 1);
        int cursor = cursors[slot];
        if (cursor < 0) {
            return false;
        }
        cursors[slot] = cursor + Cursors.STEP;
        int place = cursor & (blocks.length - 1);
        blocks[place] = code;
        if (places != null) {
            places[index - offset] = place;
        }
        return true;
    }
}
