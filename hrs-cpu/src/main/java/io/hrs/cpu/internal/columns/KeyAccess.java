package io.hrs.cpu.internal.columns;

import io.hrs.cpu.internal.plan.Sampler;
import io.hrs.spi.KeyOrder;

/**
 * One worker's view of the keys' order, whatever their width. A key's code is a signed number that orders it; the column
 * itself always holds the keys' own bits.
 */
public interface KeyAccess extends Sampler.Codes {
    ColumnAccess column();

    void setOrder(KeyOrder order, boolean stable);

    /** Returns the most keys that {@link #isMonotone} takes. */
    int scanLength();

    /** Returns whether the codes of a batch never fall, or never rise if {@code reversed}. */
    boolean isMonotone(long from, int count, boolean reversed);

    /** Returns the first index from {@code from} on whose key does, or does not, tie with the next; else {@code to - 1}. */
    long findNeighbours(long from, long to, boolean tied);

    /** Finds the codes of the keys that were loaded, and returns whether they can differ from the keys. */
    boolean encodeLoaded(int count);

    /** Turns part of the buffer from codes back to keys. */
    void decodeBuffered(int offset, int count);

    long codeOfLoaded(int index);

    /** Returns whether the first {@code count} loaded codes never fall, or never rise if {@code reversed}. */
    boolean isLoadedMonotone(int count, boolean reversed);

    /** Copies loaded codes, one after the other, to a place in the buffer. */
    void bufferCodes(int from, int count, int place);

    /** Returns the codes of the bucket that was copied in: the buffer if they are there, or else {@code room}. */
    long[] encodeCopied(long[] room, int count);

    /** Returns the code of one key of the bucket that was copied in. */
    long codeOfCopied(int row);
}
