package io.hrs.cpu.internal;

import org.jspecify.annotations.Nullable;

/**
 * The sizes of one sort's buffers, fitted to a memory budget. Workers allocate exactly what this describes.
 *
 * @param fanOut the most buckets of a counting pass; 0 if one local sort does everything
 * @param blockLength elements per block, a power of two; 0 without counting passes
 * @param localLength the most keys of a local sort
 * @param digitBits the widest digit of a local sort
 */
record Plan(Shape shape, int threads, int fanOut, int blockLength, int localLength, int digitBits) {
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

    /** Returns the plan that sorts up to {@code length} keys with one local sort. */
    static Plan local(Shape shape, int length) {
        return new Plan(shape, 1, 0, 0, length, Math.min(MAX_DIGIT_BITS, bitsFor(length)));
    }

    /** Returns the fastest plan within {@code budget} bytes, or null if there is none. */
    static @Nullable Plan fit(Shape shape, long length, int maxThreads, long budget, Tuning tuning) {
        int threads = (int) Math.max(
                1, Math.min(maxThreads, Math.min(length / tuning.keysPerThread(shape), budget / MIN_BYTES_PER_THREAD)));
        int localLength = tuning.localBytes() / (shape.indexed() ? Long.BYTES : shape.keyBytes());
        if (threads == 1 && length <= localLength) {
            Plan widest = local(shape, (int) length);
            for (int bits = widest.digitBits; bits >= Math.min(widest.digitBits, MIN_USEFUL_DIGIT_BITS); bits--) {
                Plan plan = new Plan(shape, 1, 0, 0, (int) length, bits);
                if (plan.bytes(length) <= budget) {
                    return plan;
                }
            }
        }
        // Keys left in part-filled blocks are placed by one thread, so with more they must be a small share of all.
        long buffered = Long.highestOneBit(threads == 1 ? length / 2 : length / threads / 8);
        int longestBlock = tuning.blockBytes() / shape.keyBytes();
        int blockLength =
                (int) Math.max(Math.max(2, longestBlock / 8), Math.min(longestBlock, buffered / tuning.fanOut()));
        int fanOut = (int) Math.min(tuning.fanOut(), buffered / blockLength);
        localLength = (int) Math.min(localLength, buffered);
        do {
            fanOut = Math.max(MIN_FAN_OUT, fanOut);
            localLength = Math.max(MIN_LOCAL_LENGTH, localLength);
            int digitBits = Math.min(MAX_DIGIT_BITS, bitsFor(localLength) - 2);
            // Longer blocks cost more buffer but less table, which wins when the input dwarfs the budget.
            for (int block = blockLength; block <= Cursors.MAX_BUFFER_LENGTH / fanOut; block *= 2) {
                Plan plan = new Plan(shape, threads, fanOut, block, localLength, digitBits);
                if (length / block < Integer.MAX_VALUE / 2 && plan.bytes(length) <= budget) {
                    return plan;
                }
            }
            fanOut /= 2;
            localLength /= 2;
        } while (fanOut >= MIN_FAN_OUT || localLength >= MIN_LOCAL_LENGTH);
        return threads == 1 ? null : fit(shape, length, threads / 2, budget, tuning);
    }

    /** Returns the bits needed to number {@code count} things, and at least one. */
    static int bitsFor(long count) {
        return Long.SIZE - Long.numberOfLeadingZeros(Math.max(1, count - 1));
    }

    /** Returns a plan with next to no buffers, which is all that a scan needs, and no more threads than are useful. */
    Plan forScanning(long usefulThreads) {
        return new Plan(shape, (int) Math.max(1, Math.min(threads, usefulThreads)), 1, SHORT_BATCH, 0, 0);
    }

    boolean isForScanning() {
        return localLength == 0;
    }

    /** Returns whether a worker made for this plan would do for another of its shape, and behave alike. */
    boolean serves(Plan other) {
        return fanOut == other.fanOut
                && blockLength == other.blockLength
                && digitBits == other.digitBits
                && (hasCountingPasses() ? localLength == other.localLength : localLength >= other.localLength);
    }

    boolean hasCountingPasses() {
        return fanOut > 0;
    }

    /**
     * The length of a lane's main buffer, which holds either one block per bucket or the bucket of a local sort. With
     * counting passes it is a power of two.
     */
    int bufferLength() {
        return Math.max(fanOut * blockLength, localLength);
    }

    int batchLength() {
        if (fanOut * blockLength >= 32 * LONG_BATCH) {
            return LONG_BATCH;
        }
        return hasCountingPasses() || shape.indexed() ? Math.min(SHORT_BATCH, bufferLength()) : 0;
    }

    /** Direct keys are sorted where they lie, so the lane's buffer is free to be their second copy. */
    int secondCopyLength() {
        return shape.indexed() || shape.direct() ? 0 : localLength;
    }

    int sampleLength() {
        return 4 * fanOut;
    }

    int slots(long length) {
        return hasCountingPasses() ? (int) (length / blockLength) : 0;
    }

    /** Returns the scratch of the workers alone. */
    long workerBytes() {
        return bytes(0);
    }

    /** Returns the scratch that sorting {@code length} keys takes. */
    long bytes(long length) {
        long lanes = ((long) bufferLength() + batchLength() + blockLength) * shape.pairBytes();
        long localSort = (long) secondCopyLength() * shape.keyBytes()
                + (shape.indexed() ? 2L * localLength * Long.BYTES : 0)
                + Histograms.bytes(digitBits);
        long classifier = (long) batchLength() * (shape.keyBytes() + Integer.BYTES)
                + (long) sampleLength() * Long.BYTES
                + (hasCountingPasses() ? (long) Curve.cellsFor(sampleLength()) * Short.BYTES : 0)
                + (long) fanOut * BYTES_PER_BUCKET;
        return threads * (lanes + localSort + classifier) + (long) slots(length) * BlockTable.BYTES_PER_SLOT;
    }
}
