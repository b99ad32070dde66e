package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.plan.Plan;
import java.util.Arrays;

/** A stack of the histograms of a local sort's digits: pushed from the high digit down, and popped from the low one up. */
final class Histograms {
    /** A table for each digit width: an index masked by its array's own length needs no bounds check. */
    private final int[][] tables;

    private final int[] stored;
    private final byte[] widths = new byte[Long.SIZE];
    private final byte[] shifts = new byte[Long.SIZE];
    private int size;
    private int storedLength;

    Histograms(int maxWidth) {
        tables = new int[maxWidth + 1][];
        for (int width = 0; width <= maxWidth; width++) {
            tables[width] = new int[1 << width];
        }
        stored = new int[Plan.STORED_HISTOGRAMS << maxWidth];
    }

    int maxWidth() {
        return tables.length - 1;
    }

    int size() {
        return size;
    }

    boolean isFull() {
        return size > 0 && storedLength + top().length > stored.length;
    }

    /** Returns the new top histogram, all zero. */
    int[] push(int shift, int width) {
        if (size > 0) {
            System.arraycopy(top(), 0, stored, storedLength, top().length);
            storedLength += top().length;
        }
        shifts[size] = (byte) shift;
        widths[size++] = (byte) width;
        Arrays.fill(top(), 0);
        return top();
    }

    void pop() {
        if (--size > 0) {
            storedLength -= top().length;
            System.arraycopy(stored, storedLength, top(), 0, top().length);
        }
    }

    int[] top() {
        return tables[widths[size - 1]];
    }

    /** Returns the lowest bit of the top histogram's digit. */
    int shift() {
        return shifts[size - 1];
    }

    /** Returns the ordered pairs of words, a word and itself included, that share the top histogram's digit. */
    long pairs() {
        long pairs = 0;
        for (int count : top()) {
            pairs += (long) count * count;
        }
        return pairs;
    }

    /**
     * Turns the top histogram into each digit's first place. Digits wrap round, so the sum can start at the digit of the
     * least word, which spares subtracting that word from each.
     */
    int[] toPlaces(int firstDigit, int start) {
        int[] counts = top();
        int first = firstDigit & (counts.length - 1);
        prefixSum(counts, 0, first, prefixSum(counts, first, counts.length, start));
        return counts;
    }

    /** Replaces each count with the sum before it, and returns the total. */
    static int prefixSum(int[] counts, int from, int to, int start) {
        int sum = start;
        for (int digit = from; digit < to; digit++) {
            int count = counts[digit];
            counts[digit] = sum;
            sum += count;
        }
        return sum;
    }

    /** Returns a digit's count and raises it. The length of {@code counts} is a power of two, and masks the digit. */
    static int claim(int[] counts, int digit) {
        return counts[digit & (counts.length - 1)]++;
    }
}
