package io.hrs.cpu.internal.local;

/** Sorts what fits in cache. */
public interface LocalSort {
    void sort(long from, int count);

    /** Sorts segments that lie end to end. Each ends at one of the first {@code count} bounds, counted from {@code from}. */
    void sortSegments(long from, int[] bounds, int count);
}
