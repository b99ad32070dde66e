package io.hrs.cpu.internal.plan;

import io.hrs.Column;
import io.hrs.spi.SortRequest;

/**
 * What about a request decides the buffers that a worker needs.
 *
 * @param indexed whether a local sort must order row numbers, because the keys' codes alone cannot rebuild the result
 * @param direct whether the keys are an {@code int[]} or {@code long[]}, which loops can work on where it lies
 * @param hasNativeLocalSort whether kernels finish the buckets
 * @param hasNativePass whether they also distribute, which they do if all columns are arrays
 */
public record SortKind(
        int keyBytes,
        int valueBytes,
        boolean indexed,
        boolean direct,
        boolean hasNativeLocalSort,
        boolean hasNativePass) {
    /** The number of values that {@link #index()} can take. */
    public static final int COUNT = 72;

    public static SortKind of(SortRequest request, boolean hasKernels) {
        Column values = request.values();
        boolean floating = request.order().type().isFloatingPoint();
        boolean partOfKey = request.order().toBit() - request.order().fromBit() < request.keyBytes() * Byte.SIZE;
        return new SortKind(
                request.keyBytes(),
                request.valueBytes(),
                request.valueBytes() > 0 || partOfKey || request.isStable(),
                request.keys().hasArray() && !floating,
                hasKernels,
                hasKernels && request.keys().hasArray() && (values == null || values.hasArray()));
    }

    /** Returns this kind without kernels. */
    public SortKind inJava() {
        return new SortKind(keyBytes, valueBytes, indexed, direct, false, false);
    }

    public int pairBytes() {
        return keyBytes + valueBytes;
    }

    public int index() {
        int shape = ((valueBytes / Integer.BYTES * 2 + keyBytes / Long.BYTES) * 2 + (indexed ? 1 : 0)) * 2
                + (direct ? 1 : 0);
        return 3 * shape + (hasNativeLocalSort ? 1 : 0) + (hasNativePass ? 1 : 0);
    }

    /** Returns the width of the words that a local sort orders. */
    public int wordBytes() {
        return indexed ? Long.BYTES : keyBytes;
    }
}
