package io.hrs.arrow;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.RecordLayout;
import io.hrs.SortKey;
import java.io.ByteArrayOutputStream;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.ValueVector;
import org.apache.arrow.vector.VariableWidthFieldVector;
import org.apache.arrow.vector.types.IntervalUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;

/**
 * Views a vector's buffers as sort keys; those of its storage, if it has an extension type. Only booleans, which are bits, and
 * strings without a full set of offsets are copied.
 */
final class Keys {
    /** One NIO buffer cannot reach 2 GiB. */
    private static final int PIECE_BYTES = 1 << 30;

    private final Field field;
    private final ValueVector vector;
    private final boolean descending;
    private final int rows;

    private Keys(VectorKey key, int rows) {
        field = key.vector.getField();
        vector = Nesting.storage(key.vector);
        descending = key.descending;
        this.rows = rows;
    }

    /** Returns the keys that order the vector's first rows. */
    static List<SortKey> of(VectorKey key, int rows) {
        Keys keys = new Keys(key, rows);
        List<SortKey> values = keys.values();
        if (values.isEmpty() || key.vector.getNullCount() == 0) {
            return values;
        }
        Column validity = view(key.vector.getValidityBuffer(), ElementType.BYTE, (rows + 7L) / Byte.SIZE);
        return values.stream()
                .map(part -> key.nullsFirst ? part.withValidity(validity).nullsFirst() : part.withValidity(validity))
                .toList();
    }

    private List<SortKey> values() {
        ArrowType type = vector.getField().getType();
        if (field.getDictionary() != null) {
            throw refusal("dictionary-encoded; decode it first");
        }
        return switch (type.getTypeID()) {
            case Null -> List.of();
            case Int ->
                numbers(
                        ((ArrowType.Int) type).getIsSigned()
                                ? integers()
                                : integers().asUnsigned());
            case Date, Time, Timestamp, Duration -> numbers(integers());
            case Interval -> {
                if (((ArrowType.Interval) type).getUnit() != IntervalUnit.YEAR_MONTH) {
                    throw refusal(field.getType() + ", which has no order");
                }
                yield numbers(integers());
            }
            case FloatingPoint ->
                numbers(
                        width() == Short.BYTES
                                ? integers().asFloat16()
                                : view(
                                        vector.getDataBuffer(),
                                        width() == Float.BYTES ? ElementType.FLOAT : ElementType.DOUBLE,
                                        rows));
            case Bool -> numbers(booleans());
            case Decimal -> decimalWords();
            case FixedSizeBinary ->
                List.of(
                        width() == 0
                                ? numbers(Column.of(new byte[rows])).get(0)
                                : field(RecordLayout.withByteKey(width(), 0, width())));
            case Utf8, Binary -> strings(ElementType.INT);
            case LargeUtf8, LargeBinary -> strings(ElementType.LONG);
            case Utf8View, BinaryView -> copiedStrings();
            default ->
                throw refusal(field.getType()
                        + "; HRS sorts by integers, floats, dates and times, decimals, booleans, strings and binary");
        };
    }

    private IllegalArgumentException refusal(String what) {
        return Refusals.key(field.getName(), "is " + what);
    }

    private int width() {
        return ((BaseFixedWidthVector) vector).getTypeWidth();
    }

    private Column integers() {
        ElementType type = switch (width()) {
            case Byte.BYTES -> ElementType.BYTE;
            case Short.BYTES -> ElementType.SHORT;
            case Integer.BYTES -> ElementType.INT;
            default -> ElementType.LONG;
        };
        return view(vector.getDataBuffer(), type, rows);
    }

    private Column booleans() {
        byte[] values = new byte[rows];
        for (int row = 0; row < rows; row++) {
            values[row] = (byte) (vector.getDataBuffer().getByte(row >>> 3) >> (row & 7) & 1);
        }
        return Column.of(values);
    }

    private List<SortKey> numbers(Column column) {
        return List.of(descending ? SortKey.descending(column) : SortKey.ascending(column));
    }

    /** A decimal is one long integer, whose top word is signed. */
    private List<SortKey> decimalWords() {
        ByteOrder order = ByteOrder.nativeOrder();
        List<SortKey> words = new ArrayList<>();
        for (int at = 0; at < width(); at += Long.BYTES) {
            RecordLayout word = RecordLayout.withTypedKey(
                    width(),
                    order.equals(ByteOrder.BIG_ENDIAN) ? at : width() - Long.BYTES - at,
                    ElementType.LONG,
                    order);
            words.add(field(at == 0 ? word : word.asUnsigned()));
        }
        return words;
    }

    private SortKey field(RecordLayout layout) {
        Column records = view(vector.getDataBuffer(), ElementType.BYTE, (long) rows * width());
        return descending ? SortKey.descending(records, layout) : SortKey.ascending(records, layout);
    }

    private List<SortKey> strings(ElementType offsetType) {
        // Arrow fills in the offsets after the last value only when the count is set or the vector is exported.
        if (((VariableWidthFieldVector) vector).getLastSet() < rows - 1) {
            return copiedStrings();
        }
        Column offsets = view(vector.getOffsetBuffer(), offsetType, rows == 0 ? 0 : rows + 1L);
        return strings(view(vector.getDataBuffer(), ElementType.BYTE, rows == 0 ? 0 : offsets.getBits(rows)), offsets);
    }

    private List<SortKey> strings(Column bytes, Column offsets) {
        return List.of(descending ? SortKey.descendingBytes(bytes, offsets) : SortKey.ascendingBytes(bytes, offsets));
    }

    private List<SortKey> copiedStrings() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int[] offsets = new int[rows + 1];
        for (int row = 0; row < rows; row++) {
            if (!vector.isNull(row)) {
                bytes.writeBytes(((VariableWidthFieldVector) vector).get(row));
            }
            offsets[row + 1] = bytes.size();
        }
        return strings(Column.of(bytes.toByteArray()), Column.of(offsets));
    }

    private static Column view(ArrowBuf buffer, ElementType type, long length) {
        List<Column> pieces = new ArrayList<>(List.of(Column.allocateArray(type, 0)));
        for (long at = 0, bytes = length * type.bytes(); at < bytes; at += PIECE_BYTES) {
            pieces.add(Column.of(
                    buffer.nioBuffer(at, (int) Math.min(PIECE_BYTES, bytes - at))
                            .order(ByteOrder.nativeOrder()),
                    type));
        }
        return Column.concat(pieces.toArray(Column[]::new));
    }
}
