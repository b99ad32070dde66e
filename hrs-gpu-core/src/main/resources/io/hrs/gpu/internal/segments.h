/* A segmented sort starts with its segments for buckets, where a plain sort has one. */

/* Offsets have one word or two. One that needs its second is beyond any input. */
HRS_FUNCTION u32 offsetAt(HRS_GLOBAL const u32* offsets, u32 index, u32 words) {
    u64 at = (u64) index * words;
    return words == 2 && offsets[at + 1] != 0 ? ~0u : offsets[at];
}

/*
 * One thread per segment. It is launched twice on cleared counters. The first launch only counts the bad offsets, because
 * segments that overlap could overflow the lists. If there are none, the second lists each segment for a local sort or a pass.
 */
HRS_KERNEL(HRS_PLAN_THREADS)
listSegments(Options options, u32 keysPerBlock, u32 localSortThreshold, u32 count, u32 segments, u32 offsetWords, u32 lists,
             HRS_GLOBAL const u32* offsets, HRS_GLOBAL u32* buckets, HRS_GLOBAL u32* localSorts, u64 localSortCapacity,
             HRS_GLOBAL u32* counters) {
    u32 segment = hrsBlock() * HRS_PLAN_THREADS + hrsThread();
    if (segment >= segments) {
        return;
    }
    u32 start = offsetAt(offsets, segment, offsetWords);
    u32 end = offsetAt(offsets, segment + 1, offsetWords);
    WorkLists workLists = {buckets, localSorts, counters, localSortCapacity, keysPerBlock};
    if (!lists) {
        if (start > end || end > count) {
            hrsGlobalAdd(&counters[COUNTER_BAD_OFFSETS], 1);
        }
    } else if (counters[COUNTER_BAD_OFFSETS] == 0 && end - start > 1) {
        if (end - start > localSortThreshold) {
            listBucket(workLists, start, end - start, OPTION_TO_BIT(options));
        } else {
            listLocalSort(workLists, start, end - start, 0, options);
            hrsGlobalAdd(&counters[COUNTER_KEYS_SORTED_LOCALLY], end - start);
        }
    }
}
