package io.hrs.cpu.internal.plan;

import io.hrs.cpu.internal.loops.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The sizes of one sort's buffers, fitted to a memory budget. Workers allocate exactly what this describes.
 *
 * @param fanOut the most buckets of a counting pass; 0 if one local sort does everything
 * @param blockLength elements per block, a power of two; 0 without counting passes
 * @param localLength the most keys of a local sort
 * @param spareLength the words that a local sort has to move them through; with twice its keys it can use vectors
 * @param digitBits the widest digit of a local sort
 */
public record Plan(
        SortKind kind, int threads, int fanOut, int blockLength, int localLength, int spareLength, int digitBits) {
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
    private static final int MIN_VECTOR_SPARE = 1 << 16;
    /** With less than this, a second thread's buffers are too small to be worth halving the first one's. */
    private static final int MIN_BYTES_PER_THREAD = 128 << 10;
    /** Fill counts, run positions, and the bucket bounds or tallies of several levels of recursion. */
    private static final int BYTES_PER_BUCKET = 128;

    /** Returns the plan that sorts up to {@code length} keys with one local sort. */
    public static Plan local(SortKind kind, int length) {
        int spareLength = Vectors.areEnabled() ? 2 * (length + Vectors.MAX_WINDOW_BYTES / kind.wordBytes()) : length;
        return new Plan(kind, 1, 0, 0, length, spareLength, Math.min(MAX_DIGIT_BITS, bitsFor(length)));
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
                Plan plan = new Plan(kind, 1, 0, 0, (int) length, (int) length, bits);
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
                Plan plan = new Plan(
                        kind, threads, fanOut, block, longestBucket(kind, localLength), localLength, digitBits);
                if (length / block < Integer.MAX_VALUE / 2 && plan.bytes(length) <= budget) {
                    return plan;
                }
            }
            fanOut /= 2;
            localLength /= 2;
        } while (fanOut >= MIN_FAN_OUT || localLength >= MIN_LOCAL_LENGTH);
        return threads == 1 ? null : fit(kind, length, threads / 2, budget, tuning);
    }

    /** Vectors need a spare of twice the bucket. Without it they are not used, which is better than tiny buckets. */
    private static int longestBucket(SortKind kind, int spareLength) {
        int window = Vectors.MAX_WINDOW_BYTES / kind.wordBytes();
        return Vectors.areEnabled() && spareLength >= MIN_VECTOR_SPARE ? spareLength / 2 - window : spareLength;
    }

    /** Returns the bits needed to number {@code count} things, and at least one. */
    public static int bitsFor(long count) {
        return Long.SIZE - Long.numberOfLeadingZeros(Math.max(1, count - 1));
    }

    /** Returns a plan with next to no buffers, which is all that a scan needs, and no more threads than are useful. */
    public Plan forScanning(long usefulThreads) {
        return new Plan(kind, (int) Math.max(1, Math.min(threads, usefulThreads)), 1, SHORT_BATCH, 0, 0, 0);
    }

    public boolean isForScanning() {
        return localLength == 0;
    }

    /** Returns whether a worker made for this plan would do for another of its kind, and behave alike. */
    public boolean serves(Plan other) {
        return fanOut == other.fanOut
                && blockLength == other.blockLength
                && digitBits == other.digitBits
                && (hasCountingPasses() ? localLength == other.localLength : localLength >= other.localLength)
                && spareLength >= other.spareLength;
    }

    boolean hasCountingPasses() {
        return fanOut > 0;
    }

    /**
     * The length of a column's main buffer, which holds either one block per bucket or the bucket of a local sort. With
     * counting passes it is a power of two.
     */
    public int bufferLength() {
        return Math.max(fanOut * blockLength, hasOwnSpare() ? localLength : spareLength);
    }

    public int batchLength() {
        if (fanOut * blockLength >= 32 * LONG_BATCH) {
            return LONG_BATCH;
        }
        return hasCountingPasses() || kind.indexed() ? Math.min(SHORT_BATCH, bufferLength()) : 0;
    }

    private boolean hasOwnSpare() {
        return kind.indexed() || !kind.direct();
    }

    /** Returns the values of the one digit that a local sort with vectors has: a power of two, or 0 without vectors. */
    public static int vectorDigitValues(int digitBits) {
        return Vectors.areEnabled() ? 2 << digitBits : 0;
    }

    /** Returns the room that the sorting network works in. */
    public static int windowBytes() {
        return Vectors.areEnabled() ? Vectors.WINDOWS_AT_ONCE * Vectors.MAX_WINDOW_BYTES : 0;
    }

    int sampleLength() {
        return 4 * fanOut;
    }

    public int slots(long length) {
        return hasCountingPasses() ? (int) (length / blockLength) : 0;
    }

    /** Returns the scratch of the workers alone. */
    public long workerBytes() {
        return bytes(0);
    }

    /** Returns the scratch that sorting {@code length} keys takes. */
    public long bytes(long length) {
        long columns = ((long) bufferLength() + batchLength() + blockLength) * kind.pairBytes();
        long words = (hasOwnSpare() ? spareLength : 0L) + (kind.indexed() ? localLength : 0);
        long counts = ((2L + STORED_HISTOGRAMS) << digitBits) + vectorDigitValues(digitBits);
        long localSort = words * kind.wordBytes() + counts * Integer.BYTES + windowBytes();
        long classifier = (long) batchLength() * (kind.keyBytes() + Integer.BYTES)
                + (long) sampleLength() * Long.BYTES
                + (long) MergedDigit.tableLength(sampleLength()) * Short.BYTES
                + (long) fanOut * BYTES_PER_BUCKET;
        return threads * (columns + localSort + classifier) + (long) slots(length) * BYTES_PER_SLOT;
    }
}
