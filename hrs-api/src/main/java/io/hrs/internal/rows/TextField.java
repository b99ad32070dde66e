package io.hrs.internal.rows;

/**
 * A field of strings of any length, made of bytes or of UTF-16 units. Words take a few units at a time, padded with zeros. A
 * row without a value counts as empty.
 */
abstract sealed class TextField implements Field permits BytesField, StringField {
    /** What {@link #firstDifference} returns for equal strings. */
    static final int NOWHERE = Integer.MAX_VALUE;

    final boolean descending;

    TextField(boolean descending) {
        this.descending = descending;
    }

    /**
     * Returns the first place from {@code place} on at which the string of any row in {@code words[from, to)} may differ from
     * that of {@code row}. Padded, they all agree before {@code place}.
     */
    abstract int firstDifference(int row, long[] words, int from, int to, int rowMask, int place);

    /**
     * Puts {@code units} units of {@code unitBits} from {@code place} on above each word's row number, which takes {@code
     * rowBits}. Returns false, and leaves the words unfit to sort, if some unit needs more bits.
     */
    abstract boolean fill(long[] words, int from, int to, int rowBits, int place, int units, int unitBits);

    /** Reads a unit of the row, to bring its string into the cache. */
    abstract int touch(int row, int place);
}
