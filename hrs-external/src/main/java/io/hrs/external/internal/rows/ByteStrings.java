package io.hrs.external.internal.rows;

import io.hrs.internal.memory.Heap;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Strings of bytes that lie end to end in one array. The last one is open, and grows until it is ended. */
public final class ByteStrings {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private byte[] bytes;

    /** Where each string begins, and then where the open one does. */
    private int[] offsets;

    private int count;
    private int length;
    private int longest;

    public ByteStrings(int strings, int totalBytes) {
        bytes = new byte[totalBytes];
        offsets = new int[strings + 1];
    }

    ByteStrings(byte[] bytes, int[] offsets) {
        this.bytes = bytes;
        this.offsets = offsets;
        count = offsets.length - 1;
        length = offsets[count];
    }

    public byte[] bytes() {
        return bytes;
    }

    int[] offsets() {
        return offsets;
    }

    public int count() {
        return count;
    }

    /** Takes up to {@link #count()}, which gives the end of the last string. */
    public int start(int index) {
        return offsets[index];
    }

    public boolean isOpenEmpty() {
        return length == offsets[count];
    }

    long footprint() {
        return bytes.length + (long) offsets.length * Integer.BYTES;
    }

    /** Makes the open string longer, and returns where in {@link #bytes()} the new part begins. */
    public int extend(int more) {
        if (more > bytes.length - length) {
            if (more > Heap.MAX_ARRAY_LENGTH - length) {
                throw new IllegalArgumentException("a batch holds less than 2 GiB; start another");
            }
            bytes = Arrays.copyOf(bytes, (int) Math.min(Heap.MAX_ARRAY_LENGTH, Math.max(length + more, 2L * length)));
        }
        length += more;
        return length - more;
    }

    public void append(byte[] source, int from, int to) {
        int at = extend(to - from);
        System.arraycopy(source, from, bytes, at, to - from);
    }

    public void appendWord(long word) {
        int at = extend(Long.BYTES);
        WORDS.set(bytes, at, word);
    }

    public void end() {
        if (++count == offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * count);
        }
        longest = Math.max(longest, length - offsets[count - 1]);
        offsets[count] = length;
    }

    /** Returns the length of the longest string that {@link #end} has ended. */
    int longest() {
        return longest;
    }

    void add(ByteStrings source, int index) {
        append(source.bytes, source.offsets[index], source.offsets[index + 1]);
        end();
    }

    /** Gives back unused room, if there is much. */
    void trim() {
        bytes = bytes.length - length > length / 4 ? Arrays.copyOf(bytes, length) : bytes;
        offsets = offsets.length > count + 1 + count / 4 ? Arrays.copyOf(offsets, count + 1) : offsets;
    }

    /** Returns a string's first eight bytes, padded with zeros, as a signed number in their order. */
    long prefix(int index) {
        int from = offsets[index];
        int size = offsets[index + 1] - from;
        long word = 0;
        if (size >= Long.BYTES) {
            word = (long) WORDS.get(bytes, from);
        } else {
            for (int i = 0; i < size; i++) {
                word |= (bytes[from + i] & 0xFFL) << (Long.SIZE - Byte.SIZE * (i + 1));
            }
        }
        return word ^ Long.MIN_VALUE;
    }

    public int compare(int index, ByteStrings other, int otherIndex) {
        return Arrays.compareUnsigned(
                bytes,
                offsets[index],
                offsets[index + 1],
                other.bytes,
                other.offsets[otherIndex],
                other.offsets[otherIndex + 1]);
    }
}
