package io.hrs;

import io.hrs.internal.Arguments;
import java.nio.ByteOrder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The size of fixed-size records, and where and what their key is; see {@link Sorter#sortRecords}. */
public final class RecordLayout {
    private final int recordSize;
    private final int keyOffset;
    private final int keySize;
    /** Null for a byte-string key. */
    private final @Nullable ElementType keyType;

    private final ByteOrder byteOrder;
    private final boolean unsigned;

    private RecordLayout(
            int recordSize,
            int keyOffset,
            int keySize,
            @Nullable ElementType keyType,
            ByteOrder byteOrder,
            boolean unsigned) {
        if (keySize < 1 || keyOffset < 0 || (long) keyOffset + keySize > recordSize) {
            throw new IllegalArgumentException("a key of " + keySize + " bytes at offset " + keyOffset
                    + " does not lie within a record of " + recordSize + " bytes");
        }
        this.recordSize = recordSize;
        this.keyOffset = keyOffset;
        this.keySize = keySize;
        this.keyType = keyType;
        this.byteOrder = byteOrder;
        this.unsigned = unsigned;
    }

    /**
     * Returns records whose key is a string of bytes, compared from the first on as unsigned numbers.
     *
     * @throws IllegalArgumentException if the key is empty or does not lie within the record
     */
    public static RecordLayout withByteKey(int recordSize, int keyOffset, int keySize) {
        return new RecordLayout(recordSize, keyOffset, keySize, null, ByteOrder.BIG_ENDIAN, true);
    }

    /**
     * Returns records whose key is a number, which need not be aligned.
     *
     * @throws IllegalArgumentException if the key does not lie within the record
     */
    public static RecordLayout withTypedKey(int recordSize, int keyOffset, ElementType keyType, ByteOrder byteOrder) {
        return new RecordLayout(
                recordSize,
                keyOffset,
                Arguments.notNull(keyType, "keyType").bytes(),
                keyType,
                Arguments.notNull(byteOrder, "byteOrder"),
                keyType == ElementType.CHAR);
    }

    /**
     * Returns this layout with its integer key compared as unsigned.
     *
     * @throws IllegalArgumentException if the key is a floating-point number
     */
    public RecordLayout asUnsigned() {
        if (keyType != null && keyType.isFloatingPoint()) {
            throw new IllegalArgumentException(keyType + " keys cannot be unsigned");
        }
        return new RecordLayout(recordSize, keyOffset, keySize, keyType, byteOrder, true);
    }

    /** Returns the size of a record in bytes. */
    public int recordSize() {
        return recordSize;
    }

    /** Returns where in a record the key starts. */
    public int keyOffset() {
        return keyOffset;
    }

    /** Returns the size of the key in bytes. */
    public int keySize() {
        return keySize;
    }

    /** Returns the type of the key; empty for a string of bytes. */
    public Optional<ElementType> keyType() {
        return Optional.ofNullable(keyType);
    }

    /** Returns the key's byte order; big-endian for a string of bytes. */
    public ByteOrder byteOrder() {
        return byteOrder;
    }

    /** Returns whether the key compares as unsigned. */
    public boolean isUnsigned() {
        return unsigned;
    }

    @Override
    public String toString() {
        return recordSize + "-byte records with " + (keyType == null ? "a " + keySize + "-byte" : "a " + keyType)
                + " key at offset " + keyOffset;
    }
}
