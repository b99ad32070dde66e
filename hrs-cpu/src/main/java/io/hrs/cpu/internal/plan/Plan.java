package io.hrs.cpu.internal.plan;

import org.jspecify.annotations.Nullable;

/**
 * The sizes of one sort's buffers, fitted to a memory budget. Workers allocate exactly what this describes.
 *
 * @param fanOut the most buckets of a counting pass; 0 if one local sort does everything
 * @param blockLength elements per block, a power of two; 0 without counting passes
 * @param localLength the most keys of a local sort
 * @param digitBits the widest digit of a local sort
 */
public record Plan(SortKind kind, int threads, int fanOut, int blockLength, int localLength, int digitBits) {
    /** The bits of an index into a worker's blocks. */
    public static final int MAX_BUFFER_BITS = 21;
    /** The histograms of the widest digit that a local sort can store, beside the one it works on. */
    public static final int STORED_HISTOGRAMS = 3;

    /** A slot's bucket and its source. */
    private static final int BYTES_PER_SLOT = Short.BYTES + Integer.BYTES;
    /** Two histograms of this many bits still leave room for keys in a 32 KiB L1 cache. */
    private static final int MAX_DIGIT_BITS = 11;
    /** A local sort that only fits its budget with a digit narrower than this loses to a counting pass. */
    private static final int MIN_USEFUL_DIGIT_BITS = 8;
    /** Keys routed at a time, where the buffers are large anyway: with their places they stay in L1. */
    private static final int LONG_BATCH = 2048;

    private static final int SHORT_BATCH = 512;
    /** A pivot needs a bucket, and so do the keys on either side of it. */
    private static final int MIN_FAN_OUT = 4;

    private static final int MIN_LOCAL_LENGTH = 32;

    /** With less than this, a second thread's buffers are too small to be worth halving the first one's. */
    private static final int MIN_BYTES_PER_THREAD = 128 << 10;
    /** Fill counts, run positions, and the bucket bounds or tallies of several levels of recursion. */
    private static final int BYTES_PER_BUCKET = 128;

    /** The keys of a bucket for which a native local sort gets tiles, and the room that it needs for each. */
    private static final int TILED_BYTES = 256 << 10;

    private static final double TILE_SLOTS_PER_KEY = 3.2;
    /** The kernels' padding, a batch or the ends of segments, and the spare columns of their tiles. */
    private static final int NATIVE_FIXED_BYTES = 24 << 10;

    private static final int ENTRIES_PER_SAMPLE = 32;
    /** This many cut each power of two of a double in 16. */
    static final int MAX_TABLE_LENGTH = 1 << 16;

    private static final int FINE_TABLE_LENGTH = 1 << 18;
    /** The hash table of a tally. */
    private static final int TALLY_LENGTH = 1 << 16;

    /** Returns the plan that sorts up to {@code length} keys with one local sort. */
    public static Plan local(SortKind kind, int length) {
        return new Plan(kind, 1, 0, 0, length, Math.min(MAX_DIGIT_BITS, bitsFor(length)));
    }

    /** Returns the fastest plan within {@code budget} bytes, or null if there is none. */
    public static @Nullable Plan fit(SortKind kind, long length, int maxThreads, long budget, Tuning tuning) {
        int threads = (int) Math.max(
                1, Math.min(maxThreads, Math.min(length / tuning.keysPerThread(kind), budget / MIN_BYTES_PER_THREAD)));
        int localLength = tuning.localBytes() / kind.wordBytes();
        if (threads == 1 && length <= localLength) {
            Plan widest = local(kind, (int) length);
            if (widest.bytes(length) <= budget) {
                return widest;
            }
            for (int bits = widest.digitBits; bits >= Math.min(widest.digitBits, MIN_USEFUL_DIGIT_BITS); bits--) {
                Plan plan = new Plan(kind, 1, 0, 0, (int) length, bits);
                if (plan.bytes(length) <= budget) {
                    return plan;
                }
            }
        }
        // Keys left in part-filled blocks are moved twice, and each thread has its own, so they must be a small share.
        long buffered = Long.highestOneBit(threads == 1 ? length / 2 : length / threads / 8);
        int longestBlock = tuning.blockBytes() / kind.keyBytes();
        int blockLength =
                (int) Math.max(Math.max(2, longestBlock / 8), Math.min(longestBlock, buffered / tuning.fanOut()));
        int fanOut = (int) Math.min(tuning.fanOut(), buffered / blockLength);
        localLength = (int) Math.min(localLength, buffered);
        do {
            fanOut = Math.max(MIN_FAN_OUT, fanOut);
            localLength = Math.max(MIN_LOCAL_LENGTH, localLength);
            int digitBits = Math.min(MAX_DIGIT_BITS, bitsFor(localLength) - 2);
            // Longer blocks cost more buffer but less table, which wins when the input dwarfs the budget.
            for (int block = blockLength; block <= (1 << MAX_BUFFER_BITS) / fanOut; block *= 2) {
                Plan plan = new Plan(kind, threads, fanOut, block, localLength, digitBits);
                if (length / block < Integer.MAX_VALUE / 2 && plan.bytes(length) <= budget) {
                    return plan;
                }
            }
            fanOut /= 2;
            localLength /= 2;
        } while (fanOut >= MIN_FAN_OUT || localLength >= MIN_LOCAL_LENGTH);
        return threads == 1 ? null : fit(kind, length, threads / 2, budget, tuning);
    }

    /** Returns the bits needed to number {@code count} things, and at least one. */
    public static int bitsFor(long count) {
        return Long.SIZE - Long.numberOfLeadingZeros(Math.max(1, count - 1));
    }

    /** Returns a plan with next to no buffers, which is all that a scan needs, and no more threads than are useful. */
    public Plan forScanning(long usefulThreads) {
        return new Plan(kind.inJava(), (int) Math.max(1, Math.min(threads, usefulThreads)), 1, SHORT_BATCH, 0, 0);
    }

    public boolean isForScanning() {
        return localLength == 0;
    }

    /** Returns whether a worker made for this plan would do for another of its kind, and behave alike. */
    public boolean serves(Plan other) {
        return fanOut == other.fanOut
                && blockLength == other.blockLength
                && digitBits == other.digitBits
                && (hasCountingPasses() ? localLength == other.localLength : localLength >= other.localLength);
    }

    boolean hasCountingPasses() {
        return fanOut > 0;
    }

    /**
     * The length of a column's main buffer, which holds either one block per bucket or the bucket of a local sort. With
     * counting passes it is a power of two. Kernels have those buffers in their own memory if the columns are arrays.
     */
    public int bufferLength() {
        if (kind.hasNativePass()) {
            return kind.indexed() ? 0 : Math.min(fanOut * blockLength, TALLY_LENGTH);
        }
        return Math.max(fanOut * blockLength, localLength);
    }

    public int batchLength() {
        if (fanOut * blockLength >= 32 * LONG_BATCH) {
            return LONG_BATCH;
        }
        return hasCountingPasses() || kind.indexed()
                ? Math.min(SHORT_BATCH, kind.hasNativePass() ? fanOut * blockLength : bufferLength())
                : 0;
    }

    private boolean hasOwnSpare() {
        return kind.indexed() || !kind.direct();
    }

    int sampleLength() {
        return 4 * fanOut;
    }

    /** Returns the sub-buckets of a {@link MergedDigit}. */
    int tableLength() {
        // The kernels' shorter buckets need a finer table, which only a long input repays.
        boolean isFine =
                kind.hasNativePass() && kind.keyBytes() == Long.BYTES && fanOut * blockLength >= FINE_TABLE_LENGTH;
        return isFine
                ? FINE_TABLE_LENGTH
                : Math.min(MAX_TABLE_LENGTH, ENTRIES_PER_SAMPLE * Integer.highestOneBit(sampleLength()));
    }

    public int slots(long length) {
        return hasCountingPasses() ? (int) (length / blockLength) : 0;
    }

    /** Returns the memory outside the heap that one worker's kernels divide: for a local sort, or else for a pass. */
    public long nativeBytes() {
        long bucket = (long) localLength * kind.wordBytes();
        long local = (kind.indexed() ? 3 : 2) * bucket
                + localLength / 2L * Integer.BYTES
                + (long) (TILE_SLOTS_PER_KEY * (double) Math.min(bucket, TILED_BYTES));
        long pass =
                fanOut * ((long) blockLength * kind.pairBytes() + Integer.BYTES) + (long) tableLength() * Short.BYTES;
        return NATIVE_FIXED_BYTES + Math.max(local, kind.hasNativePass() ? pass : 0);
    }

    /** Returns the scratch of the workers alone. */
    public long workerBytes() {
        return bytes(0);
    }

    /** Returns the scratch that sorting {@code length} keys takes. */
    public long bytes(long length) {
        long columns = ((long) bufferLength() + batchLength() + blockLength) * kind.pairBytes();
        long words = (hasOwnSpare() ? localLength : 0L) + (kind.indexed() ? localLength : 0);
        long counts = (2L + STORED_HISTOGRAMS) << digitBits;
        long localSort = kind.hasNativeLocalSort() ? nativeBytes() : words * kind.wordBytes() + counts * Integer.BYTES;
        long classifier = (long) batchLength() * (kind.keyBytes() + Integer.BYTES)
                + (long) sampleLength() * Long.BYTES
                + (long) tableLength() * Short.BYTES
                + (long) fanOut * BYTES_PER_BUCKET;
        return threads * (columns + localSort + classifier) + (long) slots(length) * BYTES_PER_SLOT;
    }
}
