package io.hrs.cpunative.internal;

import io.hrs.ElementType;
import io.hrs.spi.KeyOrder;
import io.hrs.spi.SortRequest;
import org.jspecify.annotations.Nullable;

/**
 * The calls of {@code jni.cpp}. Arrays are copied in and out by region, so the garbage collector never waits for a kernel. A
 * session is one worker's native memory, with the order and the types of its request.
 */
final class Jni {
    // The instruction sets, in ascending order.
    static final int NONE = 0;
    static final int AVX2 = 1;
    static final int AVX512 = 2;

    /** For a session without values. */
    static final int NO_ARRAY = -1;

    private Jni() {}

    /** Returns the type of an array of such elements. An array of words holds only the bits of floating-point ones. */
    static int arrayType(ElementType type, boolean asWords) {
        return (type.bytes() == Long.BYTES ? 1 : 0) | (type.isFloatingPoint() && !asWords ? 2 : 0);
    }

    static int order(SortRequest request) {
        KeyOrder order = request.order();
        return order.fromBit()
                | order.toBit() << 8
                | (order.type().isFloatingPoint() ? 1 << 16 : 0)
                | (order.isUnsigned() ? 1 << 17 : 0)
                | (order.isDescending() ? 1 << 18 : 0)
                | (request.isStable() ? 1 << 19 : 0);
    }

    /** Returns the best instruction set that the processor and the operating system support. */
    static native int bestInstructionSet();

    static native void sortShort(int instructionSet, int order, int keyType, Object keys, int from, int length);

    /** Returns a session, or 0 if there is no memory. */
    static native long open(int instructionSet, int order, int keyType, int valueType, boolean asRows, long bytes);

    /** Notes where the arrays lie, so that kernels can prefetch. That pins each for an instant. */
    static native void locate(long session, Object keys, @Nullable Object values);

    static native void close(long session);

    /** Sorts the segments that end at the first of {@code ends}, or one if that is null. Returns whether it wrote. */
    static native boolean sort(
            long session,
            Object keys,
            int keysFrom,
            @Nullable Object values,
            int valuesFrom,
            int length,
            int @Nullable [] ends,
            int segments);

    static native int partition(
            long session, Object keys, int first, int firstLength, int second, int secondLength, long pivot);

    /** Takes the codes that a digit spans, and the bucket of each of its values unless those are the buckets. */
    static native void beginPass(
            long session,
            int buckets,
            int blockLength,
            long low,
            long high,
            int shift,
            short @Nullable [] table,
            int digits);

    /** Indexes are those of the keys' array. Returns the blocks written above the pairs taken, 32 bits each. */
    static native long distribute(
            long session,
            Object keys,
            @Nullable Object values,
            int valuesShift,
            int from,
            int length,
            int to,
            int room,
            short[] owners,
            int firstSlot);

    static native int buffered(long session, int bucket);

    static native void drain(
            long session, Object keys, @Nullable Object values, int valuesShift, int bucket, int to, int length);
}
