package io.hrs.cpu.internal.loops;

/** The codes of floating-point keys in ascending order: signed words, with every NaN above infinity (paper, 4.6). */
public final class LongFloatCodes {
    private static final int EXPONENT_BITS = Long.SIZE == Double.SIZE ? 11 : 8;

    /** The number of NaNs of one sign. Subtracting it wraps the negative ones round from the bottom to the top. */
    static final @Word long NAN_COUNT = Long.MAX_VALUE >> EXPONENT_BITS;

    /** The lowest code of a NaN. */
    public static final @Word long FIRST_NAN = Long.MAX_VALUE - 2 * NAN_COUNT + 1;

    private LongFloatCodes() {}

    public static @Word long encode(@Word long bits) {
        return magnitudeOrder(bits) - NAN_COUNT;
    }

    public static @Word long decode(@Word long code) {
        return magnitudeOrder(code + NAN_COUNT);
    }

    /** Inverts the magnitude of a negative number. It is its own inverse. */
    private static @Word long magnitudeOrder(@Word long bits) {
        @Word long sign = bits >>> (Long.SIZE - 1);
        return bits ^ (-sign >>> 1);
    }
}
