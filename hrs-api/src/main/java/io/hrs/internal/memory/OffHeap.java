package io.hrs.internal.memory;

import io.hrs.ElementType;
import io.hrs.SortException;
import java.lang.reflect.InvocationTargetException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Memory that can be longer than a buffer, cut into buffers. */
public final class OffHeap {
    /** One buffer cannot reach 2 GiB. */
    private static final int PIECE_BYTES = 1 << 30;

    private static final List<String> SEGMENT_TYPES =
            List.of("java.lang.foreign.MemorySegment", "jdk.incubator.foreign.MemorySegment");

    private OffHeap() {}

    /** Returns the pieces of new memory, all zero. */
    public static List<Extent> allocate(ElementType type, long bytes) {
        List<Extent> pieces = new ArrayList<>();
        try {
            for (long left = bytes; left > 0; left -= PIECE_BYTES) {
                ByteBuffer piece = ByteBuffer.allocateDirect((int) Math.min(left, PIECE_BYTES));
                Storage storage = new BufferStorage(piece.order(ByteOrder.nativeOrder()), type, true);
                storage.addExtents(0, storage.length(), pieces);
            }
        } catch (OutOfMemoryError e) {
            throw new SortException(
                    "cannot allocate " + bytes + " bytes off the heap; raise -XX:MaxDirectMemorySize", e);
        }
        return pieces;
    }

    /** Returns the pieces of a {@code MemorySegment}. That type is newer than Java 17, so it is used by reflection. */
    public static List<Extent> piecesOf(Object segment, ElementType type, ByteOrder order) {
        Class<?> segments = segmentType(segment);
        List<Extent> pieces = new ArrayList<>();
        try {
            long bytes = (Long) segments.getMethod("byteSize").invoke(segment);
            if (bytes % type.bytes() != 0) {
                throw new IllegalArgumentException(
                        "the segment has " + bytes + " bytes, which is not a whole number of " + type + "s");
            }
            for (long at = 0; at < bytes; at += PIECE_BYTES) {
                Object slice = segments.getMethod("asSlice", long.class, long.class)
                        .invoke(segment, at, Math.min(bytes - at, PIECE_BYTES));
                ByteBuffer piece =
                        (ByteBuffer) segments.getMethod("asByteBuffer").invoke(slice);
                Storage storage = new BufferStorage(piece.order(order), type, false);
                storage.addExtents(0, storage.length(), pieces);
            }
        } catch (ReflectiveOperationException e) {
            Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
            throw new IllegalArgumentException(
                    "cannot view " + segment + " (" + cause + "); if it wraps an array, pass that to Column.of", cause);
        }
        return pieces;
    }

    private static Class<?> segmentType(Object segment) {
        for (Class<?> type = segment.getClass(); type != null; type = type.getSuperclass()) {
            for (Class<?> implemented : type.getInterfaces()) {
                if (SEGMENT_TYPES.contains(implemented.getName())) {
                    return implemented;
                }
            }
        }
        throw new IllegalArgumentException("the segment must be a MemorySegment, not a "
                + segment.getClass().getName());
    }
}
