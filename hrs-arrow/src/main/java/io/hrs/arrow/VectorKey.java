package io.hrs.arrow;

import org.apache.arrow.vector.ValueVector;

/** A vector to order rows by, with its direction and its place for nulls. Immutable. */
public final class VectorKey {
    final ValueVector vector;
    final boolean descending;
    final boolean nullsFirst;

    private VectorKey(ValueVector vector, boolean descending, boolean nullsFirst) {
        if (vector == null) {
            throw new IllegalArgumentException("the vector must not be null; check the column's name");
        }
        this.vector = vector;
        this.descending = descending;
        this.nullsFirst = nullsFirst;
    }

    /** Returns a key that puts the least value first, and nulls last. */
    public static VectorKey ascending(ValueVector vector) {
        return new VectorKey(vector, false, false);
    }

    /** Returns a key that puts the greatest value first, and nulls last. */
    public static VectorKey descending(ValueVector vector) {
        return new VectorKey(vector, true, false);
    }

    /** Returns this key with its nulls before all values. */
    public VectorKey nullsFirst() {
        return new VectorKey(vector, descending, true);
    }
}
