package io.hrs.spark.internal.sql;

import io.hrs.Column;
import io.hrs.SortKey;
import io.hrs.spark.internal.table.FieldType;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Descending$;
import org.apache.spark.sql.catalyst.expressions.NullsFirst$;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/** The values of one sort key for some rows, in a form that HRS orders exactly as Spark does. Of a string it holds one slice. */
final class KeyColumn {
    /** Strings are sorted this many bytes at a time, so that their length does not decide a sort's memory. */
    static final int SLICE_BYTES = 24;

    private final KeyReader reader;
    private final int ordinal;
    private final DataType dataType;

    /** Null for a string, and for a decimal that does not fit a long. */
    private final @Nullable FieldType type;

    private final boolean isString;
    private final boolean descending;
    private final boolean nullsFirst;
    private final int sliceStart;
    private final long[] words;

    /** The low halves of wide decimals. */
    private final long[] lowWords;

    private final int[] offsets;
    private final byte[] bytes;
    private final byte[] validity;
    private boolean hasNulls;

    KeyColumn(KeyReader reader, int slice, int rows) {
        this.reader = reader;
        ordinal = reader.ordinal();
        dataType = reader.key().dataType();
        type = FieldType.find(dataType);
        isString = isString(dataType);
        descending = reader.key().direction().equals(Descending$.MODULE$);
        nullsFirst = reader.key().nullOrdering().equals(NullsFirst$.MODULE$);
        sliceStart = slice * SLICE_BYTES;
        words = new long[isString ? 0 : rows];
        lowWords = new long[isString || type != null ? 0 : rows];
        offsets = new int[isString ? rows + 1 : 0];
        bytes = new byte[isString ? rows * SLICE_BYTES : 0];
        validity = new byte[rows / Byte.SIZE + 1];
    }

    /** A string with any collation but the binary one is another type. */
    static boolean isString(DataType type) {
        return type.equals(DataTypes.StringType) || type instanceof BinaryType;
    }

    static boolean canEncode(DataType type) {
        return isString(type) || type instanceof DecimalType || FieldType.find(type) != null;
    }

    static int bytesPerRow(DataType type) {
        if (isString(type)) {
            return 1 + Integer.BYTES + SLICE_BYTES;
        }
        return 1 + (FieldType.find(type) == null ? 2 * Long.BYTES : Long.BYTES);
    }

    /** Takes the rows in order. */
    void set(int row, UnsafeRow source) {
        UnsafeRow keys = reader.holder().apply(source);
        if (keys.isNullAt(ordinal)) {
            hasNulls = true;
            if (isString) {
                offsets[row + 1] = offsets[row];
            }
            return;
        }
        validity[row >>> 3] |= (byte) (1 << (row & 7));
        if (isString) {
            setString(row, keys);
        } else if (type == null) {
            setWideDecimal(row, keys.getBinary(ordinal));
        } else {
            words[row] = word(type, keys);
        }
    }

    private long word(FieldType fixed, UnsafeRow keys) {
        return switch (fixed) {
            case FLOAT -> ordered(keys.getFloat(ordinal));
            case DOUBLE -> ordered(keys.getDouble(ordinal));
            case DECIMAL -> keys.getLong(ordinal);
            default -> fixed.read(keys, ordinal, dataType);
        };
    }

    /** Adding zero turns -0.0 into 0.0, and all NaNs get the same bits. */
    private static long ordered(double value) {
        long bits = Double.doubleToLongBits(value + 0.0);
        return bits ^ (bits >> (Long.SIZE - 1) >>> 1);
    }

    /** A row holds a string as its offset and its length in one long. */
    private void setString(int row, UnsafeRow keys) {
        long place = keys.getLong(ordinal);
        int length = Math.max(0, Math.min(SLICE_BYTES, (int) place - sliceStart));
        Platform.copyMemory(
                keys.getBaseObject(),
                keys.getBaseOffset() + (place >>> Integer.SIZE) + sliceStart,
                bytes,
                Platform.BYTE_ARRAY_OFFSET + (long) offsets[row],
                length);
        offsets[row + 1] = offsets[row] + length;
    }

    /** Takes the unscaled value in two's complement, highest byte first. */
    private void setWideDecimal(int row, byte[] unscaled) {
        long high = unscaled[0] >> Byte.SIZE;
        long low = high;
        for (byte next : unscaled) {
            high = high << Byte.SIZE | low >>> (Long.SIZE - Byte.SIZE);
            low = low << Byte.SIZE | (next & 0xFF);
        }
        words[row] = high;
        // The low half is unsigned.
        lowWords[row] = low ^ Long.MIN_VALUE;
    }

    boolean ties(int row, int other) {
        if (hasNulls && isValid(row) != isValid(other)) {
            return false;
        }
        return isString
                ? Arrays.equals(bytes, offsets[row], offsets[row + 1], bytes, offsets[other], offsets[other + 1])
                : words[row] == words[other] && (type != null || lowWords[row] == lowWords[other]);
    }

    private boolean isValid(int row) {
        return (validity[row >>> 3] & 1 << (row & 7)) != 0;
    }

    /** Returns whether a row's string may go on after this slice. */
    boolean fillsSlice(int row) {
        return isString && offsets[row + 1] - offsets[row] == SLICE_BYTES;
    }

    void addTo(List<SortKey> keys) {
        if (isString) {
            Column all = Column.of(bytes);
            Column bounds = Column.of(offsets);
            keys.add(
                    withNulls(descending ? SortKey.descendingBytes(all, bounds) : SortKey.ascendingBytes(all, bounds)));
            return;
        }
        for (long[] part : type == null ? List.of(words, lowWords) : List.of(words)) {
            Column column = Column.of(part);
            keys.add(withNulls(descending ? SortKey.descending(column) : SortKey.ascending(column)));
        }
    }

    private SortKey withNulls(SortKey key) {
        if (!hasNulls) {
            return key;
        }
        return nullsFirst ? key.withValidity(Column.of(validity)).nullsFirst() : key.withValidity(Column.of(validity));
    }
}
