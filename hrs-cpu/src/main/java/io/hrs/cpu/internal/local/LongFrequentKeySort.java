package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.loops.LongLoops;
import io.hrs.cpu.internal.loops.Word;
import java.util.Arrays;

/** The part of a {@link LongWordSort} that sets a frequent key aside, which would else go through every digit's pass. */
final class LongFrequentKeySort {
    /** A key is taken for frequent if it is one of the first few probes, and enough probes have it. */
    private static final int PROBES = 8;

    private static final int CANDIDATES = 3;
    private static final int FREQUENT = 3;

    private final @Word long[] spare;

    LongFrequentKeySort(@Word long[] spare) {
        this.spare = spare;
    }

    /** Returns false, with nothing moved, if no frequent key shows. */
    boolean sortAround(@Word long[] words, int from, int to, int sortedBits, LongWordSort wordSort) {
        int step = (to - from) / PROBES;
        for (int candidate = 0; candidate < CANDIDATES; candidate++) {
            @Word long key = words[from + candidate * step] >> sortedBits;
            int seen = 0;
            for (int probe = candidate; probe < PROBES; probe++) {
                seen += words[from + probe * step] >> sortedBits == key ? 1 : 0;
            }
            if (seen >= FREQUENT) {
                setAsideAndSort(key, seen == PROBES, words, from, to, sortedBits, wordSort);
                return true;
            }
        }
        return false;
    }

    /** Brings the other words to the front, sorts them, and puts the copies among them. */
    private void setAsideAndSort(
            @Word long key,
            boolean othersAreFew,
            @Word long[] words,
            int from,
            int to,
            int sortedBits,
            LongWordSort wordSort) {
        if (sortedBits > 0) {
            int end = moveCopiesBack(key, words, from, to, sortedBits);
            int firstGreater = sortOthers(key, words, from, end, to, sortedBits, wordSort);
            int greater = end - firstGreater;
            System.arraycopy(words, firstGreater, spare, 0, greater);
            System.arraycopy(words, end, words, firstGreater, to - end);
            System.arraycopy(spare, 0, words, to - greater, greater);
            return;
        }
        int gap = othersAreFew ? skipCopies(key, words, from, to) : dropCopies(key, words, from, to);
        int copies = to - gap;
        try {
            int firstGreater = sortOthers(key, words, from, gap, to, 0, wordSort);
            System.arraycopy(words, firstGreater, words, firstGreater + copies, gap - firstGreater);
            gap = firstGreater;
            Arrays.fill(words, gap, gap + copies, key);
        } catch (Throwable failure) {
            for (int i = gap; i < gap + copies; i++) {
                words[i] = key;
            }
            throw failure;
        }
    }

    /** Sorts the other words, which lie before {@code end}, and returns the index of the first that exceeds the key. */
    private static int sortOthers(
            @Word long key, @Word long[] words, int from, int end, int to, int sortedBits, LongWordSort wordSort) {
        if (to - end >= (to - from) / PROBES) {
            wordSort.sort(words, from, end, sortedBits);
        } else {
            wordSort.radixSort(words, from, end, sortedBits);
        }
        return -1 - Arrays.binarySearch(words, from, end, key << sortedBits);
    }

    /** Brings the other words to the front, and returns their end. */
    private static int dropCopies(@Word long key, @Word long[] words, int from, int to) {
        int end = from;
        for (int i = from; i < to; i++) {
            @Word long word = words[i];
            words[end] = word;
            // This is oneUnlessZero, which must not be called with copies dropped.
            @Word long difference = word ^ key;
            end += (int) ((difference | -difference) >>> (Long.SIZE - 1));
        }
        return end;
    }

    /** The same for so few others that a branch is cheaper. */
    private static int skipCopies(@Word long key, @Word long[] words, int from, int to) {
        int end = from;
        for (int i = from; i < to; i++) {
            if (words[i] != key) {
                words[end++] = words[i];
            }
        }
        return end;
    }

    /** The same for copies that differ in their low bits, and so are kept, in order, behind the others. */
    private int moveCopiesBack(@Word long key, @Word long[] words, int from, int to, int sortedBits) {
        int end = from;
        for (int i = from; i < to; i++) {
            @Word long word = words[i];
            words[end] = word;
            spare[i - end] = word;
            end += LongLoops.oneUnlessZero((word >> sortedBits) ^ key);
        }
        System.arraycopy(spare, 0, words, end, to - end);
        return end;
    }
}
