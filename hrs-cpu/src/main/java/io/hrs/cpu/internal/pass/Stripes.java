package io.hrs.cpu.internal.pass;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Shares the slots of a counting pass among workers. The slots are cut into chunks, and a stripe is the chunks that one
 * worker reads, and then overwrites, in ascending order. Stripe {@code i} starts with chunk {@code i}; any further chunks
 * go to whoever asks first, so a slow core holds nobody up.
 */
final class Stripes {
    static final int NONE = -1;

    private final long from;
    private final long to;
    private final int blockLength;
    private final int firstSlot;
    private final int slotCount;
    /** For each chunk, the next one of its stripe. */
    private final int[] successors;
    /** For each chunk, its first slot that is still empty. An AtomicIntegerArray would allocate when first used. */
    private final AtomicInteger[] firstEmpty;
    /** For each stripe, the chunk that it is overwriting. */
    private final int[] writing;

    private final AtomicInteger unclaimed;

    Stripes(long from, long to, int blockLength, int count, int chunksPerStripe) {
        this.from = from;
        this.to = to;
        this.blockLength = blockLength;
        firstSlot = (int) (from / blockLength);
        slotCount = (int) ((to - from) / blockLength);
        successors = new int[count * chunksPerStripe];
        Arrays.fill(successors, NONE);
        firstEmpty = new AtomicInteger[successors.length];
        for (int chunk = 0; chunk < successors.length; chunk++) {
            firstEmpty[chunk] = new AtomicInteger(firstSlot(chunk));
        }
        writing = new int[count];
        for (int stripe = 0; stripe < count; stripe++) {
            writing[stripe] = stripe;
        }
        unclaimed = new AtomicInteger(count);
    }

    int count() {
        return writing.length;
    }

    int chunks() {
        return successors.length;
    }

    /** For {@link #chunks()}, returns the slot after the last. */
    int firstSlot(int chunk) {
        return firstSlot + (int) ((long) slotCount * chunk / chunks());
    }

    long position(int slot) {
        return from + (long) (slot - firstSlot) * blockLength;
    }

    int slotAt(long position) {
        return firstSlot + (int) ((position - from) / blockLength);
    }

    /** Returns where a chunk's pairs end. The last chunk also has those that do not fill a slot. */
    long end(int chunk) {
        return chunk == chunks() - 1 ? to : position(firstSlot(chunk + 1));
    }

    /** Extends the stripe whose last chunk this is, and returns the new chunk, or {@link #NONE}. */
    int claimAfter(int chunk) {
        int claimed = unclaimed.getAndIncrement();
        successors[chunk] = claimed < chunks() ? claimed : NONE;
        return successors[chunk];
    }

    int successor(int chunk) {
        return successors[chunk];
    }

    /** Returns a stripe's first empty slot. */
    int nextEmpty(int stripe) {
        int chunk = writing[stripe];
        while (firstEmptySlot(chunk) == firstSlot(chunk + 1) && successors[chunk] != NONE) {
            chunk = successors[chunk];
        }
        writing[stripe] = chunk;
        return firstEmptySlot(chunk);
    }

    /** Returns how many empty slots lie together from there on. */
    int room(int stripe) {
        return firstSlot(writing[stripe] + 1) - firstEmptySlot(writing[stripe]);
    }

    /** Counts that many of them as filled. */
    void fill(int stripe, int slots) {
        firstEmpty[writing[stripe]].getAndAdd(slots);
    }

    int firstEmptySlot(int chunk) {
        return firstEmpty[chunk].get();
    }

    /** Hands out each empty slot of a chunk once, to any thread, and then {@link #NONE}. */
    int takeEmptySlot(int chunk) {
        int slot = firstEmpty[chunk].getAndIncrement();
        return slot < firstSlot(chunk + 1) ? slot : NONE;
    }
}
