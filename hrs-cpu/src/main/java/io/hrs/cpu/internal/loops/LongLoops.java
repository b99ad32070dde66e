package io.hrs.cpu.internal.loops;

/** Loops over signed words. */
public final class LongLoops {
    /** The words of a row in {@link #exchangeRows}: four of the widest vectors. */
    public static final int MATRIX_COLUMNS = 4 * 512 / Long.SIZE;

    private LongLoops() {}

    /** Returns the first index from {@code from} on whose word is less than the one before it, or else {@code to}. */
    public static int nextFall(@Word long[] words, int from, int to) {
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

    /** Returns the first index from {@code from} on whose word is greater than the one before it, or else {@code to}. */
    public static int nextRise(@Word long[] words, int from, int to) {
        for (int i = from; i < to; i++) {
            if (words[i] > words[i - 1]) {
                return i;
            }
        }
        return to;
    }

    /** Widens {@code bounds}, the least word and the greatest, to take in {@code words[from, to)}. */
    public static void widen(@Word long[] bounds, @Word long[] words, int from, int to) {
        @Word long min = bounds[0];
        @Word long max = bounds[1];
        for (int i = from; i < to; i++) {
            min = Math.min(min, words[i]);
            max = Math.max(max, words[i]);
        }
        bounds[0] = min;
        bounds[1] = max;
    }

    /** For each pair of row numbers in turn, puts the lesser word of at least the first {@code columns} in the first row. */
    public static void exchangeRows(@Word long[] matrix, byte[] pairs, int columns) {
        for (int pair = 0; pair < pairs.length; pair += 2) {
            int low = pairs[pair] * MATRIX_COLUMNS;
            int high = pairs[pair + 1] * MATRIX_COLUMNS;
            for (int column = 0; column < columns; column++) {
                @Word long a = matrix[low + column];
                @Word long b = matrix[high + column];
                @Word long least = Math.min(a, b);
                matrix[low + column] = least;
                matrix[high + column] = a ^ b ^ least;
            }
        }
    }

    /** Swaps the first {@code count} words of {@code [from, to)} with their mirror images. */
    public static void swapReversed(@Word long[] words, int from, int to, int count) {
        for (int i = 0; i < count; i++) {
            @Word long word = words[from + i];
            words[from + i] = words[to - 1 - i];
            words[to - 1 - i] = word;
        }
    }

    public static void insertionSort(@Word long[] words, int from, int to) {
        for (int i = from + 1; i < to; i++) {
            insert(words, from, i);
        }
    }

    /** Moves a word to its place among the sorted ones before it. */
    public static void insert(@Word long[] words, int from, int index) {
        @Word long word = words[index];
        int at = index;
        for (; at > from && words[at - 1] > word; at--) {
            words[at] = words[at - 1];
        }
        words[at] = word;
    }

    /** Returns 0 for 0 and 1 for any other word, without a branch. */
    public static int oneUnlessZero(@Word long word) {
        return (int) ((word | -word) >>> (Long.SIZE - 1));
    }
}
