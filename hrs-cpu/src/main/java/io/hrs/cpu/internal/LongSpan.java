package io.hrs.cpu.internal;

/** The bits in which a range of signed words differ, and bounds on the words that are seldom much wider than they. */
final class LongSpan {
    private static final @Word long ALL_BITS = -1;
    private static final int PROBES = 8;
    /** Two words are close if they share this many leading bits of the span. */
    private static final int CLOSE_BITS = 6;

    private static final int CROWDED_PAIRS = 2;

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
            findRange(words, from, to);
        }
    }

    /** Returns the bit length of the distance between the bounds. */
    int bits() {
        return bitLength(high - low);
    }

    static int bitLength(@Word long bits) {
        return Long.SIZE - Long.numberOfLeadingZeros(bits);
    }

    /** Returns whether probes of the measured words are close to each other far more often than random words are. */
    boolean isCrowded(@Word long[] words, int from, int to) {
        int shift = Math.max(0, bits() - CLOSE_BITS);
        int step = (to - from) / PROBES;
        int close = 0;
        for (int probe = 1; probe < PROBES; probe++) {
            close += (words[from + step * probe] ^ words[from + step * (probe - 1)]) >> shift == 0 ? 1 : 0;
        }
        return close >= CROWDED_PAIRS;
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

    private void findRange(@Word long[] words, int from, int to) {
        @Word long min = words[from];
        @Word long max = min;
        for (int i = from; i < to; i++) {
            min = Math.min(min, words[i]);
            max = Math.max(max, words[i]);
        }
        low = min;
        high = max;
    }
}
