package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.loops.LongLoops;
import io.hrs.cpu.internal.loops.Word;

/** The bits in which some signed words differ, and bounds on them that are seldom much wider than needed. */
final class LongRange {
    private static final @Word long ALL_BITS = -1;
    private static final int PROBES = 16;
    /** Two random words differ in half of the bits that vary, and sparse ones in less than this share. */
    private static final double SPARSE = 0.25;

    private final @Word long[] bounds = new @Word long[2];

    @Word
    long varying;

    @Word
    long low;

    @Word
    long high;

    void measure(@Word long[] words, int from, int to) {
        varying = differences(words, from, to);
        @Word long free = varying == 0 ? 0 : ALL_BITS >>> Long.numberOfLeadingZeros(varying);
        low = varying < 0 ? Long.MIN_VALUE : words[from] & ~free;
        high = low + free;
        // Words on either side of a power of two, such as -1 and 1, differ in far more bits than their range has.
        if (probedRange(words, from, to) >>> 1 < free >>> 3) {
            bounds[0] = words[from];
            bounds[1] = words[from];
            LongLoops.widen(bounds, words, from, to);
            low = bounds[0];
            high = bounds[1];
        }
    }

    /** Returns the bit length of the distance between the bounds. */
    int bits() {
        return bitLength(high - low);
    }

    static int bitLength(@Word long bits) {
        return Long.SIZE - Long.numberOfLeadingZeros(bits);
    }

    /** Judges from a few probes whether two of the measured words differ in few of the bits that vary, so that digits tell little. */
    boolean isSparse(@Word long[] words, int from, int to) {
        int step = (to - from) / PROBES;
        int differences = 0;
        for (int probe = 1; probe < PROBES; probe++) {
            differences += Long.bitCount(words[from + step * probe] ^ words[from + step * (probe - 1)]);
        }
        return differences < SPARSE * (PROBES - 1) * Long.bitCount(varying);
    }

    /** This loop vectorises, unlike one that finds the least and the greatest. */
    private static @Word long differences(@Word long[] words, int from, int to) {
        @Word long first = words[from];
        @Word long bits = 0;
        for (int i = from; i < to; i++) {
            bits |= words[i] ^ first;
        }
        return bits;
    }

    private static @Word long probedRange(@Word long[] words, int from, int to) {
        @Word long min = words[to - 1];
        @Word long max = min;
        for (int probe = 0; probe < PROBES; probe++) {
            @Word long word = words[from + (to - from) / PROBES * probe];
            min = Math.min(min, word);
            max = Math.max(max, word);
        }
        return max - min;
    }
}
