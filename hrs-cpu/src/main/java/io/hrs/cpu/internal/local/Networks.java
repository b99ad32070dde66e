package io.hrs.cpu.internal.local;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** Sorting networks for short segments: Batcher's merge exchange, for a few lengths up to which segments are padded. */
final class Networks {
    /** Up to here each length has a network of its own. */
    static final int EXACT = 8;

    /** Beyond this, digits are faster. */
    static final int LONGEST = 48;

    /** The length of each size. */
    static final int[] LENGTHS = {0, 1, 2, 3, 4, 5, 6, 7, EXACT, 12, 16, 24, 32, LONGEST};

    /** For each length, the least size that holds it. */
    static final byte[] SIZES = new byte[LONGEST + 1];

    /** For each size, the two places of each comparator in turn. */
    static final byte[][] COMPARATORS = new byte[LENGTHS.length][];

    static {
        for (int size = LENGTHS.length - 1; size >= 0; size--) {
            Arrays.fill(SIZES, 0, LENGTHS[size] + 1, (byte) size);
            COMPARATORS[size] = mergeExchange(LENGTHS[size]);
        }
    }

    private Networks() {}

    private static byte[] mergeExchange(int length) {
        ByteArrayOutputStream places = new ByteArrayOutputStream();
        int top = Integer.highestOneBit(Math.max(0, length - 1));
        for (int bit = top; bit > 0; bit /= 2) {
            for (int span = top, distance = bit, side = 0; distance > 0; distance = span - bit, span /= 2, side = bit) {
                for (int i = 0; i < length - distance; i++) {
                    if ((i & bit) == side) {
                        places.write(i);
                        places.write(i + distance);
                    }
                }
            }
        }
        return places.toByteArray();
    }
}
