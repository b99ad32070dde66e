package io.hrs.cpu.internal.pass;

/**
 * One entry for each slot, the block-sized places of the columns. A pass over {@code [from, to)} uses the entries from
 * {@code from / blockLength} on, so passes over different buckets never share one.
 */
public final class BlockTable {
    static final int NO_SOURCE = -1;

    /** The bucket of the block that distribution wrote to each slot. */
    final short[] buckets;
    /** The slot whose block has yet to move to each slot. */
    final int[] sources;

    public BlockTable(int slots) {
        buckets = new short[slots];
        sources = new int[slots];
    }
}
