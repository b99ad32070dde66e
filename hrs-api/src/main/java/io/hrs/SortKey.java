package io.hrs;

import io.hrs.internal.Arguments;
import io.hrs.internal.memory.Bytes;
import io.hrs.internal.rows.Key;
import org.jspecify.annotations.Nullable;

/**
 * One of several keys to order rows by, with its own direction and its own place for nulls; see {@link
 * Sorter#argsort(java.util.List)}. It copies nothing. Immutable: each method that sets something returns a new value.
 */
public final class SortKey {
    private static final SortOptions UP = SortOptions.defaults();
    private static final SortOptions DOWN = UP.descending();

    private final Key key;
    private final String description;

    private SortKey(Key key, String description) {
        this.key = key;
        this.description = description;
    }

    private static SortKey of(Key key, Object values, SortOptions direction) {
        return new SortKey(key, values + " " + direction);
    }

    /** Returns a key that puts the column's least value first. */
    public static SortKey ascending(Column column) {
        return of(Key.ofNumbers(column, UP), column, UP);
    }

    /** Returns a key that puts the column's greatest value first. */
    public static SortKey descending(Column column) {
        return of(Key.ofNumbers(column, DOWN), column, DOWN);
    }

    /** Returns a key that orders strings as {@link String#compareTo} does. An element may be null. */
    public static SortKey ascendingStrings(@Nullable String[] strings) {
        return ofStrings(strings, UP);
    }

    /** Returns the reverse of {@link #ascendingStrings}. */
    public static SortKey descendingStrings(@Nullable String[] strings) {
        return ofStrings(strings, DOWN);
    }

    private static SortKey ofStrings(@Nullable String[] strings, SortOptions direction) {
        return of(
                Key.ofStrings(Arguments.notNull(strings, "strings"), direction),
                "String[" + strings.length + "]",
                direction);
    }

    /**
     * Returns a key that orders strings of bytes, compared as unsigned numbers from the first on, and a prefix before what
     * it begins. For UTF-8 that is the order of code points. Row {@code i} is {@code [offsets[i], offsets[i + 1])}, as in Arrow.
     *
     * @param bytes a {@link ElementType#BYTE} column
     * @param offsets integers that never decrease, one more than there are rows
     */
    public static SortKey ascendingBytes(Column bytes, Column offsets) {
        return ofBytes(bytes, offsets, UP);
    }

    /** Returns the reverse of {@link #ascendingBytes}. */
    public static SortKey descendingBytes(Column bytes, Column offsets) {
        return ofBytes(bytes, offsets, DOWN);
    }

    private static SortKey ofBytes(Column bytes, Column offsets, SortOptions direction) {
        Key key = Key.ofBytes(bytesOf(bytes, "the strings"), Arguments.notNull(offsets, "offsets"), direction);
        return of(key, key.length() + " strings of bytes", direction);
    }

    /**
     * Returns a key that lies at one place in each of some fixed-size records.
     *
     * @param records a {@link ElementType#BYTE} column of whole records
     */
    public static SortKey ascending(Column records, RecordLayout layout) {
        return of(ofRecords(records, layout, UP), layout, UP);
    }

    /** Returns the reverse of {@link #ascending(Column, RecordLayout)}. */
    public static SortKey descending(Column records, RecordLayout layout) {
        return of(ofRecords(records, layout, DOWN), layout, DOWN);
    }

    static Key ofRecords(Column records, RecordLayout layout, SortOptions options) {
        int size = Arguments.notNull(layout, "layout").recordSize();
        if (Arguments.notNull(records, "records").type() != ElementType.BYTE || records.length() % size != 0) {
            throw new IllegalArgumentException(
                    "records must be a BYTE column whose length is a multiple of " + size + ", not " + records);
        }
        return Key.ofRecords(records.bytes(), layout, Arguments.notNull(options, "options"));
    }

    private static Bytes bytesOf(Column column, String role) {
        if (Arguments.notNull(column, role).type() != ElementType.BYTE) {
            throw new IllegalArgumentException(role + " must be a BYTE column, not " + column);
        }
        return column.bytes();
    }

    /**
     * Returns this key with some rows null, whatever their values are. Nulls tie, and come last in either direction unless
     * {@link #nullsFirst()} is chosen.
     *
     * @param bitmap a {@link ElementType#BYTE} column in which bit {@code i % 8} of byte {@code i / 8} is set if row {@code i}
     *     has a value, as in Arrow
     * @throws IllegalArgumentException if it has fewer bits than there are rows
     */
    public SortKey withValidity(Column bitmap) {
        Bytes bytes = bytesOf(bitmap, "the bitmap");
        if (bitmap.length() * Byte.SIZE < key.length()) {
            throw new IllegalArgumentException(
                    "the bitmap has " + bitmap.length() + " bytes, too few for " + key.length() + " rows");
        }
        return new SortKey(key.withValidity(bytes), description);
    }

    /** Returns this key with its nulls before all values. */
    public SortKey nullsFirst() {
        return new SortKey(key.withNullsFirst(), description + ", nulls first");
    }

    Key key() {
        return key;
    }

    @Override
    public String toString() {
        return description;
    }
}
