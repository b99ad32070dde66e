package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.columns.LongKeyAccess;
import io.hrs.cpu.internal.loops.Word;
import io.hrs.cpu.internal.plan.Classifier;
import io.hrs.cpu.internal.plan.Digit;
import io.hrs.cpu.internal.plan.MergedDigit;
import org.jspecify.annotations.Nullable;

/**
 * The loops that send codes to their buckets' blocks. Each classifies and stores in one go, so that the arithmetic
 * overlaps the stores. They are short of registers, so they leave all that is rare to the caller by returning early.
 */
final class LongRouter implements Router {
    private final LongKeyAccess keys;
    private final @Word long[] blocks;
    private final int[] cursors;
    private final int @Nullable [] places;

    private int offset;

    /** If there are {@code places}, they get the index in {@code blocks} of each code of a batch. */
    LongRouter(LongKeyAccess keys, Cursors cursors, int @Nullable [] places) {
        this.keys = keys;
        this.blocks = keys.column().buffer;
        this.cursors = cursors.packed;
        this.places = places;
    }

    @Override
    public int route(Classifier classifier, int from, int to) {
        offset = keys.codesOffset();
        int start = offset + from;
        int end = offset + to;
        if (classifier instanceof Digit digit) {
            return byDigit(keys.codes(), start, end, digit.shift(), first(digit), last(digit)) - offset;
        }
        MergedDigit merged = (MergedDigit) classifier;
        Digit digit = merged.digit();
        return byTable(keys.codes(), start, end, digit.shift(), first(digit), last(digit), merged.table()) - offset;
    }

    /** Offset by the least word, digits need only one signed comparison for both ends of their range. */
    private static @Word long first(Digit digit) {
        return (@Word long) digit.first() + Long.MIN_VALUE;
    }

    private static @Word long last(Digit digit) {
        return digit.buckets() - 1 + Long.MIN_VALUE;
    }

    private int byDigit(@Word long[] codes, int from, int to, int shift, @Word long first, @Word long last) {
        for (int i = from; i < to; i++) {
            @Word long code = codes[i];
            @Word long bucket = (code >> shift) - first;
            if (bucket > last || !store(i, code, (int) bucket)) {
                return i;
            }
        }
        return to;
    }

    private int byTable(
            @Word long[] codes, int from, int to, int shift, @Word long first, @Word long last, short[] table) {
        for (int i = from; i < to; i++) {
            @Word long code = codes[i];
            @Word long subBucket = (code >> shift) - first;
            if (subBucket > last || !store(i, code, table[(int) subBucket & (table.length - 1)])) {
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
