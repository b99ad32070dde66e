package io.hrs.cpu.internal;

import java.util.Arrays;

/**
 * The part of a {@link LongLocalSort} for words that crowd round one place and thin out from it, as heavy tails and sparse
 * bits do. One stable pass splits them by the bit length of their distance from that pivot.
 */
final class LongLogSplit {
    /** One cell for each sign and bit length. */
    private static final int CELLS = 2 * Long.SIZE;

    private static final int PROBES = 16;
    /** The split is made if it tells at least this many probes apart, and twice as many as a digit would. */
    private static final int MIN_CELLS_PROBED = 6;

    private final @Word long[] spare;
    private final @Word long[] probes = new @Word long[PROBES];
    private final int[] next = new int[CELLS];
    private @Word long chosenPivot;

    LongLogSplit(@Word long[] spare) {
        this.spare = spare;
    }

    /** Returns whether this split beats digits of the given width, and if so chooses the pivot for {@link #sort}. */
    boolean suits(@Word long[] words, int from, int to, int sortedBits, LongSpan span, int digitBits) {
        int digitShift = span.bits() - digitBits;
        if (digitShift - digitBits <= sortedBits) {
            return false;
        }
        for (int probe = 0; probe < PROBES; probe++) {
            probes[probe] = words[from + (to - from) / PROBES * probe];
        }
        LongRuns.insertionSort(probes, 0, PROBES);
        // Distances from zero cannot overflow.
        chosenPivot = span.bits() == Long.SIZE ? 0 : densestProbe() >> sortedBits << sortedBits;
        int cells = 1;
        int digits = 1;
        for (int i = 1; i < PROBES; i++) {
            cells += cell(probes[i], chosenPivot, sortedBits) == cell(probes[i - 1], chosenPivot, sortedBits) ? 0 : 1;
            digits += probes[i] >> digitShift == probes[i - 1] >> digitShift ? 0 : 1;
        }
        return cells >= Math.max(MIN_CELLS_PROBED, 2 * digits);
    }

    private @Word long densestProbe() {
        int best = 0;
        for (int i = 1; i < PROBES - 2; i++) {
            if (probes[i + 2] - probes[i] < probes[best + 2] - probes[best]) {
                best = i;
            }
        }
        return probes[best];
    }

    private static int cell(@Word long word, @Word long pivot, int sortedBits) {
        @Word long distance = (word - pivot) >> sortedBits;
        @Word long sign = distance >> (Long.SIZE - 1);
        return (CELLS - Long.numberOfLeadingZeros(distance ^ sign)) ^ ((int) sign & (CELLS - 1));
    }

    void sort(@Word long[] words, int from, int to, int sortedBits, LongLocalSort localSort) {
        @Word long pivot = chosenPivot;
        Arrays.fill(next, 0);
        count(words, from, to, pivot, sortedBits);
        Histograms.prefixSum(next, 0, CELLS, 0);
        scatter(words, from, to, pivot, sortedBits);
        System.arraycopy(spare, 0, words, from, to - from);
        // Sorting a cell may split it in turn and overwrite the counts, so the cells' ends are searched for.
        for (int start = from, end; start < to; start = end) {
            end = endOfCell(words, start, to, pivot, sortedBits);
            localSort.sort(words, start, end, sortedBits);
        }
    }

    private void count(@Word long[] words, int from, int to, @Word long pivot, int sortedBits) {
        for (int i = from; i < to; i++) {
            next[cell(words[i], pivot, sortedBits)]++;
        }
    }

    private void scatter(@Word long[] words, int from, int to, @Word long pivot, int sortedBits) {
        for (int i = from; i < to; i++) {
            @Word long word = words[i];
            spare[next[cell(word, pivot, sortedBits)]++] = word;
        }
    }

    /** Doubles its step, then halves it. */
    private static int endOfCell(@Word long[] words, int start, int to, @Word long pivot, int sortedBits) {
        int cell = cell(words[start], pivot, sortedBits);
        int last = start;
        int step = 1;
        for (; step < to - last && cell(words[last + step], pivot, sortedBits) == cell; step *= 2) {
            last += step;
        }
        for (step /= 2; step > 0; step /= 2) {
            if (step < to - last && cell(words[last + step], pivot, sortedBits) == cell) {
                last += step;
            }
        }
        return last + 1;
    }
}
