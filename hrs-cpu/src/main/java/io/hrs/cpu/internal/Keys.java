package io.hrs.cpu.internal;

import io.hrs.spi.KeyOrder;

/**
 * One worker's view of the keys' order, whatever their width. A key's code is a signed number that orders it; the column
 * itself always holds the keys' own bits.
 */
interface Keys {
    Lane lane();

    Tally tally();

    void setOrder(KeyOrder order, boolean stable);

    /** Lets go of loaded codes, which may be the caller's array. */
    void forgetLoaded();

    long codeAt(long index);

    /** Returns the most keys that {@link #isMonotone} takes. */
    int scanLength();

    /** Returns whether the codes of a batch never fall, or never rise if {@code reversed}. */
    boolean isMonotone(long from, int count, boolean reversed);

    /** Returns the first index from {@code from} on whose key does, or does not, tie with the next; else {@code to - 1}. */
    long findNeighbours(long from, long to, boolean tied);

    /** Finds the codes of the keys that the lane has loaded, and returns whether they can differ from the keys. */
    boolean encodeLoaded(int count);

    /** Turns part of the lane's buffer from codes back to keys. */
    void decodeBuffered(int offset, int count);

    long codeOfLoaded(int index);

    /**
     * Adds the loaded codes from {@code from} on to their buckets' blocks in the lane's buffer. It stops before a code that
     * is beyond the classifier's range or whose cursor says so, and returns that code's index, or else {@code to}.
     */
    int routeLoaded(Classifier classifier, int from, int to);

    /** Puts one loaded code in the lane's buffer. */
    void placeCode(int index, int place);

    /** Sorts a bucket whose keys can be rebuilt from their codes. */
    void localSort(long from, int count);

    /** Returns the codes of the bucket that the lane has copied in: its buffer if they are there, or else {@code room}. */
    long[] encodeCopied(long[] room, int count);

    /** Returns the code of one key of the bucket that the lane has copied in. */
    long codeOfCopied(int row);
}
