package io.hrs.cpu.internal.loops;

/**
 * Loops over signed words. The instance methods are the scalar twins of those that {@code LongVectorLoops} overrides;
 * {@link #fastest()} gives the kind to use.
 */
public class LongLoops {
    /** These work on every JVM. */
    public static final LongLoops SCALAR = new LongLoops();

    /** The words of a row in {@link #exchangeRows}: four of the widest vectors. */
    public static final int MATRIX_COLUMNS = 4 * 512 / Long.SIZE;

    private static volatile LongLoops fastest = SCALAR;

    LongLoops() {}

    /** Returns the loops to use now. */
    public static LongLoops fastest() {
        return fastest;
    }

    /** Takes vector loops that are compiled, for the rest of the process. */
    public static void adopt(LongLoops vectors) {
        fastest = vectors;
    }

    /** Returns the first index from {@code from} on whose word is less than the one before it, or else {@code to}. */
    public int nextFall(@Word long[] words, int from, int to) {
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
    public int nextRise(@Word long[] words, int from, int to) {
        for (int i = from; i < to; i++) {
            if (words[i] > words[i - 1]) {
                return i;
            }
        }
        return to;
    }

    /** Widens {@code bounds}, the least word and the greatest, to take in {@code words[from, to)}. */
    public void widen(@Word long[] bounds, @Word long[] words, int from, int to) {
        @Word long min = bounds[0];
        @Word long max = bounds[1];
        for (int i = from; i < to; i++) {
            min = Math.min(min, words[i]);
            max = Math.max(max, words[i]);
        }
        bounds[0] = min;
        bounds[1] = max;
    }

    /** Copies the bits of floating-point numbers to words, or returns false if the column's own loop should. */
    public boolean tryRead(@Word double[] numbers, int from, @Word long[] words, int to, int count) {
        return false;
    }

    /** The same in the other direction. It may have written some before it returns false. */
    public boolean tryWrite(@Word long[] words, int from, @Word double[] numbers, int to, int count) {
        return false;
    }

    /** Returns the words that {@link #sortEachVector} orders at a time. */
    public int vectorLength() {
        return 1;
    }

    /**
     * Writes {@code count} segments to {@code target}, each sorted, end to end. None may be longer than a vector, nor the words
     * shorter. The target needs a vector for each, their number rounded up to a multiple of four.
     */
    public void sortEachVector(@Word long[] words, int[] starts, int[] ends, int count, @Word long[] target) {
        for (int i = 0, at = 0; i < count; at += ends[i] - starts[i], i++) {
            System.arraycopy(words, starts[i], target, at, ends[i] - starts[i]);
            insertionSort(target, at, at + ends[i] - starts[i]);
        }
    }

    /** Returns the longest segments for which {@link #exchangeRows} beats digits. */
    public int longestNetwork() {
        return 48;
    }

    /** For each pair of row numbers in turn, puts the lesser word of at least the first {@code columns} in the first row. */
    public void exchangeRows(@Word long[] matrix, byte[] pairs, int columns) {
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
