package io.hrs.cli.internal.array;

import java.util.List;
import java.util.stream.Collectors;

/**
 * The dimensions of an array, which is sorted lane by lane. A lane is a run along the last axis: a row of a matrix, or
 * the whole of a one-dimensional array.
 */
public record Shape(List<Long> dimensions, boolean fortranOrder) {
    public static Shape of(long length) {
        return new Shape(List.of(length), false);
    }

    /** Returns the number of elements; throws {@link ArithmeticException} if that overflows. */
    public long count() {
        return dimensions.contains(0L) ? 0 : dimensions.stream().reduce(1L, Math::multiplyExact);
    }

    public long laneLength() {
        return dimensions.get(dimensions.size() - 1);
    }

    public long lanes() {
        return count() == 0 ? 0 : count() / laneLength();
    }

    /** Returns how far apart the neighbours in a lane are stored. */
    public long stride() {
        return fortranOrder ? Math.max(1, lanes()) : 1;
    }

    /** Returns where a lane starts. Lanes are numbered in C order, so that arrays of either order pair up. */
    public long laneStart(long lane) {
        if (!fortranOrder) {
            return lane * laneLength();
        }
        long start = 0;
        long rest = lane;
        for (int axis = dimensions.size() - 2; axis >= 0; axis--) {
            long size = dimensions.get(axis);
            start = start * size + rest % size;
            rest /= size;
        }
        return start;
    }

    /** Returns the dimensions as a Python tuple. */
    @Override
    public String toString() {
        return dimensions.stream()
                .map(String::valueOf)
                .collect(Collectors.joining(", ", "(", dimensions.size() == 1 ? ",)" : ")"));
    }
}
