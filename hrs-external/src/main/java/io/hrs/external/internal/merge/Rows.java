package io.hrs.external.internal.merge;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keys, each perhaps with a value. */
public record Rows(Column keys, @Nullable Column values) {
    /** Elements in each array of a column that is too long for one. */
    private static final int PIECE_LENGTH = 1 << 27;

    private static final int MAX_ARRAY_LENGTH = Integer.MAX_VALUE - 8;

    /** Returns rows on the heap. */
    public static Rows allocate(ElementType keyType, @Nullable ElementType valueType, long length) {
        return new Rows(onHeap(keyType, length), valueType == null ? null : onHeap(valueType, length));
    }

    /** Returns a column of zeros on the heap, of any length. */
    public static Column onHeap(ElementType type, long length) {
        if (length > MAX_ARRAY_LENGTH) {
            List<Column> pieces = new ArrayList<>();
            for (long rest = length; rest > 0; rest -= PIECE_LENGTH) {
                pieces.add(onHeap(type, Math.min(rest, PIECE_LENGTH)));
            }
            return Column.concat(pieces.toArray(Column[]::new));
        }
        return Column.allocateArray(type, (int) length);
    }

    /** Returns rows of the same types and length: on the heap, or off it if the heap has no room. */
    public Rows allocateTwin() {
        ElementType valueType = values == null ? null : values.type();
        try {
            return allocate(keys.type(), valueType, length());
        } catch (SortException heapIsShort) {
            return new Rows(
                    Column.allocate(keys.type(), length()),
                    valueType == null ? null : Column.allocate(valueType, length()));
        }
    }

    public long length() {
        return keys.length();
    }

    public int rowBytes() {
        return keys.type().bytes() + (values == null ? 0 : values.type().bytes());
    }

    /** Returns the keys, then the values if there are any. */
    public List<Column> columns() {
        return values == null ? List.of(keys) : List.of(keys, values);
    }

    public Rows slice(long from, long to) {
        return new Rows(keys.slice(from, to), values == null ? null : values.slice(from, to));
    }

    /** Returns a view of these rows and then the others. */
    public Rows followedBy(Rows others) {
        return new Rows(
                Column.concat(keys, others.keys),
                values == null || others.values == null ? null : Column.concat(values, others.values));
    }

    public void copyTo(Rows target) {
        keys.copyTo(target.keys);
        if (values != null && target.values != null) {
            values.copyTo(target.values);
        }
    }
}
