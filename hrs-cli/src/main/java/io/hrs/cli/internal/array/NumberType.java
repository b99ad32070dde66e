package io.hrs.cli.internal.array;

import io.hrs.Column;
import io.hrs.ElementType;
import java.nio.ByteOrder;
import java.util.Map;

/**
 * How one binary number is stored and compared; NumPy's dtype.
 *
 * @param code NumPy's letter: {@code i}, {@code u}, {@code f}, {@code M} for datetime64 or {@code m} for timedelta64
 * @param unit the unit of a time, such as {@code [ms]}; else empty
 */
public record NumberType(char code, ElementType element, ByteOrder order, String unit) {
    private static final Map<Integer, ElementType> INTEGERS =
            Map.of(1, ElementType.BYTE, 2, ElementType.SHORT, 4, ElementType.INT, 8, ElementType.LONG);

    private static final int HALF_INFINITY = 0x7C00;
    private static final int FLOAT_INFINITY = 0x7F800000;

    public static final NumberType INT64 = littleEndian('i', ElementType.LONG);

    public static NumberType littleEndian(char code, ElementType element) {
        return new NumberType(code, element, ByteOrder.LITTLE_ENDIAN, "");
    }

    static boolean isIntegerWidth(long bytes) {
        return bytes <= Long.BYTES && INTEGERS.containsKey((int) bytes);
    }

    static ElementType integer(int bytes) {
        return INTEGERS.getOrDefault(bytes, ElementType.LONG);
    }

    public int bytes() {
        return element.bytes();
    }

    public boolean isTime() {
        return code == 'M' || code == 'm';
    }

    /** Returns the column with this type's signedness. */
    public Column view(Column column) {
        return code == 'u' ? column.asUnsigned() : column;
    }

    /** Returns whether the two differ in byte order at most. */
    public boolean comparesLike(NumberType other) {
        return code == other.code && element == other.element && unit.equals(other.unit);
    }

    /** Maps an element's bits, extended as {@link Column#getBits} does, to a long that compares as the element does. */
    public long rank(long bits) {
        return switch (code) {
            case 'u' -> bits ^ Long.MIN_VALUE;
            case 'f' -> {
                double value = bytes() == Double.BYTES
                        ? Double.longBitsToDouble(bits)
                        : Float.intBitsToFloat((int) (isHalf() ? asFloat(bits) : bits));
                long canonical = Double.doubleToLongBits(value);
                yield canonical < 0 ? canonical ^ Long.MAX_VALUE : canonical;
            }
            // NaT is stored as the smallest long, and wraps round to the largest.
            case 'M', 'm' -> bits - 1;
            default -> bits;
        };
    }

    private boolean isHalf() {
        return code == 'f' && element == ElementType.SHORT;
    }

    /** Returns the bits of a float that compares as a half does, and that holds the half's own bits at its two ends. */
    private static long asFloat(long half) {
        long magnitude = half & Short.MAX_VALUE;
        return (half & ~Short.MAX_VALUE) << Short.SIZE | (magnitude > HALF_INFINITY ? FLOAT_INFINITY : 0) | magnitude;
    }

    /** Returns the type of what {@link #toKeys} makes. */
    ElementType keyType() {
        return isHalf() ? ElementType.FLOAT : element;
    }

    /** Returns keys that sort as the elements should: halves become floats, and times their {@linkplain #rank ranks}, in place. */
    Column toKeys(Column elements) {
        Column keys = isHalf() ? Column.allocateArray(ElementType.FLOAT, (int) elements.length()) : elements;
        for (long i = 0; (isTime() || isHalf()) && i < elements.length(); i++) {
            keys.setBits(i, isTime() ? elements.getBits(i) - 1 : asFloat(elements.getBits(i)));
        }
        return view(keys);
    }

    /** Undoes {@link #toKeys}. */
    Column fromKeys(Column keys) {
        Column elements = isHalf() ? Column.allocateArray(element, (int) keys.length()) : keys;
        for (long i = 0; (isTime() || isHalf()) && i < keys.length(); i++) {
            long key = keys.getBits(i);
            elements.setBits(i, isTime() ? key + 1 : (key >> Short.SIZE & ~Short.MAX_VALUE) | (key & Short.MAX_VALUE));
        }
        return elements;
    }

    /** Returns the type as a {@code .npy} header spells it. */
    String descriptor() {
        String prefix = bytes() == 1 ? "|" : order.equals(ByteOrder.BIG_ENDIAN) ? ">" : "<";
        return prefix + code + bytes() + unit;
    }

    /** Returns NumPy's name for the type. */
    @Override
    public String toString() {
        String family = switch (code) {
            case 'u' -> "uint";
            case 'f' -> "float";
            case 'M' -> "datetime";
            case 'm' -> "timedelta";
            default -> "int";
        };
        return family + element.bits() + unit;
    }
}
