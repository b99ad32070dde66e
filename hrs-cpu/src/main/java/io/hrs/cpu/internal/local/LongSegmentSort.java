package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.loops.LongLoops;
import io.hrs.cpu.internal.loops.Word;
import java.util.Arrays;

/**
 * The local sort of many segments. Short ones of like length become the columns of a matrix, and one sorting network orders
 * them all by exchanging whole rows, with no branch and no shuffle. Like {@link LongWordSort}, it leaves every word in its
 * segment if a call throws.
 */
final class LongSegmentSort {
    private static final int LANES = LongLoops.MATRIX_COLUMNS;

    private final LongWordSort wordSort;
    private final @Word long[] matrix = new @Word long[Networks.LONGEST * LANES];

    /** For each size of network, the bounds of the segments that wait for it. */
    private final int[][] starts = new int[Networks.LENGTHS.length][LANES];

    private final int[][] ends = new int[Networks.LENGTHS.length][LANES];
    private final int[] waiting = new int[Networks.LENGTHS.length];

    LongSegmentSort(LongWordSort wordSort) {
        this.wordSort = wordSort;
    }

    /** Sorts the words from {@code offset} on. Each segment ends at one of the first {@code count} bounds, counted from there. */
    void sort(@Word long[] words, int offset, int[] bounds, int count, int sortedBits) {

        Arrays.fill(waiting, 0);
        for (int segment = 0, start = offset; segment < count; segment++) {
            int end = offset + bounds[segment];
            if (end - start > Networks.LONGEST) {
                wordSort.sort(words, start, end, sortedBits);
            } else if (end - start > 1) {
                int size = Networks.SIZES[end - start];
                int lane = waiting[size]++;
                starts[size][lane] = start;
                ends[size][lane] = end;
                if (lane == LANES - 1) {
                    sortWaiting(words, size);
                }
            }
            start = end;
        }
        for (int size = 0; size < waiting.length; size++) {
            if (waiting[size] > 0) {
                sortWaiting(words, size);
            }
        }
    }

    private void sortWaiting(@Word long[] words, int size) {
        int lanes = waiting[size];
        int length = Networks.LENGTHS[size];
        waiting[size] = 0;
        if (length <= Networks.EXACT) {
            loadRows(words, starts[size], lanes, length, matrix);
            LongLoops.exchangeRows(matrix, Networks.COMPARATORS[size], lanes);
            storeRows(matrix, words, starts[size], lanes, length);
        } else {
            loadColumns(words, starts[size], ends[size], lanes, length, matrix);
            LongLoops.exchangeRows(matrix, Networks.COMPARATORS[size], lanes);
            storeColumns(matrix, words, starts[size], ends[size], lanes);
        }
    }

    /** For the shortest segments the inner loop runs across them, since starting a loop costs more than a few words. */
    private static void loadRows(@Word long[] words, int[] starts, int lanes, int length, @Word long[] matrix) {
        for (int row = 0; row < length; row++) {
            for (int lane = 0; lane < lanes; lane++) {
                matrix[row * LANES + lane] = words[starts[lane] + row];
            }
        }
    }

    private static void storeRows(@Word long[] matrix, @Word long[] words, int[] starts, int lanes, int length) {
        for (int row = 0; row < length; row++) {
            for (int lane = 0; lane < lanes; lane++) {
                words[starts[lane] + row] = matrix[row * LANES + lane];
            }
        }
    }

    private static void loadColumns(
            @Word long[] words, int[] starts, int[] ends, int lanes, int length, @Word long[] matrix) {
        for (int lane = 0; lane < lanes; lane++) {
            int start = starts[lane];
            int rows = ends[lane] - start;
            for (int row = 0; row < rows; row++) {
                matrix[row * LANES + lane] = words[start + row];
            }
            for (int row = rows; row < length; row++) {
                matrix[row * LANES + lane] = Long.MAX_VALUE;
            }
        }
    }

    private static void storeColumns(@Word long[] matrix, @Word long[] words, int[] starts, int[] ends, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            int start = starts[lane];
            int rows = ends[lane] - start;
            for (int row = 0; row < rows; row++) {
                words[start + row] = matrix[row * LANES + lane];
            }
        }
    }
}
