package io.hrs.spark.internal.sql;

import io.hrs.Column;
import io.hrs.SortKey;
import io.hrs.spark.internal.table.FieldType;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Descending$;
import org.apache.spark.sql.catalyst.expressions.NullsFirst$;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/** The values of one sort key for the rows in memory, in a form that HRS orders exactly as Spark does. */
final class KeyColumn {
    private final int ordinal;
    private final DataType dataType;

    /** Null for a string, and for a decimal that does not fit a long. */
    private final @Nullable FieldType type;

    private final boolean isString;
    private final boolean descending;
    private final boolean nullsFirst;
    private long[] words = {};

    /** The low halves of wide decimals. */
    private long[] lowWords = {};

    private int[] offsets = {0};
    private byte[] bytes = {};
    private byte[] validity = {};
    private boolean hasNulls;

    KeyColumn(SortOrder key, int ordinal) {
        this.ordinal = ordinal;
        dataType = key.dataType();
        type = FieldType.find(dataType);
        isString = isString(dataType);
        descending = key.direction().equals(Descending$.MODULE$);
        nullsFirst = key.nullOrdering().equals(NullsFirst$.MODULE$);
    }

    /** A string with any collation but the binary one is another type. */
    private static boolean isString(DataType type) {
        return type.equals(DataTypes.StringType) || type instanceof BinaryType;
    }

    static boolean canEncode(DataType type) {
        return isString(type) || type instanceof DecimalType || FieldType.find(type) != null;
    }

    /** Returns the bytes that each row of capacity takes. */
    int bytesPerRow() {
        return 1 + (isString ? Integer.BYTES : type == null ? 2 * Long.BYTES : Long.BYTES);
    }

    /** Returns the bytes of the strings. */
    int stringBytes(int rows) {
        return isString ? offsets[rows] : 0;
    }

    void resize(int capacity) {
        validity = Arrays.copyOf(validity, capacity / Byte.SIZE + 1);
        offsets = isString ? Arrays.copyOf(offsets, capacity + 1) : offsets;
        words = isString ? words : Arrays.copyOf(words, capacity);
        lowWords = isString || type != null ? lowWords : Arrays.copyOf(lowWords, capacity);
    }

    void set(int row, UnsafeRow keys) {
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
        int end = offsets[row] + (int) place;
        if (end > bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.max(end, Math.min(RowBuffer.MAX_STRING_BYTES, 2L * bytes.length)));
        }
        Platform.copyMemory(
                keys.getBaseObject(),
                keys.getBaseOffset() + (place >>> Integer.SIZE),
                bytes,
                Platform.BYTE_ARRAY_OFFSET + (long) offsets[row],
                end - offsets[row]);
        offsets[row + 1] = end;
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

    void addTo(List<SortKey> keys, int rows) {
        if (isString) {
            Column all = Column.of(bytes);
            Column bounds = Column.of(offsets).slice(0, rows + 1L);
            keys.add(
                    withNulls(descending ? SortKey.descendingBytes(all, bounds) : SortKey.ascendingBytes(all, bounds)));
            return;
        }
        for (long[] part : type == null ? List.of(words, lowWords) : List.of(words)) {
            Column column = Column.of(part).slice(0, rows);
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
