package io.hrs.internal.memory;

import io.hrs.SortException;
import java.util.function.IntFunction;

/** Allocations that report a full heap as any other lack of memory. */
public final class Heap {
    /** The longest array that every JVM can make. */
    public static final int MAX_ARRAY_LENGTH = Integer.MAX_VALUE - 8;

    private Heap() {}

    public static <A> A allocate(int length, int elementBytes, IntFunction<A> constructor) {
        try {
            return constructor.apply(length);
        } catch (OutOfMemoryError e) {
            throw new SortException(
                    "the heap has no room for " + (long) length * elementBytes + " more bytes; raise -Xmx", e);
        }
    }
}
