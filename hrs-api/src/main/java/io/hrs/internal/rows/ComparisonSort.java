package io.hrs.internal.rows;

import io.hrs.SortException;

/** Finishes a group by comparing its rows. It is a stable merge sort between the two halves of each word. */
final class ComparisonSort {
    private ComparisonSort() {}

    static void sort(Encoding encoding, long[] words, int from, int to, int field) {
        for (int i = from; i < to; i++) {
            words[i] &= encoding.rowMask;
        }
        mergeSort(encoding, words, from, to, field);
    }

    private static void mergeSort(Encoding encoding, long[] words, int from, int to, int field) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        mergeSort(encoding, words, from, middle, field);
        mergeSort(encoding, words, middle, to, field);
        if (encoding.compare((int) words[middle - 1], (int) words[middle], field) <= 0) {
            return;
        }
        SortException.throwIfInterrupted(Thread.currentThread());
        for (int i = from, left = from, right = middle; i < to; i++) {
            boolean takeLeft = right == to
                    || (left < middle && encoding.compare((int) words[left], (int) words[right], field) <= 0);
            words[i] |= words[takeLeft ? left++ : right++] << Integer.SIZE;
        }
        for (int i = from; i < to; i++) {
            words[i] >>>= Integer.SIZE;
        }
    }
}
