package io.hrs.cpu.internal;

import io.hrs.Column;
import io.hrs.SortStats;
import io.hrs.spi.KeyOrder;
import io.hrs.spi.SortRequest;
import java.util.Arrays;

/**
 * Leaves to {@link Arrays#sort} what it does faster where it is vectorised: ints that are few, or skewed.
 * Should it not be vectorised after all, those are merely sorted at its usual speed.
 */
final class JdkSort {
    /** HotSpot sorts ints with AVX2 from JDK 22 on, and only on Linux. */
    static final boolean IS_VECTORISED = Runtime.version().feature() >= 22
            && "Linux".equals(System.getProperty("os.name"))
            && "amd64".equals(System.getProperty("os.arch"));

    private static final int SHORT_LENGTH = 1024;
    private static final int PROBES = 32;
    /** Probes show skew by this many repeats, or by a middle half that is this many times narrower than all. */
    private static final int REPEATS = 2;

    private static final int NARROW = 6;
    /** At worst it merges runs, through one copy of the keys and a list of up to 5,120 runs. */
    private static final long RUN_LIST_BYTES = 64 << 10;

    private JdkSort() {}

    static boolean suits(SortRequest request, Shape shape, long budget) {
        KeyOrder order = request.order();
        Column keys = request.keys();
        return shape.keyBytes() == Integer.BYTES
                && shape.direct()
                && !shape.indexed()
                && !order.isDescending()
                && !order.isUnsigned()
                && scratchBytes(keys) <= budget
                && (keys.length() < SHORT_LENGTH || isSkewed(keys));
    }

    private static long scratchBytes(Column keys) {
        return keys.length() * Integer.BYTES + Math.min(RUN_LIST_BYTES, keys.length() / 8 + 1024);
    }

    private static boolean isSkewed(Column keys) {
        int[] probes = new int[PROBES];
        for (int i = 0; i < PROBES; i++) {
            probes[i] = (int) keys.getBits(keys.length() / PROBES * i);
        }
        Arrays.sort(probes);
        int repeats = 0;
        for (int i = 1; i < PROBES; i++) {
            repeats += probes[i] == probes[i - 1] ? 1 : 0;
        }
        long middleHalf = (long) probes[PROBES * 3 / 4] - probes[PROBES / 4];
        return repeats >= REPEATS || middleHalf * NARROW < (long) probes[PROBES - 1] - probes[0];
    }

    /** Reports the most scratch that the JDK may have taken, and one read and one write of the keys. */
    static SortStats sort(Column keys) {
        int from = keys.arrayOffset();
        Arrays.sort((int[]) keys.array(), from, from + (int) keys.length());
        return SortStats.builder(CpuProvider.NAME)
                .bytesMoved(2 * keys.length() * Integer.BYTES)
                .scratchBytes(scratchBytes(keys))
                .build();
    }
}
