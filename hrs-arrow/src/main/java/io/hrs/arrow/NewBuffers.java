package io.hrs.arrow;

import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;

/**
 * The buffers of one vector while they are filled, added in the order of its layout. A vector that loads them takes references of
 * its own, so closing is right both after success and after failure.
 */
final class NewBuffers implements AutoCloseable {
    private final BufferAllocator allocator;
    private final List<ArrowBuf> buffers = new ArrayList<>();

    NewBuffers(BufferAllocator allocator) {
        this.allocator = allocator;
    }

    int size() {
        return buffers.size();
    }

    /** Adds a buffer, all of whose bytes the caller must write. */
    ArrowBuf add(long bytes) {
        ArrowBuf buffer = allocator.buffer(bytes);
        buffers.add(buffer);
        // Arrow counts what the allocator rounded up as room for more values, which must read as null.
        buffer.setZero(bytes, buffer.capacity() - bytes);
        return buffer.writerIndex(bytes);
    }

    Integers addIntegers(long count, int width) {
        return new Integers(add(count * width), width);
    }

    ArrowBuf addBitmap(int bits) {
        return add((bits + 7L) / Byte.SIZE);
    }

    /** Adds a bitmap of ones. */
    void addFullBitmap(int bits) {
        ArrowBuf bitmap = addBitmap(bits);
        long wholeBytes = bits / Byte.SIZE;
        bitmap.setOne(0L, wholeBytes);
        if (bits % Byte.SIZE != 0) {
            bitmap.setByte(wholeBytes, (1 << (bits % Byte.SIZE)) - 1);
        }
    }

    /** Sets the vector's buffers and length. Unlike {@code setValueCount}, this leaves its children alone. */
    void loadInto(FieldVector vector, int length) {
        // Arrow consults the null count only to make up a missing validity bitmap, and none is missing.
        vector.loadFieldBuffers(new ArrowFieldNode(length, 0), buffers);
    }

    @Override
    public void close() {
        buffers.forEach(ArrowBuf::close);
    }
}
