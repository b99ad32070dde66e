package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.loops.LongLoops;
import io.hrs.cpu.internal.loops.Word;

/** The part of a {@link LongWordSort} for nearly sorted words: it takes out the strays, sorts them, and merges them in. */
final class LongNearlySorted {
    private static final int OPENING_LENGTH = LongWordSort.INSERTION_LENGTH;
    private static final int OPENING_FALLS = 2;
    /** With more than one stray in this many words, counting passes are quicker. */
    private static final int WORDS_PER_STRAY = 8;

    private final @Word long[] spare;

    LongNearlySorted(@Word long[] spare) {
        this.spare = spare;
    }

    /** Returns whether the first words, of more than insertion would take, seldom fall. */
    static boolean seemFew(@Word long[] words, int from) {
        int falls = 0;
        for (int i = from + 1; i < from + OPENING_LENGTH; i++) {
            falls += words[i] < words[i - 1] ? 1 : 0;
        }
        return falls <= OPENING_FALLS;
    }

    /** Either word of a fall may be the stray, so both go. That takes at most twice the fewest that would do. */
    void sort(@Word long[] words, int from, int to, LongWordSort wordSort) {
        int keptEnd = from;
        int strays = 0;
        try {
            for (int at = from; at < to && !areMany(strays, at - from); ) {
                if (keptEnd > from && words[at] < words[keptEnd - 1]) {
                    spare[strays++] = words[--keptEnd];
                    spare[strays++] = words[at++];
                } else {
                    int runEnd = LongLoops.nextFall(words, at + 1, to);
                    System.arraycopy(words, at, words, keptEnd, runEnd - at);
                    keptEnd += runEnd - at;
                    at = runEnd;
                }
            }
            System.arraycopy(spare, 0, words, keptEnd, strays);
        } catch (Throwable failure) {
            for (int i = 0; i < strays; i++) {
                words[keptEnd + i] = spare[i];
            }
            throw failure;
        }
        if (keptEnd + strays < to) {
            wordSort.radixSort(words, from, to, 0);
        } else {
            wordSort.radixSort(words, keptEnd, to, 0);
            System.arraycopy(words, keptEnd, spare, 0, strays);
            merge(words, from, keptEnd, strays);
        }
    }

    private static boolean areMany(int strays, int wordsRead) {
        return strays > OPENING_LENGTH + wordsRead / WORDS_PER_STRAY;
    }

    private void merge(@Word long[] words, int from, int keptEnd, int strays) {
        int end = keptEnd;
        int left = strays;
        try {
            for (; left > 0; left--) {
                @Word long stray = spare[left - 1];
                int start = end;
                while (start > from && words[start - 1] > stray) {
                    start--;
                }
                System.arraycopy(words, start, words, start + left, end - start);
                words[start + left - 1] = stray;
                end = start;
            }
        } catch (Throwable failure) {
            for (int i = 0; i < left; i++) {
                words[end + i] = spare[i];
            }
            throw failure;
        }
    }
}
