package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.loops.LongFloatCodes;
import io.hrs.cpu.internal.loops.LongVectorSteps;
import io.hrs.cpu.internal.loops.Vectors;
import io.hrs.cpu.internal.loops.Word;
import io.hrs.cpu.internal.plan.Plan;
import java.util.Arrays;

/**
 * The part of a {@link LongWordSort} that vectors make fast. It cuts the words into ordered pieces no longer than a window:
 * by one digit if that spreads them, and by quicksort's partitions if not. A sorting network then takes as many whole
 * pieces at a time as fit in a window. What it reads past them is greater, so it comes out last, to be overwritten.
 *
 * <p>The spare holds the pieces, a window of greatest words, and then the result. The caller's words change in one copy
 * at the end, so they are whole whenever a call throws.
 */
final class LongVectorSort {
    /** A digit aims at no more than this share of a window in each piece, so that few overflow and windows fill well. */
    private static final int PIECES_PER_WINDOW = 2;
    /** From this length on, a pivot is the median of nine words instead of three. */
    private static final int LONG_PIECE = 256;

    /** Two values are close if their range is this many times their distance. */
    private static final int CLOSE = 128;

    private final @Word long[] spare;
    private final int[] ends;

    private final int[] windowStarts = new int[Vectors.WINDOWS_AT_ONCE];
    private final @Word long[] room;
    private int windows;
    private final @Word long[] bounds = new @Word long[2];

    @SuppressWarnings("NullAway.Init") // Each sort sets it.
    private LongVectorSteps vectors;

    private int window;
    private int resultOffset;
    /** The first word that is not yet in the result. */
    private int pending;

    LongVectorSort(@Word long[] spare, int maxDigitBits) {
        this.spare = spare;
        room = new @Word long[Plan.windowBytes() / Long.BYTES];
        ends = new int[Plan.vectorDigitValues(maxDigitBits)];
    }

    boolean hasRoomFor(int length) {
        return length <= spare.length / 2 - Vectors.MAX_WINDOW_BYTES / Long.BYTES;
    }

    void sort(@Word long[] words, int from, int to, LongRange range, Spread spread, LongVectorSteps vectors) {
        int length = to - from;
        this.vectors = vectors;
        window = vectors.windowLength();
        resultOffset = length + window;
        pending = 0;
        windows = 0;
        Arrays.fill(spare, length, resultOffset, Long.MAX_VALUE);
        int patience = 2 * Plan.bitsFor(length);
        int pieces = switch (spread) {
            case EVEN -> scatter(words, from, to, range);
            case CROWDED -> scatterByValue(words, from, to);
            case SPARSE -> 0;
        };
        for (int piece = 0, start = 0; piece < pieces; start = ends[piece++]) {
            finish(start, ends[piece], patience);
        }
        if (pieces == 0) {
            System.arraycopy(words, from, spare, 0, length);
            finish(0, length, patience);
        }
        takePending(length);
        sortWindows();
        System.arraycopy(spare, resultOffset, words, from, length);
    }

    /** Returns the number of pieces, whose ends it notes. */
    private int scatter(@Word long[] words, int from, int to, LongRange range) {
        int maxPieces = Math.max(2, Math.min(ends.length, 2 * PIECES_PER_WINDOW * (to - from) / window));
        int shift = Math.max(0, range.bits() - Plan.bitsFor(maxPieces));
        while ((range.high - range.low) >>> shift >= maxPieces) {
            shift++;
        }
        int pieces = (int) ((range.high - range.low) >>> shift) + 1;
        Arrays.fill(ends, 0, pieces, 0);
        count(words, from, to, range.low, shift, ends);
        Histograms.prefixSum(ends, 0, pieces, 0);
        scatter(words, from, to, range.low, shift, ends, spare);
        return pieces;
    }

    /**
     * The same for the codes of floating-point keys, by a digit that cuts the range of their values into equal parts:
     * measurements lie evenly by value, but their bits crowd into a few exponents. It keeps the order of any words whose
     * bounds have finite values. It returns 0, with nothing scattered, if the values are crowded too.
     */
    private int scatterByValue(@Word long[] words, int from, int to) {
        int pieces = Math.min(ends.length, 4 * PIECES_PER_WINDOW * (to - from) / window);
        bounds[0] = words[from];
        bounds[1] = words[from];
        vectors.widen(bounds, words, from, to);
        @Word double low = LongFloatCodes.valueOf(bounds[0]);
        @Word double scale = (@Word double) (pieces - 1) / (LongFloatCodes.valueOf(bounds[1]) - low);
        if (to - from <= window
                || !(scale > 0 && scale < Double.POSITIVE_INFINITY)
                || areCrowded(words, from, to, pieces / (CLOSE * scale))) {
            return 0;
        }
        // The digits lie where the result will.
        vectors.listDigits(words, from, to, low, scale, spare, resultOffset);
        Arrays.fill(ends, 0, pieces, 0);
        count(spare, resultOffset, resultOffset + to - from, 0, 0, ends);
        Histograms.prefixSum(ends, 0, pieces, 0);
        scatterListed(words, from, to, spare, resultOffset - from, ends);
        return pieces;
    }

    private static boolean areCrowded(@Word long[] words, int from, int to, double closeDistance) {
        int step = (to - from) / LongRange.PROBES;
        int close = 0;
        for (int at = from + step; at < from + step * LongRange.PROBES; at += step) {
            close += Math.abs(LongFloatCodes.valueOf(words[at]) - LongFloatCodes.valueOf(words[at - step]))
                            < closeDistance
                    ? 1
                    : 0;
        }
        return close > LongRange.PROBES / 3;
    }

    private static void scatterListed(
            @Word long[] words, int from, int to, @Word long[] spare, int digitsAhead, int[] next) {
        int i = from;
        for (; i < to - 1; i += 2) {
            @Word long a = words[i];
            @Word long b = words[i + 1];
            int digitOfA = (int) spare[digitsAhead + i];
            int digitOfB = (int) spare[digitsAhead + i + 1];
            int placeOfA = Histograms.claim(next, digitOfA);
            int placeOfB = Histograms.claim(next, digitOfB);
            spare[placeOfA] = a;
            spare[placeOfB] = b;
        }
        if (i < to) {
            spare[Histograms.claim(next, (int) spare[digitsAhead + i])] = words[i];
        }
    }

    private static void count(@Word long[] words, int from, int to, @Word long low, int shift, int[] counts) {
        for (int i = from; i < to; i++) {
            Histograms.claim(counts, (int) ((words[i] - low) >>> shift));
        }
    }

    /** Four words are loaded before any is stored, because the compiler must assume that the arrays are one. */
    private static void scatter(
            @Word long[] words, int from, int to, @Word long low, int shift, int[] next, @Word long[] target) {
        int i = from;
        for (; i < to - 3; i += 4) {
            @Word long a = words[i];
            @Word long b = words[i + 1];
            @Word long c = words[i + 2];
            @Word long d = words[i + 3];
            int placeOfA = Histograms.claim(next, (int) ((a - low) >>> shift));
            int placeOfB = Histograms.claim(next, (int) ((b - low) >>> shift));
            int placeOfC = Histograms.claim(next, (int) ((c - low) >>> shift));
            int placeOfD = Histograms.claim(next, (int) ((d - low) >>> shift));
            target[placeOfA] = a;
            target[placeOfB] = b;
            target[placeOfC] = c;
            target[placeOfD] = d;
        }
        for (; i < to; i++) {
            target[Histograms.claim(next, (int) ((words[i] - low) >>> shift))] = words[i];
        }
    }

    /** Takes the pieces from left to right. */
    private void finish(int from, int to, int patience) {
        if (to - from > window) {
            split(from, to, patience);
        } else if (to - pending > window) {
            takePending(from);
        }
    }

    /** When its patience is spent it halves the range of the words, so no input takes quadratic time. */
    private void split(int from, int to, int patience) {
        @Word long pivot = patience > 0 ? median(from, to) : midrange(from, to);
        int middle = vectors.partition(spare, from, to, pivot, resultOffset + to);
        if (middle > from) {
            finish(from, middle, patience - 1);
        } else {
            // The pivot is the least word, so its copies can be split off, and need no sorting.
            middle = pivot == Long.MAX_VALUE ? to : vectors.partition(spare, from, to, pivot + 1, resultOffset + to);
            takePending(from);
            sortWindows();
            System.arraycopy(spare, from, spare, resultOffset + from, middle - from);
            pending = middle;
        }
        finish(middle, to, patience - 1);
    }

    private void takePending(int end) {
        if (pending < end) {
            windowStarts[windows++] = pending;
            pending = end;
            if (windows == windowStarts.length) {
                sortWindows();
            }
        }
    }

    private void sortWindows() {
        vectors.sortWindows(spare, windowStarts, windows, resultOffset, room);
        windows = 0;
    }

    private @Word long median(int from, int to) {
        int step = (to - from) / 9;
        if (to - from < LONG_PIECE) {
            return medianOfThree(from + step, 3 * step);
        }
        return medianOf(
                medianOfThree(from, 3 * step),
                medianOfThree(from + step, 3 * step),
                medianOfThree(from + 2 * step, 3 * step));
    }

    private @Word long medianOfThree(int first, int step) {
        return medianOf(spare[first], spare[first + step], spare[first + 2 * step]);
    }

    private static @Word long medianOf(@Word long a, @Word long b, @Word long c) {
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    }

    /** Rounds up, so that some word is less unless all are equal. */
    private @Word long midrange(int from, int to) {
        bounds[0] = spare[from];
        bounds[1] = spare[from];
        vectors.widen(bounds, spare, from, to);
        return bounds[1] - ((bounds[1] - bounds[0]) >>> 1);
    }
}
