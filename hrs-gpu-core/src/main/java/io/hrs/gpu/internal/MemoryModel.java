package io.hrs.gpu.internal;

import java.util.Arrays;

/**
 * The paper's analytical model (4.5): bounds on the work lists, and from them the size of every allocation. No size
 * shrinks as the count grows, so memory made for one count serves every smaller one.
 *
 * @param tuning the widths and thresholds
 * @param count the number of keys
 * @param stable whether ties keep their order, which takes two more tables
 * @param segments the number of segments; 0 unless the sort is segmented
 */
public record MemoryModel(Tuning tuning, long count, boolean stable, long segments) {
    /** Offsets and counters on the device have 32 bits, of which the top one is a flag. */
    public static final long MAX_COUNT = Integer.MAX_VALUE;

    /** Sizes that the kernels define, in {@code buckets.h} and {@code block_order.h}. */
    static final int BUCKET_BYTES = 8 * Integer.BYTES;

    static final int LOCAL_SORT_BYTES = 2 * Integer.BYTES;
    static final int BLOCKS_PER_GROUP = 128;

    /** The bookkeeping of a sort; each is one buffer. */
    public enum Table {
        /** M2. */
        BUCKET_HISTOGRAMS,
        /** M3, with 16-bit counters, which a key block cannot overflow. */
        BLOCK_HISTOGRAMS,
        /** M4, first part: the bucket of each key block. */
        BLOCK_ASSIGNMENTS,
        /** M4, second part: the buckets of even passes. */
        EVEN_BUCKETS,
        /** M4, third part: the buckets of odd passes. */
        ODD_BUCKETS,
        /** M5, once for each local sort configuration. */
        LOCAL_SORT_ASSIGNMENTS,
        /** Segmented sorts only: the offsets. */
        SEGMENT_OFFSETS,
        /** What the host reads back. */
        COUNTERS,
        /** Stable sorts only: where each key block's chunks lie. */
        CHUNK_OFFSETS,
        /** Stable sorts only: the same for groups of key blocks. */
        GROUP_SUMS
    }

    /** Returns the model of a sort without segments. */
    public MemoryModel(Tuning tuning, long count, boolean stable) {
        this(tuning, count, stable, 0);
    }

    /** I1: the most buckets that one pass partitions. */
    public long maxLargeBuckets() {
        return count / tuning.localSortThreshold();
    }

    /** I2: the most sub-buckets that one pass makes. */
    public long maxUnmergedBuckets() {
        return tuning.variant().subBuckets() * maxLargeBuckets();
    }

    /** I3: the most sub-buckets that are left of these after merging. */
    public long maxBuckets() {
        return maxBuckets(maxLargeBuckets(), count);
    }

    /** I3 for a pass that partitions so many buckets, with at most so many keys. */
    long maxBuckets(long buckets, long keys) {
        long unmerged = tuning.variant().subBuckets() * buckets;
        return tuning.uses(Optimization.BUCKET_MERGING)
                ? Math.min(2 * keys / tuning.mergeThreshold() + buckets, unmerged)
                : unmerged;
    }

    /** Returns the room in the list of each local sort configuration. */
    long maxLocalSorts() {
        return maxBuckets() + segments;
    }

    /** I4: the most key blocks in one pass. */
    public long maxBlocks() {
        return count / tuning.keysPerBlock() + maxLargeBuckets();
    }

    /** Returns whether a single local sort does it all, with neither auxiliary memory nor bookkeeping. */
    public boolean fitsOneLocalSort() {
        return count <= tuning.localSortThreshold() && segments == 0;
    }

    /** Returns the size of one buffer of keys. */
    public long keyBytes() {
        return count * tuning.variant().keyBytes();
    }

    /** Returns the size of one buffer of values; 0 without values. */
    public long valueBytes() {
        return count * tuning.variant().valueBytes();
    }

    /** M1: the input and the auxiliary memory. */
    public long dataBytes() {
        return (fitsOneLocalSort() ? 1 : 2) * (keyBytes() + valueBytes());
    }

    /** Returns the size of one table; 0 if the sort does not use it. */
    public long bytes(Table table) {
        if (fitsOneLocalSort()) {
            return 0;
        }
        long subBuckets = tuning.variant().subBuckets();
        return switch (table) {
            case BUCKET_HISTOGRAMS -> Integer.BYTES * subBuckets * maxLargeBuckets();
            case BLOCK_HISTOGRAMS -> Short.BYTES * subBuckets * maxBlocks();
            case BLOCK_ASSIGNMENTS -> Integer.BYTES * maxBlocks();
            case EVEN_BUCKETS, ODD_BUCKETS -> BUCKET_BYTES * maxLargeBuckets();
            case LOCAL_SORT_ASSIGNMENTS -> LOCAL_SORT_BYTES * maxLocalSorts() * Kernel.LOCAL_SORTS.size();
            case SEGMENT_OFFSETS -> SegmentUpload.deviceBytes(segments);
            case COUNTERS -> PassCounters.BYTES;
            case CHUNK_OFFSETS -> stable ? Integer.BYTES * subBuckets * maxBlocks() : 0;
            case GROUP_SUMS -> stable ? Integer.BYTES * subBuckets * groupsOf(maxBlocks()) : 0;
        };
    }

    static long groupsOf(long blocks) {
        return (blocks + BLOCKS_PER_GROUP - 1) / BLOCKS_PER_GROUP;
    }

    /** M2 to M5: all tables together. */
    public long bookkeepingBytes() {
        return Arrays.stream(Table.values()).mapToLong(this::bytes).sum();
    }

    /** Returns all the device memory of a sort, its input included. */
    public long totalBytes() {
        return dataBytes() + bookkeepingBytes();
    }

    /** Returns the size of the largest single buffer. */
    public long largestBufferBytes() {
        return Arrays.stream(Table.values())
                .mapToLong(this::bytes)
                .reduce(Math.max(keyBytes(), valueBytes()), Math::max);
    }
}
