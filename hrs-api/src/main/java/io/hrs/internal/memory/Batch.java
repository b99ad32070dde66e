package io.hrs.internal.memory;

import io.hrs.Column;

/**
 * The bits of a few elements of any column, each in a long, so that a loop over them is written once for all types. Bits
 * above an element's width are unspecified. No method allocates.
 */
public final class Batch {
    /** So many stay in the L1 cache. */
    public static final int LENGTH = 1024;

    public final long[] words;
    private final int[] ints;

    /** Makes room for {@link #LENGTH} elements, or for {@code needed} if that is fewer. */
    public Batch(long needed) {
        words = new long[(int) Math.min(needed, LENGTH)];
        ints = new int[words.length];
    }

    public void read(Column column, long from, int count) {
        long[] target = words;
        Object array = column.hasArray() ? column.array() : null;
        int at = array == null ? 0 : column.arrayOffset() + (int) from;
        if (column.type().bytes() == Long.BYTES) {
            column.readBits(from, target, 0, count);
        } else if (array instanceof int[] elements) {
            for (int i = 0; i < count; i++) {
                target[i] = elements[at + i];
            }
        } else if (column.type().bytes() == Integer.BYTES) {
            column.readBits(from, ints, 0, count);
            for (int i = 0; i < count; i++) {
                target[i] = ints[i];
            }
        } else if (array instanceof short[] elements) {
            for (int i = 0; i < count; i++) {
                target[i] = elements[at + i];
            }
        } else if (array instanceof char[] elements) {
            for (int i = 0; i < count; i++) {
                target[i] = elements[at + i];
            }
        } else if (array instanceof byte[] elements) {
            for (int i = 0; i < count; i++) {
                target[i] = elements[at + i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[i] = column.getBits(from + i);
            }
        }
    }

    /** Like {@link #read}, for integers whose value is wanted. */
    public void readValues(Column column, long from, int count) {
        read(column, from, count);
        long mask = -1L >>> (Long.SIZE - column.type().bits());
        for (int i = 0; column.isUnsigned() && i < count; i++) {
            words[i] &= mask;
        }
    }

    public void write(Column column, long to, int count) {
        long[] source = words;
        Object array = column.hasArray() ? column.array() : null;
        int at = array == null ? 0 : column.arrayOffset() + (int) to;
        if (column.type().bytes() == Long.BYTES) {
            column.writeBits(to, source, 0, count);
        } else if (column.type().bytes() == Integer.BYTES) {
            for (int i = 0; i < count; i++) {
                ints[i] = (int) source[i];
            }
            column.writeBits(to, ints, 0, count);
        } else if (array instanceof short[] elements) {
            for (int i = 0; i < count; i++) {
                elements[at + i] = (short) source[i];
            }
        } else if (array instanceof char[] elements) {
            for (int i = 0; i < count; i++) {
                elements[at + i] = (char) source[i];
            }
        } else if (array instanceof byte[] elements) {
            for (int i = 0; i < count; i++) {
                elements[at + i] = (byte) source[i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                column.setBits(to + i, source[i]);
            }
        }
    }

    /** Reads the elements whose indexes are {@code rows[from, from + count)}. A tight loop lets their cache misses overlap. */
    public void gather(Column column, int[] rows, int from, int count) {
        long[] target = words;
        Object array = column.hasArray() ? column.array() : null;
        int at = array == null ? 0 : column.arrayOffset();
        if (array instanceof long[] elements) {
            for (int i = 0; i < count; i++) {
                target[i] = elements[at + rows[from + i]];
            }
        } else if (array instanceof int[] elements) {
            for (int i = 0; i < count; i++) {
                target[i] = elements[at + rows[from + i]];
            }
        } else if (array instanceof double[] elements) {
            for (int i = 0; i < count; i++) {
                target[i] = Double.doubleToRawLongBits(elements[at + rows[from + i]]);
            }
        } else if (array instanceof float[] elements) {
            for (int i = 0; i < count; i++) {
                target[i] = Float.floatToRawIntBits(elements[at + rows[from + i]]);
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[i] = column.getBits(rows[from + i]);
            }
        }
    }

    /** Copies the low bits of all of a column into another of any width, from index {@code to} on. */
    public void copy(Column source, Column target, long to) {
        for (long at = 0; at < source.length(); at += LENGTH) {
            int count = (int) Math.min(LENGTH, source.length() - at);
            read(source, at, count);
            write(target, to + at, count);
        }
    }
}
