package io.hrs.internal.memory;

import io.hrs.ElementType;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Storage in a whole buffer. Only absolute accessors are used, so threads can share it. Bulk reads and writes also
 * take an array of the elements' own type. Every access can be repeated, which under a {@link Guard} it is if it fails.
 */
public final class BufferStorage implements FlatStorage {
    /** Null for a buffer that was given as its own type, and hides its bytes. */
    private final @Nullable ByteBuffer bytes;
    /** The view as integers of the elements' width, or if there is none, as the elements' own type. */
    private final Buffer integers;
    /** The view as the elements' own type. */
    private final Buffer elements;

    private final ElementType type;
    private final boolean exclusive;
    private final boolean confined;
    private final @Nullable Guard guard;

    public BufferStorage(ByteBuffer bytes, ElementType type, boolean exclusive) {
        this.bytes = bytes;
        this.type = type;
        this.exclusive = exclusive;
        integers = switch (type) {
            case BYTE -> bytes;
            case SHORT, CHAR -> bytes.asShortBuffer();
            case INT, FLOAT -> bytes.asIntBuffer();
            case LONG, DOUBLE -> bytes.asLongBuffer();
        };
        elements = switch (type) {
            case CHAR -> bytes.asCharBuffer();
            case FLOAT -> bytes.asFloatBuffer();
            case DOUBLE -> bytes.asDoubleBuffer();
            default -> integers;
        };
        confined = !exclusive && Confinement.isConfined(bytes);
        guard = null;
    }

    /** Takes a buffer of the type's own kind, such as an {@link IntBuffer}. */
    public BufferStorage(Buffer elements, ElementType type) {
        this.elements = elements;
        this.type = type;
        bytes = null;
        integers = elements;
        exclusive = false;
        confined = Confinement.isConfined(elements);
        guard = null;
    }

    private BufferStorage(BufferStorage plain, Guard guard) {
        bytes = plain.bytes;
        type = plain.type;
        exclusive = plain.exclusive;
        integers = plain.integers;
        elements = plain.elements;
        confined = plain.confined;
        this.guard = guard;
    }

    BufferStorage guardedBy(Guard newGuard) {
        return new BufferStorage(this, newGuard);
    }

    /** Returns whether the access that failed is to be repeated. */
    private boolean excuses(Throwable failure) {
        if (guard != null) {
            guard.note(failure);
        }
        return guard != null;
    }

    @Nullable
    ByteBuffer bytes() {
        return bytes;
    }

    boolean isDirect() {
        return elements.isDirect();
    }

    /** Returns whether no other buffer can view this memory, because the caller never saw it. */
    boolean isExclusive() {
        return exclusive;
    }

    @Override
    public ElementType type() {
        return type;
    }

    @Override
    public long length() {
        return elements.capacity();
    }

    @Override
    public boolean isReadOnly(long index, long count) {
        return count > 0 && elements.isReadOnly();
    }

    @Override
    public boolean isConfined(long index, long count) {
        return count > 0 && confined;
    }

    @Override
    public long get(long index) {
        try {
            return getOnce((int) index);
        } catch (Throwable failure) {
            if (!excuses(failure)) {
                throw failure;
            }
            return getOnce((int) index);
        }
    }

    private long getOnce(int at) {
        if (integers instanceof LongBuffer longs) {
            return longs.get(at);
        } else if (integers instanceof IntBuffer ints) {
            return ints.get(at);
        } else if (integers instanceof ByteBuffer octets) {
            return octets.get(at);
        } else if (integers instanceof ShortBuffer shorts) {
            return shorts.get(at);
        } else if (integers instanceof CharBuffer chars) {
            return (short) chars.get(at);
        } else if (integers instanceof FloatBuffer floats) {
            return Float.floatToRawIntBits(floats.get(at));
        }
        return Double.doubleToRawLongBits(((DoubleBuffer) integers).get(at));
    }

    @Override
    public void set(long index, long bits) {
        try {
            setOnce((int) index, bits);
        } catch (Throwable failure) {
            if (!excuses(failure)) {
                throw failure;
            }
            setOnce((int) index, bits);
        }
    }

    private void setOnce(int at, long bits) {
        if (integers instanceof LongBuffer longs) {
            longs.put(at, bits);
        } else if (integers instanceof IntBuffer ints) {
            ints.put(at, (int) bits);
        } else if (integers instanceof ByteBuffer octets) {
            octets.put(at, (byte) bits);
        } else if (integers instanceof ShortBuffer shorts) {
            shorts.put(at, (short) bits);
        } else if (integers instanceof CharBuffer chars) {
            chars.put(at, (char) bits);
        } else if (integers instanceof FloatBuffer floats) {
            floats.put(at, Float.intBitsToFloat((int) bits));
        } else {
            ((DoubleBuffer) integers).put(at, Double.longBitsToDouble(bits));
        }
    }

    @Override
    public void read(long index, Object words, int offset, int count) {
        try {
            readOnce((int) index, words, offset, count);
        } catch (Throwable failure) {
            if (!excuses(failure)) {
                throw failure;
            }
            readOnce((int) index, words, offset, count);
        }
    }

    private void readOnce(int at, Object words, int offset, int count) {
        if (integers instanceof FloatBuffer floats && words instanceof int[] array) {
            for (int i = 0; i < count; i++) {
                array[offset + i] = Float.floatToRawIntBits(floats.get(at + i));
            }
        } else if (integers instanceof DoubleBuffer doubles && words instanceof long[] array) {
            for (int i = 0; i < count; i++) {
                array[offset + i] = Double.doubleToRawLongBits(doubles.get(at + i));
            }
        } else if (words instanceof int[] array) {
            ((IntBuffer) integers).get(at, array, offset, count);
        } else if (words instanceof long[] array) {
            ((LongBuffer) integers).get(at, array, offset, count);
        } else if (words instanceof float[] array) {
            ((FloatBuffer) elements).get(at, array, offset, count);
        } else if (words instanceof double[] array) {
            ((DoubleBuffer) elements).get(at, array, offset, count);
        } else if (words instanceof short[] array) {
            ((ShortBuffer) integers).get(at, array, offset, count);
        } else if (words instanceof char[] array) {
            ((CharBuffer) elements).get(at, array, offset, count);
        } else {
            ((ByteBuffer) elements).get(at, (byte[]) words, offset, count);
        }
    }

    @Override
    public void write(long index, Object words, int offset, int count) {
        try {
            writeOnce((int) index, words, offset, count);
        } catch (Throwable failure) {
            if (!excuses(failure)) {
                throw failure;
            }
            writeOnce((int) index, words, offset, count);
        }
    }

    private void writeOnce(int at, Object words, int offset, int count) {
        if (integers instanceof FloatBuffer floats && words instanceof int[] array) {
            for (int i = 0; i < count; i++) {
                floats.put(at + i, Float.intBitsToFloat(array[offset + i]));
            }
        } else if (integers instanceof DoubleBuffer doubles && words instanceof long[] array) {
            for (int i = 0; i < count; i++) {
                doubles.put(at + i, Double.longBitsToDouble(array[offset + i]));
            }
        } else if (words instanceof int[] array) {
            ((IntBuffer) integers).put(at, array, offset, count);
        } else if (words instanceof long[] array) {
            ((LongBuffer) integers).put(at, array, offset, count);
        } else if (words instanceof float[] array) {
            ((FloatBuffer) elements).put(at, array, offset, count);
        } else if (words instanceof double[] array) {
            ((DoubleBuffer) elements).put(at, array, offset, count);
        } else if (words instanceof short[] array) {
            ((ShortBuffer) integers).put(at, array, offset, count);
        } else if (words instanceof char[] array) {
            ((CharBuffer) elements).put(at, array, offset, count);
        } else {
            ((ByteBuffer) elements).put(at, (byte[]) words, offset, count);
        }
    }

    @Override
    public void copyTo(long index, Storage target, long targetIndex, long count) {
        if (target instanceof ArrayStorage array) {
            read(index, array.array(), (int) targetIndex, (int) count);
        } else if (target instanceof BufferStorage other) {
            try {
                copyOnce((int) index, other, (int) targetIndex, (int) count);
            } catch (Throwable failure) {
                if (!excuses(failure) && !other.excuses(failure)) {
                    throw failure;
                }
                copyOnce((int) index, other, (int) targetIndex, (int) count);
            }
        } else {
            ((JoinedStorage) target).copyFrom(this, index, targetIndex, count);
        }
    }

    private void copyOnce(int at, BufferStorage target, int targetAt, int count) {
        if (elements instanceof LongBuffer source) {
            ((LongBuffer) target.elements).put(targetAt, source, at, count);
        } else if (elements instanceof IntBuffer source) {
            ((IntBuffer) target.elements).put(targetAt, source, at, count);
        } else if (elements instanceof DoubleBuffer source) {
            ((DoubleBuffer) target.elements).put(targetAt, source, at, count);
        } else if (elements instanceof FloatBuffer source) {
            ((FloatBuffer) target.elements).put(targetAt, source, at, count);
        } else if (elements instanceof ShortBuffer source) {
            ((ShortBuffer) target.elements).put(targetAt, source, at, count);
        } else if (elements instanceof CharBuffer source) {
            ((CharBuffer) target.elements).put(targetAt, source, at, count);
        } else {
            ((ByteBuffer) target.elements).put(targetAt, (ByteBuffer) elements, at, count);
        }
    }
}
