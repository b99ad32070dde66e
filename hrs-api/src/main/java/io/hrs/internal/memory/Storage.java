package io.hrs.internal.memory;

import java.util.List;

/**
 * The memory behind a column. Indexes count elements and are already checked. Reads, writes and copies allocate nothing,
 * so a full heap cannot stop a backend halfway through moving keys.
 */
public sealed interface Storage permits FlatStorage, JoinedStorage {
    long length();

    /** Returns whether any element of a range is read-only. */
    boolean isReadOnly(long index, long count);

    /** Returns whether any element of a range may be touched by only one thread. */
    boolean isConfined(long index, long count);

    /** Returns an element's bits, sign-extended. */
    long get(long index);

    void set(long index, long bits);

    /** Copies bits to {@code words}, which is the {@code byte[]}, {@code int[]} or {@code long[]} as wide as the elements. */
    void read(long index, Object words, int offset, int count);

    /** Copies bits from {@code words}, which is the {@code byte[]}, {@code int[]} or {@code long[]} as wide as the elements. */
    void write(long index, Object words, int offset, int count);

    /** Copies elements, bit for bit, to other memory of the same type. */
    void copyTo(long index, Storage target, long targetIndex, long count);

    /** Appends the non-empty contiguous pieces of a range. */
    void addExtents(long index, long count, List<Extent> extents);
}
