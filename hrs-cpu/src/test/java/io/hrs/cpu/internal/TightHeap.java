package io.hrs.cpu.internal;

import io.hrs.Column;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.Sorters;
import java.lang.ref.Reference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Sorts a long[] in a JVM of its own, optionally with all but a megabyte of the heap taken. */
final class TightHeap {
    private static final int FREE_BYTES = 1 << 20;
    private static final int BALLAST_BYTES = 1 << 16;

    private TightHeap() {}

    public static void main(String[] args) {
        Sorter sorter = Sorters.open("cpu");
        sorter.sort(new SplittableRandom(1).longs(1 << 18).toArray());
        long[] keys = new long[Integer.parseInt(args[0])];
        SplittableRandom random = new SplittableRandom(2);
        Arrays.setAll(keys, i -> random.nextLong());
        long sum = Arrays.stream(keys).sum();

        ArrayDeque<byte[]> ballast = new ArrayDeque<>(1 << 12);
        boolean fillHeap = Boolean.parseBoolean(args[1]);
        if (fillHeap) {
            fill(ballast);
        }
        SortStats stats = sorter.sort(Column.of(keys));
        Reference.reachabilityFence(ballast);
        ballast.clear();

        boolean right = Arrays.stream(keys).sum() == sum && (!fillHeap || stats.scratchBytes() < FREE_BYTES);
        for (int i = 1; i < keys.length; i++) {
            right &= keys[i - 1] <= keys[i];
        }
        System.out.println(right ? "sorted" : "wrong: " + stats);
    }

    private static void fill(ArrayDeque<byte[]> ballast) {
        try {
            while (true) {
                ballast.add(new byte[BALLAST_BYTES]);
            }
        } catch (OutOfMemoryError full) {
            for (int freed = 0; freed < FREE_BYTES; freed += BALLAST_BYTES) {
                ballast.removeLast();
            }
        }
    }
}
