/* Buckets and key blocks: the work lists that one pass hands to the next (4.2). */

#define RADIX 256u
/* One sub-bucket for each digit value, and one for each bit outside the digit; see splitter.h. */
#define SUB_BUCKETS (RADIX + HRS_KEY_BITS - 8)

/* A bucket that is too large for a local sort is a record of these words. */
enum {
    BUCKET_OFFSET,
    BUCKET_COUNT,
    BUCKET_STATE,
    BUCKET_FIRST_BLOCK, /* its key blocks are consecutive */
    BUCKET_PIVOT_LOW,
    BUCKET_PIVOT_HIGH,
    BUCKET_PLAN,
    BUCKET_CHUNKS, /* non-empty counters in its block histograms: the chunks that the scatter reserves */
    BUCKET_WORDS
};

/* The ranks of a bucket agree on this bit and all above it. At 0 they are equal, and the bucket is only copied home. */
#define STATE_TOP(state) ((state) & 0x7Fu)
#define STATE_IN_AUXILIARY (1u << 7)
#define STATE_SCATTER (1u << 8)
#define STATE_MISLED (1u << 9) /* a sample has misplaced the digit of these keys before, and gets no second chance */
#define STATE_ONE_PASS (1u << 10)
#define STATE_PASSES(state) ((state) / STATE_ONE_PASS)

/* What planBuckets concludes from its sample; see splitter.h. The digit has the bits from the shift to below its top. */
#define PLAN(digitTop, shift) ((digitTop) | (shift) << 7)
#define PLAN_DIGIT_TOP(plan) ((plan) & 0x7Fu)
#define PLAN_SHIFT(plan) ((plan) >> 7 & 0x7Fu)
#define PLAN_SPLITS_TAIL (1u << 14)
#define PLAN_MIRRORED (1u << 15)
#define PLAN_SKEWED (1u << 16) /* most keys go to one sub-bucket */

/* A local sort's assignment is its offset, then its count with these flags. */
#define ASSIGNMENT_COUNT(word) ((word) & 0xFFFFu)
#define ASSIGNMENT_CLUSTERED (1u << 30)
#define ASSIGNMENT_IN_AUXILIARY (1u << 31)
#define LOCAL_SORT_CONFIGURATIONS 4

/* All that the host reads back after a pass; PassCounters.java mirrors it. */
enum {
    COUNTER_LOCAL_SORTS,
    COUNTER_NEXT_BUCKETS = COUNTER_LOCAL_SORTS + LOCAL_SORT_CONFIGURATIONS,
    COUNTER_NEXT_BLOCKS,
    COUNTER_KEYS_SORTED_LOCALLY,
    COUNTER_KEYS_COPIED,
    COUNTER_DEEPER_BUCKETS,
    COUNTER_COUNTED,
    COUNTER_SCATTERED = COUNTER_COUNTED + 4,
    COUNTER_GAPS = COUNTER_SCATTERED + 4, /* two words: first the bits in which the keys differ, then the gaps to close */
    COUNTERS = COUNTER_GAPS + 2,
    COUNTER_BAD_OFFSETS = COUNTER_GAPS /* segments are not searched for gaps */
};
enum { WORK_BUCKETS, WORK_BLOCKS, WORK_KEYS, WORK_CHUNKS };

/* A key block's own copy of its bucket's record. */
typedef struct {
    u32 bucket[BUCKET_CHUNKS];
    u32 bucketId;
} BlockAssignment;

/* Looks up the bucket that this thread block works on. The caller follows it with a barrier. */
HRS_FUNCTION void loadAssignment(HRS_IN_SHARED BlockAssignment* assignment, HRS_GLOBAL const u32* blockBuckets,
                                 HRS_GLOBAL const u32* buckets) {
    if (hrsThread() < BUCKET_CHUNKS) {
        u32 bucketId = blockBuckets[hrsBlock()];
        assignment->bucket[hrsThread()] = buckets[(u64) bucketId * BUCKET_WORDS + hrsThread()];
        if (hrsThread() == 0) {
            assignment->bucketId = bucketId;
        }
    }
}

typedef struct {
    u32 offset;
    u32 count;
} KeyBlock;

HRS_FUNCTION KeyBlock keyBlockOf(HRS_IN_SHARED const u32* bucket, u32 keysPerBlock) {
    u32 before = (hrsBlock() - bucket[BUCKET_FIRST_BLOCK]) * keysPerBlock;
    KeyBlock block;
    block.offset = bucket[BUCKET_OFFSET] + before;
    block.count = SMALLER(keysPerBlock, bucket[BUCKET_COUNT] - before);
    return block;
}
