package io.hrs.spi;

import io.hrs.ElementType;
import io.hrs.SortOptions;

/** The order of a sort's keys, both described and as an order-preserving mapping of their bits (paper, 4.6). */
public final class KeyOrder {
    private static final long FLOAT_INFINITY = 0x7F800000L;
    private static final long DOUBLE_INFINITY = 0x7FF0000000000000L;

    private final ElementType type;
    private final boolean unsigned;
    private final boolean descending;
    private final int fromBit;
    private final int toBit;
    private final long allBits;
    private final long flip;
    /** The bits of positive infinity; 0 for integers. */
    private final long infinity;

    private KeyOrder(ElementType type, boolean unsigned, SortOptions options) {
        this.type = type;
        this.unsigned = unsigned || type == ElementType.CHAR || options.hasBitRange();
        this.descending = options.isDescending();
        this.fromBit = options.fromBit();
        this.toBit = options.toBit(type);
        allBits = fromBit == toBit ? 0 : -1L >>> (Long.SIZE - (toBit - fromBit));
        flip = (this.unsigned ? 0 : allBits ^ (allBits >>> 1)) ^ (descending ? allBits : 0);
        infinity = type == ElementType.FLOAT ? FLOAT_INFINITY : type == ElementType.DOUBLE ? DOUBLE_INFINITY : 0;
    }

    /**
     * Returns the order that {@code options} ask for. Chars are always unsigned.
     *
     * @throws IllegalArgumentException if a bit range reaches past the key, or floating-point keys are given a bit range
     *     or called unsigned
     */
    public static KeyOrder of(ElementType type, boolean unsigned, SortOptions options) {
        KeyOrder order = new KeyOrder(type, unsigned, options);
        if (order.unsigned && type.isFloatingPoint()) {
            throw new IllegalArgumentException("bit ranges and unsigned order are for integer keys, not " + type);
        }
        if (order.toBit > type.bits()) {
            throw new IllegalArgumentException("bits [" + order.fromBit + ", " + order.toBit + ") reach past the "
                    + type.bits() + " bits of " + type + " keys");
        }
        return order;
    }

    /** Returns the type of the keys. */
    public ElementType type() {
        return type;
    }

    /** Returns whether the compared bits are an unsigned integer, as they are for every explicit bit range. */
    public boolean isUnsigned() {
        return unsigned;
    }

    /** Returns whether the comparison is reversed. */
    public boolean isDescending() {
        return descending;
    }

    /** Returns the lowest compared bit; 0 for the whole key. */
    public int fromBit() {
        return fromBit;
    }

    /** Returns one more than the highest compared bit; the key's width for the whole key. */
    public int toBit() {
        return toBit;
    }

    /**
     * Maps a key's bits to an unsigned number below 2<sup>toBit - fromBit</sup>. A key sorts before another exactly if
     * its rank is lower. Keys that tie, such as all NaNs, have the same rank, so the mapping cannot be undone.
     */
    public long rank(long bits) {
        long compared = (bits >>> fromBit) & allBits;
        if (infinity != 0) {
            long magnitudeBits = allBits >>> 1;
            if ((compared & magnitudeBits) > infinity) {
                return descending ? 0 : allBits;
            }
            compared ^= -(compared >>> (toBit - 1)) & magnitudeBits;
        }
        return compared ^ flip;
    }

    @Override
    public String toString() {
        return (unsigned ? "unsigned " : "") + type + (descending ? " descending" : " ascending") + ", bits [" + fromBit
                + ", " + toBit + ")";
    }
}
