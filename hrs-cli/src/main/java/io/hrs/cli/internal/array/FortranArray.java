package io.hrs.cli.internal.array;

import io.hrs.Column;

/** Goes through an array in Fortran order lane after lane, either reading or writing. */
final class FortranArray {
    private final Shape shape;
    private final Column elements;
    private final long stride;
    private final long laneLength;
    private long lane;
    private long left;
    private long index;

    FortranArray(Shape shape, Column elements) {
        this.shape = shape;
        this.elements = elements;
        stride = shape.stride();
        laneLength = shape.laneLength();
    }

    private long next() {
        if (left-- > 0) {
            index += stride;
        } else {
            index = shape.laneStart(lane++);
            left = laneLength - 1;
        }
        return index;
    }

    void read(Column target) {
        for (long i = 0; i < target.length(); i++) {
            target.setBits(i, elements.getBits(next()));
        }
    }

    void write(Column source) {
        for (long i = 0; i < source.length(); i++) {
            elements.setBits(next(), source.getBits(i));
        }
    }
}
