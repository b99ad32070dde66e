package io.hrs.cpu.internal.columns;

import io.hrs.cpu.internal.loops.LongFloatCodes;
import io.hrs.cpu.internal.loops.Word;
import io.hrs.spi.KeyOrder;

/** Maps keys to codes that sort as signed words (paper, 4.6). Each kind of order has its own loop, which vectorises. */
public final class LongKeyMapping {
    private static final @Word long ALL_BITS = -1;

    private boolean floating;
    /** A stable sort gives all NaNs one code. Any other may order them by their bits, which keeps codes reversible. */
    private boolean nansTie;

    private int fromBit;
    private @Word long mask;
    private @Word long flip;

    void setOrder(KeyOrder order, boolean stable) {
        floating = order.type().isFloatingPoint();
        // Loads the class, which could else fail while keys are on the move.
        LongFloatCodes.encode(0);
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
        @Word long code = LongFloatCodes.encode(key);
        return (nansTie && code > LongFloatCodes.FIRST_NAN ? LongFloatCodes.FIRST_NAN : code) ^ flip;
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
                codes[i] = LongFloatCodes.encode(codes[i]) ^ xor;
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
        return floating ? LongFloatCodes.decode(code ^ flip) : code ^ flip;
    }

    /** The same for a range, in place. */
    public void decode(@Word long[] codes, int from, int count) {
        @Word long xor = flip;
        int end = from + count;
        if (floating) {
            for (int i = from; i < end; i++) {
                codes[i] = LongFloatCodes.decode(codes[i] ^ xor);
            }
        } else if (xor != 0) {
            for (int i = from; i < end; i++) {
                codes[i] ^= xor;
            }
        }
    }
}
