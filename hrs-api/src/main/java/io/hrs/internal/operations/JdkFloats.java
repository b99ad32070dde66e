package io.hrs.internal.operations;

import java.util.Arrays;

/**
 * {@link Arrays#sort} of floating-point keys, made to keep them all if it fails. The JDK turns each -0.0 into 0.0 while it
 * sorts, and leaves them so if the heap or the stack runs out meanwhile.
 */
public final class JdkFloats {
    private JdkFloats() {}

    /** Sorts {@code keys[from, to)}. */
    public static void sort(float[] keys, int from, int to) {
        int negativeZeros = countNegativeZeros(keys, from, to);
        try {
            Arrays.sort(keys, from, to);
        } catch (Throwable e) {
            for (int i = from; i < to; i++) {
                if (keys[i] == 0) {
                    keys[i] = negativeZeros-- > 0 ? -0f : 0f;
                }
            }
            throw e;
        }
    }

    /** Sorts {@code keys[from, to)}. */
    public static void sort(double[] keys, int from, int to) {
        int negativeZeros = countNegativeZeros(keys, from, to);
        try {
            Arrays.sort(keys, from, to);
        } catch (Throwable e) {
            for (int i = from; i < to; i++) {
                if (keys[i] == 0) {
                    keys[i] = negativeZeros-- > 0 ? -0d : 0d;
                }
            }
            throw e;
        }
    }

    private static int countNegativeZeros(float[] keys, int from, int to) {
        int count = 0;
        for (int i = from; i < to; i++) {
            if (Float.floatToRawIntBits(keys[i]) == Integer.MIN_VALUE) {
                count++;
            }
        }
        return count;
    }

    private static int countNegativeZeros(double[] keys, int from, int to) {
        int count = 0;
        for (int i = from; i < to; i++) {
            if (Double.doubleToRawLongBits(keys[i]) == Long.MIN_VALUE) {
                count++;
            }
        }
        return count;
    }
}
