package io.hrs.internal.memory;

import io.hrs.ElementType;
import java.lang.reflect.Array;

/** Storage in a primitive array of the given type. */
public record ArrayStorage(Object array, ElementType type) implements FlatStorage {
    @Override
    public long length() {
        return Array.getLength(array);
    }

    @Override
    public boolean isReadOnly(long index, long count) {
        return false;
    }

    @Override
    public boolean isConfined(long index, long count) {
        return false;
    }

    @Override
    public long get(long index) {
        int i = (int) index;
        return switch (type) {
            case BYTE -> ((byte[]) array)[i];
            case SHORT -> ((short[]) array)[i];
            case CHAR -> (short) ((char[]) array)[i];
            case INT -> ((int[]) array)[i];
            case LONG -> ((long[]) array)[i];
            case FLOAT -> Float.floatToRawIntBits(((float[]) array)[i]);
            case DOUBLE -> Double.doubleToRawLongBits(((double[]) array)[i]);
        };
    }

    @Override
    public void set(long index, long bits) {
        int i = (int) index;
        switch (type) {
            case BYTE -> ((byte[]) array)[i] = (byte) bits;
            case SHORT -> ((short[]) array)[i] = (short) bits;
            case CHAR -> ((char[]) array)[i] = (char) bits;
            case INT -> ((int[]) array)[i] = (int) bits;
            case LONG -> ((long[]) array)[i] = bits;
            case FLOAT -> ((float[]) array)[i] = Float.intBitsToFloat((int) bits);
            case DOUBLE -> ((double[]) array)[i] = Double.longBitsToDouble(bits);
        }
    }

    @Override
    public void read(long index, Object words, int offset, int count) {
        int from = (int) index;
        if (array instanceof float[] floats) {
            int[] bits = (int[]) words;
            for (int i = 0; i < count; i++) {
                bits[offset + i] = Float.floatToRawIntBits(floats[from + i]);
            }
        } else if (array instanceof double[] doubles) {
            long[] bits = (long[]) words;
            for (int i = 0; i < count; i++) {
                bits[offset + i] = Double.doubleToRawLongBits(doubles[from + i]);
            }
        } else {
            System.arraycopy(array, from, words, offset, count);
        }
    }

    @Override
    public void write(long index, Object words, int offset, int count) {
        int to = (int) index;
        if (array instanceof float[] floats) {
            int[] bits = (int[]) words;
            for (int i = 0; i < count; i++) {
                floats[to + i] = Float.intBitsToFloat(bits[offset + i]);
            }
        } else if (array instanceof double[] doubles) {
            long[] bits = (long[]) words;
            for (int i = 0; i < count; i++) {
                doubles[to + i] = Double.longBitsToDouble(bits[offset + i]);
            }
        } else {
            System.arraycopy(words, offset, array, to, count);
        }
    }

    @Override
    public void copyTo(long index, Storage target, long targetIndex, long count) {
        if (target instanceof ArrayStorage other) {
            System.arraycopy(array, (int) index, other.array, (int) targetIndex, (int) count);
        } else if (target instanceof BufferStorage) {
            target.write(targetIndex, array, (int) index, (int) count);
        } else {
            // Last, because asking for a class that is not in use would load it.
            ((JoinedStorage) target).copyFrom(this, index, targetIndex, count);
        }
    }
}
