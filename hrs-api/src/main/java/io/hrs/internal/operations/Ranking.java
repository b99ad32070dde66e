package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.internal.Arguments;
import io.hrs.spi.KeyOrder;

/** A {@link KeyOrder} that also knows 16-bit floats, which never reach a backend as such, and ranks keys in bulk. */
public final class Ranking {
    private static final int FLOAT16_INFINITY = 0x7C00;
    private static final int BFLOAT16_INFINITY = 0x7F80;

    private final KeyOrder order;

    /** The bits of positive infinity in a 16-bit float; 0 for other keys. */
    private final int halfInfinity;

    private Ranking(KeyOrder order, int halfInfinity) {
        this.order = order;
        this.halfInfinity = halfInfinity;
    }

    public static Ranking of(KeyOrder order) {
        return new Ranking(order, 0);
    }

    /** Throws {@link IllegalArgumentException} if the options do not suit the keys. */
    public static Ranking of(Column keys, SortOptions options) {
        Arguments.notNull(keys, "keys");
        Arguments.notNull(options, "options");
        if (isHalf(keys) && options.hasBitRange()) {
            throw new IllegalArgumentException("bit ranges are for integer keys, not " + keys);
        }
        int infinity = keys.isFloat16() ? FLOAT16_INFINITY : keys.isBFloat16() ? BFLOAT16_INFINITY : 0;
        return new Ranking(KeyOrder.of(keys.type(), keys.isUnsigned(), options), infinity);
    }

    static boolean isHalf(Column keys) {
        return keys.isFloat16() || keys.isBFloat16();
    }

    /** Returns a view of a column of the same type that compares as {@code model} does. */
    static Column like(Column model, Column column) {
        if (isHalf(model)) {
            return model.isFloat16() ? column.asFloat16() : column.asBFloat16();
        }
        return model.isUnsigned() ? column.asUnsigned() : column;
    }

    boolean isFloatingPoint() {
        return halfInfinity != 0 || order.type().isFloatingPoint();
    }

    /** Returns the rank that all NaNs share. */
    long nanRank() {
        return rank(-1);
    }

    /** See {@link KeyOrder#rank}. */
    public long rank(long bits) {
        if (halfInfinity == 0) {
            return order.rank(bits);
        }
        if ((bits & Short.MAX_VALUE) > halfInfinity) {
            return order.rank(Short.MAX_VALUE);
        }
        return order.rank(bits ^ (((short) bits >> Short.SIZE) & Short.MAX_VALUE));
    }

    /** The two arrays may be one. The loops vectorise, but for 16-bit floats. */
    public void rank(long[] keys, long[] ranks, int count) {
        if (halfInfinity != 0) {
            for (int i = 0; i < count; i++) {
                ranks[i] = rank(keys[i]);
            }
        } else if (isFloatingPoint()) {
            rankFloats(keys, ranks, count);
        } else {
            int shift = order.fromBit();
            long flip = order.rank(0);
            long mask = order.rank(-1) ^ flip;
            for (int i = 0; i < count; i++) {
                ranks[i] = ((keys[i] >>> shift) & mask) ^ flip;
            }
        }
    }

    private void rankFloats(long[] keys, long[] ranks, int count) {
        int signBit = order.toBit() - 1;
        long magnitude = (1L << signBit) - 1;
        long infinity = order.type() == ElementType.FLOAT
                ? Float.floatToRawIntBits(Float.POSITIVE_INFINITY)
                : Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
        long flip = order.rank(0);
        for (int i = 0; i < count; i++) {
            long key = keys[i];
            long nan = (infinity - (key & magnitude)) >> (Long.SIZE - 1);
            long negative = -((key >>> signBit) & 1) & ~nan;
            ranks[i] = ((((key ^ negative) | nan) & magnitude) | (negative & (magnitude + 1))) ^ flip;
        }
    }
}
