package io.hrs.cpu.internal;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortStats;
import io.hrs.cpu.internal.plan.SortKind;
import io.hrs.internal.operations.JdkFloats;
import io.hrs.spi.KeyOrder;
import io.hrs.spi.SortRequest;
import java.util.Arrays;

/**
 * Leaves to {@link Arrays#sort} what it does faster where it is vectorised: keys that differ in few bits or repeat, and
 * short arrays of anything but longs. Should it not be vectorised after all, those are merely sorted at its usual speed.
 */
final class JdkSort {
    private static final int SHORT_LENGTH = 1024;
    private static final int PROBES = 32;
    /** Two random keys differ in half of the bits that vary, and sparse ones in less than this share. */
    private static final double SPARSE = 0.3;
    /** 2 repeats in 32 probes suggest about 200 distinct keys. */
    private static final int SOME_REPEATS = 2;
    /** 10 repeats suggest about 40 distinct keys, or one key that is a third of all. */
    private static final int MANY_REPEATS = 10;
    /** Up to here a second thread gains too little to make up for the JDK's vectors. */
    private static final long ONE_THREAD_BYTES = 2 << 20;
    /** Up to here it beats two scalar threads on sparse keys, and sorts many repeats in about the time that threads take to start. */
    private static final long MAX_BYTES = 8 << 20;
    /** At worst it merges runs, through one copy of the keys and a list of up to 5,120 runs. */
    private static final long RUN_LIST_BYTES = 64 << 10;

    private JdkSort() {}

    /** Returns whether {@link #sort} can do what is asked, within the budget. */
    static boolean canSort(SortRequest request, SortKind kind, long budget) {
        KeyOrder order = request.order();
        return request.keys().hasArray()
                && !kind.indexed()
                && !order.isDescending()
                && !order.isUnsigned()
                && scratchBytes(request.keys()) <= budget;
    }

    /** Judges from a few probes. Keys of this width must be vectorised. */
    static boolean isFaster(Column keys, long threads) {
        ElementType type = keys.type();
        long bytes = keys.length() * type.bytes();
        if (keys.length() < SHORT_LENGTH) {
            return type != ElementType.LONG || isSparse(keys);
        }
        if (bytes < ONE_THREAD_BYTES) {
            // A vector holds half as many 64-bit keys, so the JDK gains less on them.
            return isSparse(keys) || repeats(keys) >= (type.bytes() == Integer.BYTES ? SOME_REPEATS : MANY_REPEATS);
        }
        return bytes < MAX_BYTES && (repeats(keys) >= MANY_REPEATS || (threads <= 2 && isSparse(keys)));
    }

    private static long scratchBytes(Column keys) {
        return keys.length() * keys.type().bytes() + Math.min(RUN_LIST_BYTES, keys.length() / 8 + 1024);
    }

    private static long probe(Column keys, int probe) {
        return keys.getBits(keys.length() * probe / PROBES);
    }

    private static boolean isSparse(Column keys) {
        long width = -1L >>> (Long.SIZE - keys.type().bits());
        long previous = probe(keys, PROBES - 1);
        long varying = 0;
        int differences = 0;
        for (int i = 0; i < PROBES; i++) {
            long key = probe(keys, i);
            varying |= (key ^ previous) & width;
            differences += Long.bitCount((key ^ previous) & width);
            previous = key;
        }
        return differences <= SPARSE * PROBES * Long.bitCount(varying);
    }

    private static int repeats(Column keys) {
        int[] hashes = new int[PROBES];
        for (int i = 0; i < PROBES; i++) {
            hashes[i] = Long.hashCode(probe(keys, i));
        }
        Arrays.sort(hashes);
        int repeats = 0;
        for (int i = 1; i < PROBES; i++) {
            repeats += hashes[i] == hashes[i - 1] ? 1 : 0;
        }
        return repeats;
    }

    /** Reports the most scratch that the JDK may have taken, and one read and one write of the keys. */
    static SortStats sort(Column keys) {
        int from = keys.arrayOffset();
        int to = from + (int) keys.length();
        if (keys.array() instanceof int[] ints) {
            Arrays.sort(ints, from, to);
        } else if (keys.array() instanceof long[] longs) {
            Arrays.sort(longs, from, to);
        } else if (keys.array() instanceof float[] floats) {
            JdkFloats.sort(floats, from, to);
        } else {
            JdkFloats.sort((double[]) keys.array(), from, to);
        }
        return SortStats.builder(CpuProvider.NAME)
                .bytesMoved(2 * keys.length() * keys.type().bytes())
                .scratchBytes(scratchBytes(keys))
                .build();
    }
}
