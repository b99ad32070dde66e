package io.hrs.internal.rows;

import io.hrs.Column;
import io.hrs.RecordLayout;
import io.hrs.internal.memory.Bytes;
import io.hrs.internal.memory.Heap;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Strings of unsigned bytes: those between neighbouring offsets, or one at the same place in each record. */
final class BytesField extends TextField {
    private final Bytes bytes;
    private final IntToLongFunction starts;
    private final IntUnaryOperator lengths;

    private BytesField(
            Bytes bytes,
            IntToLongFunction starts,
            IntUnaryOperator lengths,
            @Nullable Nulls nulls,
            boolean descending) {
        super(descending);
        this.bytes = bytes;
        this.starts = starts;
        this.lengths = nulls == null ? lengths : row -> nulls.has(row) ? 0 : lengths.applyAsInt(row);
    }

    static BytesField between(Bytes bytes, Column offsets, @Nullable Nulls nulls, boolean descending) {
        if (offsets.hasArray() && offsets.array() instanceof int[] array && !offsets.isUnsigned()) {
            int first = offsets.arrayOffset();
            return new BytesField(
                    bytes,
                    row -> array[first + row],
                    row -> array[first + row + 1] - array[first + row],
                    nulls,
                    descending);
        }
        return new BytesField(bytes, offsets::getBits, row -> length(offsets, row), nulls, descending);
    }

    private static int length(Column offsets, int row) {
        long length = offsets.getBits(row + 1L) - offsets.getBits(row);
        if (length > Heap.MAX_ARRAY_LENGTH) {
            throw new IllegalArgumentException(
                    "string " + row + " has " + length + " bytes; a key must be shorter than 2 GiB");
        }
        return (int) length;
    }

    static BytesField inRecords(Bytes records, RecordLayout layout, @Nullable Nulls nulls, boolean descending) {
        return new BytesField(
                records,
                row -> (long) row * layout.recordSize() + layout.keyOffset(),
                row -> layout.keySize(),
                nulls,
                descending);
    }

    @Override
    public int compare(int row, int other) {
        long a = starts.applyAsLong(row);
        long b = starts.applyAsLong(other);
        int length = lengths.applyAsInt(row);
        int otherLength = lengths.applyAsInt(other);
        int shared = Math.min(length, otherLength);
        int at = bytes.mismatch(a, b, shared);
        int order = at < shared ? bytes.get(a + at) - bytes.get(b + at) : length - otherLength;
        return descending ? -order : order;
    }

    @Override
    int firstDifference(int row, long[] words, int from, int to, int rowMask, int place) {
        long start = starts.applyAsLong(row);
        int length = lengths.applyAsInt(row);
        int first = NOWHERE;
        for (int i = from; i < to && first > place; i++) {
            int other = (int) words[i] & rowMask;
            int otherLength = lengths.applyAsInt(other);
            int shared = Math.max(0, Math.min(first, Math.min(length, otherLength)) - place);
            int equal = shared == 0 ? 0 : bytes.mismatch(start + place, starts.applyAsLong(other) + place, shared);
            if (equal < shared || length != otherLength) {
                first = place + equal;
            }
        }
        return first;
    }

    @Override
    boolean fill(long[] words, int from, int to, int rowBits, int place, int units, int unitBits) {
        long flip = descending ? -1 : 0;
        long rowMask = (1L << rowBits) - 1;
        for (int i = from; i < to; i++) {
            int row = (int) (words[i] & rowMask);
            long key = bytes.word(starts.applyAsLong(row) + place, (long) lengths.applyAsInt(row) - place) ^ flip;
            words[i] = key >>> (Long.SIZE - units * Byte.SIZE) << rowBits | row;
        }
        return true;
    }

    @Override
    int touch(int row, int place) {
        return place < lengths.applyAsInt(row) ? bytes.get(starts.applyAsLong(row) + place) : 0;
    }
}
