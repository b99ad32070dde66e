package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.loops.LongLoops;
import io.hrs.cpu.internal.loops.Word;
import org.jspecify.annotations.Nullable;

/**
 * The local sort (paper, 4.1) of signed words that fit in cache. A {@link LongDigitSort} orders them by their leading bits,
 * which leaves few out of place, and a sweep mends those.
 * A few runs, a frequent key and nearly sorted words each have a shortcut.
 *
 * <p>The words may be the caller's keys, and any call may overflow the stack, so each way leaves them all in their range if
 * a call throws. While some are missing from it, the code either calls nothing, or has a handler that calls nothing.
 */
final class LongWordSort {
    /** Up to here insertion beats setting up histograms. */
    static final int INSERTION_LENGTH = 24;
    /** A word that has this far to go shows that its group is too large to be mended by insertion. */
    private static final int FAR = 6;
    /** Up to here it also beats the many digits that sparse words need. */
    private static final int SPARSE_INSERTION_LENGTH = 160;

    private final LongRange range = new LongRange();
    private final LongDigitSort digitSort;

    private final LongRunMerge runMerge;
    private final LongFrequentKeySort frequentKey;
    private final LongNearlySorted nearlySorted;
    private @Nullable LongSegmentSort segments;

    /** Takes a spare array at least as long as the longest range to be sorted. */
    LongWordSort(@Word long[] spare, int maxDigitBits) {
        digitSort = new LongDigitSort(spare, maxDigitBits);

        runMerge = new LongRunMerge(spare);
        frequentKey = new LongFrequentKeySort(spare);
        nearlySorted = new LongNearlySorted(spare);
    }

    /** Made when first needed, since its matrix is larger than many sorts. */
    LongSegmentSort segments() {
        if (segments == null) {
            segments = new LongSegmentSort(this);
        }
        return segments;
    }

    /** Sorts {@code words[from, to)}. Words that agree above their {@code sortedBits} lowest are already in order. */
    void sort(@Word long[] words, int from, int to, int sortedBits) {
        if (to - from <= INSERTION_LENGTH) {
            LongLoops.insertionSort(words, from, to);
            return;
        }
        if (runMerge.sort(words, from, to) || frequentKey.sortAround(words, from, to, sortedBits, this)) {
            return;
        }
        if (LongNearlySorted.seemFew(words, from)) {
            nearlySorted.sort(words, from, to, this);
        } else {
            radixSort(words, from, to, sortedBits);
        }
    }

    /** Sorts without the shortcuts. One that has misled gets no second chance, or it could take quadratic time. */
    void radixSort(@Word long[] words, int from, int to, int sortedBits) {
        if (to - from <= INSERTION_LENGTH) {
            LongLoops.insertionSort(words, from, to);
            return;
        }
        range.measure(words, from, to);
        int lowest = Math.max(sortedBits, Long.numberOfTrailingZeros(range.varying));
        boolean needsOneDigit = range.bits() - lowest <= digitSort.maxWidth(to - from);
        if (!needsOneDigit && to - from <= SPARSE_INSERTION_LENGTH && range.isSparse(words, from, to)) {
            LongLoops.insertionSort(words, from, to);
        } else {
            sortByDigits(words, from, to, sortedBits);
        }
    }

    private void sortByDigits(@Word long[] words, int from, int to, int sortedBits) {
        int shift = digitSort.sort(words, from, to, sortedBits, range);
        if (shift > sortedBits) {
            sweep(words, from, to, shift, sortedBits);
        }
    }

    /** The words are in order of their bits from {@code shift} up, so disorder lies within groups that share those. */
    private void sweep(@Word long[] words, int from, int to, int shift, int sortedBits) {
        for (int fall = LongLoops.nextFall(words, from + 1, to); fall < to; ) {
            @Word long word = words[fall];
            int end = fall + 1;
            if (fall - from < FAR || words[fall - FAR] <= word) {
                LongLoops.insert(words, from, fall);
            } else {
                int start = fall - FAR;
                while (start > from && words[start - 1] >> shift == word >> shift) {
                    start--;
                }
                while (end < to && words[end] >> shift == word >> shift) {
                    end++;
                }
                sort(words, start, end, sortedBits);
            }
            fall = LongLoops.nextFall(words, end, to);
        }
    }
}
