package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.columns.ColumnAccess;
import io.hrs.cpu.internal.plan.Classifier;

/**
 * One worker's part in the first step of a {@link CountingPass}. Pairs collect in one block per bucket of the worker's buffers,
 * and each full block is written back over what has been read. No method allocates or fails halfway.
 */
public interface Distributor {
    /** Starts a pass, with every block empty. */
    void begin(Classifier classifier);

    /** Returns the most pairs that {@link #distribute} takes at once. */
    int stretchLength();

    /**
     * Adds pairs to their blocks, and returns how many. It stops early only when it has written {@code room} blocks.
     *
     * @param to where the full blocks go, one after the other
     * @param owners gets their buckets, from {@code firstSlot} on
     */
    int distribute(long from, int count, long to, int room, short[] owners, int firstSlot);

    /** Returns the number of blocks that the last {@link #distribute} wrote. */
    int blocksWritten();

    /** Returns the number of a bucket's pairs that are still in its block. */
    int buffered(int bucket);

    /** Moves the last {@code count} pairs of a bucket's block to the columns. Any worker may call it, with its own access. */
    void drain(int bucket, long to, int count, ColumnAccess[] writers);
}
