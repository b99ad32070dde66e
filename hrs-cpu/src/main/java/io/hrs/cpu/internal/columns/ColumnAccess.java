package io.hrs.cpu.internal.columns;

import io.hrs.Column;

/** Reads and writes one column in bulk for one worker, whatever its width. It has a buffer, and allocates nothing. */
public interface ColumnAccess {
    /** Turns to a column and resets {@link #bytesMoved()}. */
    void bind(Column column);

    /** Returns the bytes read from and written to the column. */
    long bytesMoved();

    /** Returns the buffer: an {@code int[]} or a {@code long[]}. */
    Object buffer();

    /** Makes a batch the loaded one. */
    void load(long from, int count);

    /** Puts each loaded element of {@code [from, to)} at its place in the buffer. */
    void placeLoaded(int from, int to, int[] places);

    /** Copies loaded elements, one after the other, to a place in the buffer. */
    void bufferLoaded(int from, int count, int place);

    /** Copies to the column from the buffer of {@code owner}, which is this or another worker's access to the column. */
    void copyOut(ColumnAccess owner, int offset, long to, int count);

    /** Copies within the column. The ranges may overlap. */
    void move(long from, long to, long count);

    /** Returns the bits of one element. */
    long get(long index);

    /** Copies up to a block out of the column. */
    void setAside(long from, int count);

    /** Copies what was set aside to the column. */
    void putBack(long to, int count);

    /** Swaps the first {@code count} elements of {@code [from, to)} with their mirror images. */
    void swapReversed(long from, long to, long count);

    /** Copies a bucket into the buffer. */
    void copyIn(long from, int count);

    /** Writes the copied bucket back in the order of the row numbers in the low bits of {@code rows}. */
    void gather(long to, int count, long[] rows, int rowMask);
}
