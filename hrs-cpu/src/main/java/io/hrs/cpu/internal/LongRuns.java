package io.hrs.cpu.internal;

/** Loops over signed words that are few, or in order already, or in reverse order. */
final class LongRuns {
    private LongRuns() {}

    /** Returns the first index from {@code from} on whose word is less than the one before it, or else {@code to}. */
    static int nextFall(@Word long[] words, int from, int to) {
        @Word long previous = words[from - 1];
        for (int i = from; i < to; i++) {
            @Word long word = words[i];
            if (word < previous) {
                return i;
            }
            previous = word;
        }
        return to;
    }

    static boolean neverRises(@Word long[] words, int from, int to) {
        for (int i = from + 1; i < to; i++) {
            if (words[i] > words[i - 1]) {
                return false;
            }
        }
        return true;
    }

    /** Swaps the first {@code count} words of {@code [from, to)} with their mirror images. */
    static void swapReversed(@Word long[] words, int from, int to, int count) {
        for (int i = 0; i < count; i++) {
            @Word long word = words[from + i];
            words[from + i] = words[to - 1 - i];
            words[to - 1 - i] = word;
        }
    }

    static void insertionSort(@Word long[] words, int from, int to) {
        for (int i = from + 1; i < to; i++) {
            insert(words, from, i);
        }
    }

    /** Moves a word to its place among the sorted ones before it. */
    static void insert(@Word long[] words, int from, int index) {
        @Word long word = words[index];
        int at = index;
        for (; at > from && words[at - 1] > word; at--) {
            words[at] = words[at - 1];
        }
        words[at] = word;
    }
}
