package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.loops.Word;
import io.hrs.cpu.internal.plan.Plan;

/**
 * Orders signed words by their leading digits, with stable counting passes from the lowest of them up. It counts digits
 * from the top until the histograms say that few words still tie: two for random words, more for skewed ones. Bits that
 * all words share, above or between the digits, cost nothing.
 */
final class LongDigitSort {
    private static final @Word long ALL_BITS = -1;
    /** Digits are made wide enough to leave one random word in 64 tied, if that takes no more passes. */
    private static final int SPARE_BITS = 6;
    /** While the average word ties with more others than this, another pass is cheaper than mending the ties. */
    private static final double FEW_TIES = 0.5;
    /** A digit is poor if words share it this many times as often as random ones would. */
    private static final int POOR = 4;
    /** Runs of equal words this long on average are quicker to write anew than to move. */
    private static final int LONG_RUN = 8;

    private final @Word long[] spare;
    private final Histograms histograms;

    LongDigitSort(@Word long[] spare, int maxDigitBits) {
        this.spare = spare;
        histograms = new Histograms(maxDigitBits);
    }

    int maxWidth(int length) {
        return Math.min(histograms.maxWidth(), Plan.bitsFor(length));
    }

    /**
     * Ignores the {@code sortedBits} lowest bits.
     *
     * @return the bit from which on up the words are now in order; {@code sortedBits} if no lower one differs
     */
    int sort(@Word long[] words, int from, int to, int sortedBits, LongRange range) {
        @Word long varying = range.varying >>> sortedBits << sortedBits;
        if (varying == 0) {
            return sortedBits;
        }
        countDigits(words, from, to, varying, range);
        int shift = histograms.shift();
        if (histograms.size() == 1
                && shift <= Long.numberOfTrailingZeros(range.varying)
                && (to - from) / LONG_RUN >= histograms.top().length) {
            rewrite(words, from, range.low);
        } else {
            scatterDigits(words, from, to, range.low);
        }
        return shift <= Long.numberOfTrailingZeros(varying) ? sortedBits : shift;
    }

    private void countDigits(@Word long[] words, int from, int to, @Word long varying, LongRange range) {
        int lowest = Long.numberOfTrailingZeros(varying);
        int length = to - from;
        int maxWidth = maxWidth(length);
        int top = lowest + LongRange.bitLength((range.high >> lowest) - (range.low >> lowest));
        double ties = length;
        long pairsBefore = 0;
        do {
            int width = histograms.size() < 2 ? width(top - lowest, ties, maxWidth) : Math.min(top - lowest, maxWidth);
            int shift = top - width;
            // A range that is not aligned to the high digit can touch one more of its values than there are.
            if (histograms.size() == 0 && ((range.high >> shift) - (range.low >> shift)) >>> width != 0) {
                if (width < histograms.maxWidth()) {
                    width++;
                } else {
                    shift++;
                }
            }
            count(words, from, to, shift, histograms.push(shift, width));
            top = LongRange.bitLength(varying & ~(ALL_BITS << shift));
            if (top > 0) {
                long pairs = histograms.pairs() - length;
                double share = (double) pairs / length / length;
                // Two poor digits that split the words alike are the mark of a few distinct values.
                if (pairs == pairsBefore && share * (1 << width) > POOR) {
                    histograms.pop();
                    return;
                }
                pairsBefore = pairs;
                ties *= share;
            }
        } while (top > 0 && ties > FEW_TIES && !histograms.isFull());
    }

    /** Shares the bits that are worth sorting on evenly among the fewest digits that random words would need. */
    private static int width(int bitsLeft, double ties, int maxWidth) {
        int needed = Math.min(bitsLeft, Math.getExponent(ties / FEW_TIES) + 1);
        int digits = (needed + maxWidth - 1) / maxWidth;
        int wanted = bitsLeft <= digits * maxWidth ? bitsLeft : Math.getExponent(ties) + SPARE_BITS;
        return Math.min(maxWidth, (wanted + digits - 1) / digits);
    }

    private void scatterDigits(@Word long[] words, int from, int to, @Word long low) {
        boolean inSpare = false;
        try {
            for (; histograms.size() > 0; histograms.pop()) {
                int shift = histograms.shift();
                int firstDigit = histograms.size() == 1 ? (int) (low >> shift) : 0;
                if (inSpare) {
                    scatter(spare, 0, to - from, words, histograms.toPlaces(firstDigit, from), shift);
                } else {
                    scatter(words, from, to, spare, histograms.toPlaces(firstDigit, 0), shift);
                }
                inSpare = !inSpare;
            }
            if (inSpare) {
                System.arraycopy(spare, 0, words, from, to - from);
            }
        } catch (Throwable failure) {
            for (int i = from; inSpare && i < to; i++) {
                words[i] = spare[i - from];
            }
            throw failure;
        }
    }

    /** The words differ in one digit only, so its histogram says all about them. The loop must call nothing. */
    private void rewrite(@Word long[] words, int from, @Word long low) {
        int shift = histograms.shift();
        int[] counts = histograms.top();
        @Word long sharedBits = words[from] & ~(ALL_BITS << shift);
        int at = from;
        for (int i = 0; i < counts.length; i++) {
            @Word long digit = (low >> shift) + i;
            int end = at + counts[(int) digit & (counts.length - 1)];
            @Word long word = (digit << shift) | sharedBits;
            for (int place = at; place < end; place++) {
                words[place] = word;
            }
            at = end;
        }
        histograms.pop();
    }

    private static void count(@Word long[] words, int from, int to, int shift, int[] counts) {
        for (int i = from; i < to; i++) {
            Histograms.claim(counts, (int) (words[i] >> shift));
        }
    }

    /** Four words are loaded before any is stored, because the compiler must assume that the arrays are one. */
    private static void scatter(@Word long[] source, int from, int to, @Word long[] target, int[] next, int shift) {
        int i = from;
        for (; i < to - 3; i += 4) {
            @Word long a = source[i];
            @Word long b = source[i + 1];
            @Word long c = source[i + 2];
            @Word long d = source[i + 3];
            int placeOfA = Histograms.claim(next, (int) (a >> shift));
            int placeOfB = Histograms.claim(next, (int) (b >> shift));
            int placeOfC = Histograms.claim(next, (int) (c >> shift));
            int placeOfD = Histograms.claim(next, (int) (d >> shift));
            target[placeOfA] = a;
            target[placeOfB] = b;
            target[placeOfC] = c;
            target[placeOfD] = d;
        }
        for (; i < to; i++) {
            target[Histograms.claim(next, (int) (source[i] >> shift))] = source[i];
        }
    }
}
