package io.hrs;

import io.hrs.internal.Arguments;
import io.hrs.internal.memory.ArrayStorage;
import io.hrs.internal.memory.BufferStorage;
import io.hrs.internal.memory.Bytes;
import io.hrs.internal.memory.Extent;
import io.hrs.internal.memory.Guard;
import io.hrs.internal.memory.Heap;
import io.hrs.internal.memory.JoinedStorage;
import io.hrs.internal.memory.OffHeap;
import io.hrs.internal.memory.Overlap;
import io.hrs.internal.memory.Storage;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A typed, long-indexed view of keys or values. A column copies nothing: sorting it changes the array or buffer behind
 * it. Threads may work on different elements of one column at the same time, unless it is
 * {@linkplain #isConfined() confined}.
 */
public final class Column {
    /** How the bits of integer elements compare. */
    private enum Reading {
        SIGNED,
        UNSIGNED,
        FLOAT16,
        BFLOAT16;

        static Reading of(ElementType type) {
            return type == ElementType.CHAR ? UNSIGNED : SIGNED;
        }
    }

    private final ElementType type;
    private final Reading reading;
    private final Storage storage;
    private final long offset;
    private final long length;

    private Column(ElementType type, Reading reading, Storage storage, long offset, long length) {
        this.type = type;
        this.reading = reading;
        this.storage = storage;
        this.offset = offset;
        this.length = length;
    }

    private static Column whole(ElementType type, Storage storage) {
        return new Column(type, Reading.of(type), storage, 0, storage.length());
    }

    private static Column ofArray(Object array, ElementType type) {
        return whole(type, new ArrayStorage(Arguments.notNull(array, "array"), type));
    }

    /** Returns a view of the array. */
    public static Column of(byte[] array) {
        return ofArray(array, ElementType.BYTE);
    }

    /** Returns a view of the array. */
    public static Column of(short[] array) {
        return ofArray(array, ElementType.SHORT);
    }

    /** Returns a view of the array. */
    public static Column of(char[] array) {
        return ofArray(array, ElementType.CHAR);
    }

    /** Returns a view of the array. */
    public static Column of(int[] array) {
        return ofArray(array, ElementType.INT);
    }

    /** Returns a view of the array. */
    public static Column of(long[] array) {
        return ofArray(array, ElementType.LONG);
    }

    /** Returns a view of the array. */
    public static Column of(float[] array) {
        return ofArray(array, ElementType.FLOAT);
    }

    /** Returns a view of the array. */
    public static Column of(double[] array) {
        return ofArray(array, ElementType.DOUBLE);
    }

    /**
     * Returns a view of a heap, direct or mapped buffer from its position to its limit, in its byte order, as these are
     * now. None of the three is ever changed. A read-only buffer can be argsorted but not sorted.
     *
     * @throws IllegalArgumentException if the remaining bytes are not a whole number of elements
     */
    public static Column of(ByteBuffer buffer, ElementType type) {
        int bytes = Arguments.notNull(buffer, "buffer").remaining();
        if (bytes % Arguments.notNull(type, "type").bytes() != 0) {
            throw new IllegalArgumentException(
                    "the buffer has " + bytes + " bytes remaining, which is not a whole number of " + type + "s");
        }
        return whole(type, new BufferStorage(buffer.slice().order(buffer.order()), type, false));
    }

    /** Returns a view of the buffer from its position to its limit, as these are now. */
    public static Column of(ShortBuffer buffer) {
        return ofElements(Arguments.notNull(buffer, "buffer").slice(), ElementType.SHORT);
    }

    /** Returns a view of the buffer from its position to its limit, as these are now. */
    public static Column of(CharBuffer buffer) {
        return ofElements(Arguments.notNull(buffer, "buffer").slice(), ElementType.CHAR);
    }

    /** Returns a view of the buffer from its position to its limit, as these are now. */
    public static Column of(IntBuffer buffer) {
        return ofElements(Arguments.notNull(buffer, "buffer").slice(), ElementType.INT);
    }

    /** Returns a view of the buffer from its position to its limit, as these are now. */
    public static Column of(LongBuffer buffer) {
        return ofElements(Arguments.notNull(buffer, "buffer").slice(), ElementType.LONG);
    }

    /** Returns a view of the buffer from its position to its limit, as these are now. */
    public static Column of(FloatBuffer buffer) {
        return ofElements(Arguments.notNull(buffer, "buffer").slice(), ElementType.FLOAT);
    }

    /** Returns a view of the buffer from its position to its limit, as these are now. */
    public static Column of(DoubleBuffer buffer) {
        return ofElements(Arguments.notNull(buffer, "buffer").slice(), ElementType.DOUBLE);
    }

    private static Column ofElements(Buffer slice, ElementType type) {
        return slice.hasArray()
                ? ofArray(slice.array(), type).slice(slice.arrayOffset(), (long) slice.arrayOffset() + slice.limit())
                : whole(type, new BufferStorage(slice, type));
    }

    /**
     * Returns a view of a {@code java.lang.foreign.MemorySegment} of any length: native, mapped or over a {@code byte[]}.
     * Prefer this to {@code segment.asByteBuffer()}, which is big-endian whatever the data is.
     *
     * @param segment the segment, which is an {@code Object} here because its type is newer than Java 17
     * @param order the order of each element's bytes; {@link ByteOrder#nativeOrder()} for what {@code ValueLayout.JAVA_INT} and its kin wrote
     * @throws IllegalArgumentException if it is no such segment, or its bytes are not a whole number of elements
     */
    public static Column ofSegment(Object segment, ElementType type, ByteOrder order) {
        return join(
                Arguments.notNull(type, "type"),
                Reading.of(type),
                OffHeap.piecesOf(Arguments.notNull(segment, "segment"), type, Arguments.notNull(order, "order")));
    }

    /**
     * Returns a view of a new array of zeros.
     *
     * @throws SortException if the heap has no room for it
     */
    public static Column allocateArray(ElementType type, int length) {
        Arguments.notNegative(length, "length");
        return Heap.allocate(length, Arguments.notNull(type, "type").bytes(), n -> switch (type) {
            case BYTE -> of(new byte[n]);
            case SHORT -> of(new short[n]);
            case CHAR -> of(new char[n]);
            case INT -> of(new int[n]);
            case LONG -> of(new long[n]);
            case FLOAT -> of(new float[n]);
            case DOUBLE -> of(new double[n]);
        });
    }

    /**
     * Returns a column of zeros off the heap, of any length. It counts against {@code -XX:MaxDirectMemorySize}, which
     * defaults to the heap size, and is freed once no view of it is reachable.
     *
     * @throws SortException if the memory cannot be had
     */
    public static Column allocate(ElementType type, long length) {
        int width = Arguments.notNull(type, "type").bytes();
        if (Arguments.notNegative(length, "length") > Long.MAX_VALUE / width) {
            throw new IllegalArgumentException(length + " " + type + "s are more than can be addressed");
        }
        return join(type, Reading.of(type), OffHeap.allocate(type, length * width));
    }

    /**
     * Returns a view of the columns one after another.
     *
     * @throws IllegalArgumentException if there are none, or they differ in type or signedness
     */
    public static Column concat(Column... columns) {
        if (Arguments.notNull(columns, "columns").length == 0) {
            throw new IllegalArgumentException("concat needs at least one column");
        }
        Column first = Arguments.notNull(columns[0], "a column");
        List<Extent> pieces = new ArrayList<>();
        for (Column column : columns) {
            if (Arguments.notNull(column, "a column").type != first.type || column.reading != first.reading) {
                throw new IllegalArgumentException("cannot concat " + first + " and " + column + ": the types differ");
            }
            pieces.addAll(column.extents());
        }
        return join(first.type, first.reading, pieces);
    }

    private static Column join(ElementType type, Reading reading, List<Extent> pieces) {
        if (pieces.size() == 1) {
            Extent only = pieces.get(0);
            return new Column(type, reading, only.storage(), only.offset(), only.length());
        }
        Storage joined = new JoinedStorage(pieces);
        return new Column(type, reading, joined, 0, joined.length());
    }

    /**
     * Returns a view of elements {@code [from, to)}.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= from <= to <= length()}
     */
    public Column slice(long from, long to) {
        Objects.checkFromToIndex(from, to, length);
        return new Column(type, reading, storage, offset + from, to - from);
    }

    /**
     * Returns a view whose integers compare as unsigned.
     *
     * @throws IllegalArgumentException if the elements are floating-point numbers
     */
    public Column asUnsigned() {
        if (type.isFloatingPoint() || isFloat16() || isBFloat16()) {
            throw new IllegalArgumentException(elementName() + " keys cannot be unsigned");
        }
        return new Column(type, Reading.UNSIGNED, storage, offset, length);
    }

    /**
     * Returns a view whose elements compare as IEEE 754 half-precision numbers, in the order of {@link Float#compare}.
     *
     * @throws IllegalArgumentException unless the type is {@link ElementType#SHORT}
     */
    public Column asFloat16() {
        return asHalves(Reading.FLOAT16);
    }

    /**
     * Returns a view whose elements compare as bfloat16 numbers, which are the upper halves of floats.
     *
     * @throws IllegalArgumentException unless the type is {@link ElementType#SHORT}
     */
    public Column asBFloat16() {
        return asHalves(Reading.BFLOAT16);
    }

    private Column asHalves(Reading format) {
        if (type != ElementType.SHORT) {
            throw new IllegalArgumentException("16-bit floats lie in a SHORT column, not in " + this);
        }
        return new Column(type, format, storage, offset, length);
    }

    /** Returns whether the elements compare as half-precision numbers. */
    public boolean isFloat16() {
        return reading == Reading.FLOAT16;
    }

    /** Returns whether the elements compare as bfloat16 numbers. */
    public boolean isBFloat16() {
        return reading == Reading.BFLOAT16;
    }

    /** Returns the type of the elements. */
    public ElementType type() {
        return type;
    }

    /** Returns the number of elements. */
    public long length() {
        return length;
    }

    /** Returns whether the elements compare as unsigned integers. */
    public boolean isUnsigned() {
        return reading == Reading.UNSIGNED;
    }

    /**
     * Returns whether only one thread may touch the elements, or some of them, as with a buffer from
     * {@code Arena.ofConfined()}. That thread can sort such a column like any other.
     */
    public boolean isConfined() {
        return storage.isConfined(offset, length);
    }

    /**
     * Returns one element's bits, zero-extended if the column is unsigned and sign-extended otherwise. For an integer
     * that is its value; for a float or double it is what {@link Double#doubleToRawLongBits} and its kin give.
     */
    public long getBits(long index) {
        long bits = storage.get(offset + Objects.checkIndex(index, length));
        return reading == Reading.UNSIGNED ? bits & (-1L >>> (Long.SIZE - type.bits())) : bits;
    }

    /** Sets one element to the low bits of {@code bits}. */
    public void setBits(long index, long bits) {
        storage.set(offset + Objects.checkIndex(index, length), bits);
    }

    /** Copies {@code count} bytes, starting at {@code index}, into an array. */
    public void readBits(long index, byte[] target, int targetOffset, int count) {
        checkBulk(Byte.BYTES, index, Arguments.notNull(target, "target").length, targetOffset, count);
        storage.read(offset + index, target, targetOffset, count);
    }

    /** Copies the bits of {@code count} 32-bit elements, starting at {@code index}, into an array. */
    public void readBits(long index, int[] target, int targetOffset, int count) {
        checkBulk(Integer.BYTES, index, Arguments.notNull(target, "target").length, targetOffset, count);
        storage.read(offset + index, target, targetOffset, count);
    }

    /** Copies the bits of {@code count} 64-bit elements, starting at {@code index}, into an array. */
    public void readBits(long index, long[] target, int targetOffset, int count) {
        checkBulk(Long.BYTES, index, Arguments.notNull(target, "target").length, targetOffset, count);
        storage.read(offset + index, target, targetOffset, count);
    }

    /** Sets {@code count} bytes, starting at {@code index}, from an array. */
    public void writeBits(long index, byte[] source, int sourceOffset, int count) {
        checkBulk(Byte.BYTES, index, Arguments.notNull(source, "source").length, sourceOffset, count);
        storage.write(offset + index, source, sourceOffset, count);
    }

    /** Sets the bits of {@code count} 32-bit elements, starting at {@code index}, from an array. */
    public void writeBits(long index, int[] source, int sourceOffset, int count) {
        checkBulk(Integer.BYTES, index, Arguments.notNull(source, "source").length, sourceOffset, count);
        storage.write(offset + index, source, sourceOffset, count);
    }

    /** Sets the bits of {@code count} 64-bit elements, starting at {@code index}, from an array. */
    public void writeBits(long index, long[] source, int sourceOffset, int count) {
        checkBulk(Long.BYTES, index, Arguments.notNull(source, "source").length, sourceOffset, count);
        storage.write(offset + index, source, sourceOffset, count);
    }

    private void checkBulk(int width, long index, int arrayLength, int arrayOffset, int count) {
        if (type.bytes() != width) {
            throw new IllegalArgumentException("the elements of " + this + " are not " + width + " bytes wide");
        }
        Objects.checkFromIndexSize(index, count, length);
        Objects.checkFromIndexSize(arrayOffset, count, arrayLength);
    }

    /**
     * Copies every element, bit for bit, to a column that shares no memory with this one.
     *
     * @throws IllegalArgumentException if the target is read-only, or differs in type or length
     */
    public void copyTo(Column target) {
        if (Arguments.notNull(target, "target").type != type || target.length != length) {
            throw new IllegalArgumentException(
                    "cannot copy " + this + " to " + target + ": type and length must match");
        }
        target.checkWritable("the target");
        if (length > 0) {
            storage.copyTo(offset, target.storage, target.offset, length);
        }
    }

    /**
     * Returns the elements in a new array.
     *
     * @throws IllegalArgumentException unless the type is {@link ElementType#BYTE} and an array can hold them
     */
    public byte[] toByteArray() {
        return (byte[]) toArray(ElementType.BYTE);
    }

    /**
     * Returns the elements in a new array.
     *
     * @throws IllegalArgumentException unless the type is {@link ElementType#SHORT} and an array can hold them
     */
    public short[] toShortArray() {
        return (short[]) toArray(ElementType.SHORT);
    }

    /**
     * Returns the elements in a new array.
     *
     * @throws IllegalArgumentException unless the type is {@link ElementType#CHAR} and an array can hold them
     */
    public char[] toCharArray() {
        return (char[]) toArray(ElementType.CHAR);
    }

    /**
     * Returns the elements in a new array.
     *
     * @throws IllegalArgumentException unless the type is {@link ElementType#INT} and an array can hold them
     */
    public int[] toIntArray() {
        return (int[]) toArray(ElementType.INT);
    }

    /**
     * Returns the elements in a new array.
     *
     * @throws IllegalArgumentException unless the type is {@link ElementType#LONG} and an array can hold them
     */
    public long[] toLongArray() {
        return (long[]) toArray(ElementType.LONG);
    }

    /**
     * Returns the elements in a new array.
     *
     * @throws IllegalArgumentException unless the type is {@link ElementType#FLOAT} and an array can hold them
     */
    public float[] toFloatArray() {
        return (float[]) toArray(ElementType.FLOAT);
    }

    /**
     * Returns the elements in a new array.
     *
     * @throws IllegalArgumentException unless the type is {@link ElementType#DOUBLE} and an array can hold them
     */
    public double[] toDoubleArray() {
        return (double[]) toArray(ElementType.DOUBLE);
    }

    private Object toArray(ElementType wanted) {
        if (wanted != type || length > Heap.MAX_ARRAY_LENGTH) {
            throw new IllegalArgumentException(this + " cannot become an array of " + wanted + "s");
        }
        Column copy = allocateArray(type, (int) length);
        copyTo(copy);
        return copy.array();
    }

    /** Returns whether the elements lie in one primitive array of their own type. */
    public boolean hasArray() {
        return storage instanceof ArrayStorage;
    }

    /**
     * Returns the array behind this column: an {@code int[]} for {@link ElementType#INT}, and so on.
     *
     * @throws UnsupportedOperationException unless {@link #hasArray()}
     */
    public Object array() {
        return arrayStorage().array();
    }

    /**
     * Returns the index in {@link #array()} of this column's first element.
     *
     * @throws UnsupportedOperationException unless {@link #hasArray()}
     */
    public int arrayOffset() {
        arrayStorage();
        return (int) offset;
    }

    private ArrayStorage arrayStorage() {
        if (storage instanceof ArrayStorage array) {
            return array;
        }
        throw new UnsupportedOperationException(this + " is not a view of one array");
    }

    /** Returns the non-empty contiguous pieces of this column, in order. */
    private List<Extent> extents() {
        List<Extent> extents = new ArrayList<>();
        storage.addExtents(offset, length, extents);
        return extents;
    }

    /** Returns the view whose accesses the guard repeats if they fail. */
    Column watchedBy(Guard guard) {
        if (hasArray()) {
            if (length > 0) {
                // The first access loads classes, which takes heap and stack.
                getBits(0);
            }
            return this;
        }
        List<Extent> pieces = extents();
        pieces.replaceAll(guard::watch);
        return join(type, reading, pieces);
    }

    Bytes bytes() {
        return new Bytes(this, extents());
    }

    /** Returns whether any element of the columns can be reached twice. */
    static boolean overlap(Column... columns) {
        List<Extent> pieces = new ArrayList<>();
        for (Column column : columns) {
            pieces.addAll(column.extents());
        }
        return Overlap.exists(pieces);
    }

    boolean isIn(Object array) {
        return extents().stream()
                .anyMatch(piece -> piece.storage() instanceof ArrayStorage held && held.array() == array);
    }

    private String elementName() {
        return isFloat16() || isBFloat16() ? reading.name() : (isUnsigned() ? "unsigned " : "") + type;
    }

    void checkWritable(String role) {
        if (storage.isReadOnly(offset, length)) {
            throw new IllegalArgumentException(role + " must be writable, but the buffer is read-only");
        }
    }

    @Override
    public String toString() {
        return elementName() + "[" + length + "]";
    }
}
