package io.hrs.cpu.internal.columns;

import io.hrs.cpu.internal.loops.Word;
import io.hrs.spi.KeyOrder;

/** Maps keys to codes that sort as signed words (paper, 4.6). Each kind of order has its own loop, which vectorises. */
public final class LongKeyMapping {
    private static final @Word long ALL_BITS = -1;
    private static final int EXPONENT_BITS = Long.SIZE == Double.SIZE ? 11 : 8;
    /** The number of NaNs of one sign. Subtracting it wraps the negative ones round from the bottom to the top. */
    private static final @Word long NAN_COUNT = Long.MAX_VALUE >> EXPONENT_BITS;
    /** The lowest ascending code of a NaN. */
    private static final @Word long FIRST_NAN = Long.MAX_VALUE - 2 * NAN_COUNT + 1;

    private boolean floating;
    /** A stable sort gives all NaNs one code. Any other may order them by their bits, which keeps codes reversible. */
    private boolean nansTie;

    private int fromBit;
    private @Word long mask;
    private @Word long flip;

    void setOrder(KeyOrder order, boolean stable) {
        floating = order.type().isFloatingPoint();
        nansTie = floating && stable;
        fromBit = order.fromBit();
        mask = ALL_BITS >>> (Long.SIZE - (order.toBit() - fromBit));
        flip = (order.isUnsigned() ? Long.MIN_VALUE : 0) ^ (order.isDescending() ? ALL_BITS : 0);
    }

    boolean isIdentity() {
        return !floating && flip == 0 && mask == ALL_BITS;
    }

    /** Returns the bits in which a whole integer key and its code differ. */
    public @Word long flip() {
        return flip;
    }

    public @Word long encode(@Word long key) {
        if (!floating) {
            return ((key >>> fromBit) & mask) ^ flip;
        }
        @Word long code = magnitudeOrder(key) - NAN_COUNT;
        return (nansTie && code > FIRST_NAN ? FIRST_NAN : code) ^ flip;
    }

    /** Inverts the magnitude of a negative number. It is its own inverse. */
    private static @Word long magnitudeOrder(@Word long bits) {
        @Word long sign = bits >>> (Long.SIZE - 1);
        return bits ^ (-sign >>> 1);
    }

    /** The source and target may be the same range. */
    public void encode(@Word long[] keys, int from, @Word long[] codes, int to, int count) {
        if (keys != codes) {
            System.arraycopy(keys, from, codes, to, count);
        }
        @Word long xor = flip;
        int end = to + count;
        if (nansTie) {
            for (int i = to; i < end; i++) {
                codes[i] = encode(codes[i]);
            }
        } else if (floating) {
            for (int i = to; i < end; i++) {
                codes[i] = (magnitudeOrder(codes[i]) - NAN_COUNT) ^ xor;
            }
        } else if (!isIdentity()) {
            int shift = fromBit;
            @Word long bits = mask;
            for (int i = to; i < end; i++) {
                codes[i] = ((codes[i] >>> shift) & bits) ^ xor;
            }
        }
    }

    /** Undoes {@link #encode}, for an order on whole keys in which NaNs need not tie. */
    public @Word long decode(@Word long code) {
        return floating ? magnitudeOrder((code ^ flip) + NAN_COUNT) : code ^ flip;
    }

    /** The same for a range, in place. */
    public void decode(@Word long[] codes, int from, int count) {
        @Word long xor = flip;
        int end = from + count;
        if (floating) {
            for (int i = from; i < end; i++) {
                codes[i] = magnitudeOrder((codes[i] ^ xor) + NAN_COUNT);
            }
        } else if (xor != 0) {
            for (int i = from; i < end; i++) {
                codes[i] ^= xor;
            }
        }
    }
}
