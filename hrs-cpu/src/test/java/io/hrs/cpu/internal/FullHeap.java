package io.hrs.cpu.internal;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.Sorter;
import io.hrs.Sorters;
import java.util.Arrays;
import java.util.stream.LongStream;

/** Sorts a short float[] and double[] in a JVM of its own, with none of the heap left. The JDK would merge their runs. */
final class FullHeap {
    private static final int LENGTH = 200;

    private static Object[] ballast;

    private FullHeap() {}

    public static void main(String[] args) {
        Sorter sorter = Sorters.open("cpu");
        float[] floats = new float[LENGTH];
        double[] doubles = new double[LENGTH];
        for (int i = 0; i < LENGTH; i++) {
            floats[i] = i == 0 || i == 1 ? -0f : i % (LENGTH / 2);
            doubles[i] = floats[i];
        }
        report(Column.of(floats), () -> sorter.sort(floats));
        report(Column.of(doubles), () -> sorter.sort(doubles));
    }

    private static void report(Column keys, Runnable sort) {
        ElementType type = keys.type();
        Column input = Column.allocateArray(type, LENGTH);
        keys.copyTo(input);
        // Once with room, so that no class is left to load.
        sort.run();
        input.copyTo(keys);
        boolean failed = failsInAFullHeap(sort);
        boolean whole = Arrays.equals(sortedBits(keys), sortedBits(input));
        System.out.println(type + (failed ? " failed" : " sorted") + (whole ? " whole" : " changed"));
    }

    private static boolean failsInAFullHeap(Runnable sort) {
        for (int length = 1 << 16; length > 0; ) {
            try {
                Object[] link = new Object[length];
                link[0] = ballast;
                ballast = link;
            } catch (OutOfMemoryError full) {
                length /= 4;
            }
        }
        try {
            sort.run();
            return false;
        } catch (OutOfMemoryError | SortException full) {
            return true;
        } finally {
            ballast = null;
        }
    }

    private static long[] sortedBits(Column keys) {
        return LongStream.range(0, keys.length()).map(keys::getBits).sorted().toArray();
    }
}
