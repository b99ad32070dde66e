package io.hrs.internal.memory;

import io.hrs.Column;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a column of bytes a word at a time. Threads can share it. */
public final class Bytes {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private final Column column;
    private final long length;
    private final byte @Nullable [] array;
    private final @Nullable ByteBuffer buffer;
    private final int offset;

    /** Takes a BYTE column and its pieces. */
    public Bytes(Column column, List<Extent> pieces) {
        this.column = column;
        length = column.length();
        Extent only = pieces.size() == 1 ? pieces.get(0) : null;
        ByteBuffer bytes = only != null && only.storage() instanceof BufferStorage storage ? storage.bytes() : null;
        array = column.hasArray() ? (byte[]) column.array() : null;
        buffer = bytes == null ? null : bytes.duplicate().order(ByteOrder.BIG_ENDIAN);
        offset = only == null ? 0 : only.offset();
    }

    public Column column() {
        return column;
    }

    /** Returns one byte, unsigned. */
    public int get(long at) {
        if (array != null) {
            return array[offset + (int) at] & 0xFF;
        }
        return (buffer != null ? buffer.get(offset + (int) at) : (int) column.getBits(at)) & 0xFF;
    }

    /** Returns up to eight bytes with the first one highest, padded with zeros. A count below one gives zero. */
    public long word(long at, long count) {
        if (at <= length - Long.BYTES && (array != null || buffer != null)) {
            long word = array != null
                    ? (long) WORDS.get(array, offset + (int) at)
                    : Objects.requireNonNull(buffer).getLong(offset + (int) at);
            int bits = (int) Math.max(0, Math.min(count, Long.BYTES)) * Byte.SIZE;
            return word & ~(-1L >>> (bits / 2) >>> (bits / 2));
        }
        long word = 0;
        for (int i = 0; i < Long.BYTES; i++) {
            word = word << Byte.SIZE | (i < count ? get(at + i) : 0);
        }
        return word;
    }

    /** Returns the index of the first byte in which two ranges of one length differ, or else that length. */
    public int mismatch(long a, long b, int count) {
        if (array != null) {
            int from = offset + (int) a;
            int other = offset + (int) b;
            int index = Arrays.mismatch(array, from, from + count, array, other, other + count);
            return index < 0 ? count : index;
        }
        for (long done = 0; done < count; done += Long.BYTES) {
            long difference = word(a + done, count - done) ^ word(b + done, count - done);
            if (difference != 0) {
                return (int) done + Long.numberOfLeadingZeros(difference) / Byte.SIZE;
            }
        }
        return count;
    }
}
