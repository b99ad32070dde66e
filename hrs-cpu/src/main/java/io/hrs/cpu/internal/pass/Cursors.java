package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.plan.Plan;

/**
 * For each bucket, where its next element goes in the block buffers. A cursor holds that index in its low bits, and above
 * them a count that reaches the sign bit before the block's last element. One addition thus both advances it and says
 * when to stop.
 */
final class Cursors {
    private static final int INDEX_BITS = Plan.MAX_BUFFER_BITS;
    private static final int MAX_RUN = 1 << (Integer.SIZE - 1 - INDEX_BITS);

    /** Adding this to a cursor that is not negative moves it past one element. */
    static final int STEP = (1 << INDEX_BITS) + 1;

    final int[] packed;
    private final int blockLength;

    Cursors(int fanOut, int blockLength) {
        packed = new int[fanOut];
        this.blockLength = blockLength;
    }

    int blockStart(int bucket) {
        return bucket * blockLength;
    }

    /** Returns the number of elements in a bucket's block. */
    int held(int bucket) {
        return (packed[bucket] & ((1 << INDEX_BITS) - 1)) - blockStart(bucket);
    }

    /** Takes a number less than the block's length. */
    void setHeld(int bucket, int held) {
        int run = Math.min(MAX_RUN, blockLength - 1 - held);
        packed[bucket] = ((MAX_RUN - run) << INDEX_BITS) | (blockStart(bucket) + held);
    }
}
