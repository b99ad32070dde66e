/* The second step of a counting sort: sub-bucket offsets, and as a by-product the next work lists (4.2). */

/* Enough doublings of a step to cross all sub-buckets. */
#define MERGE_ROUNDS 9

/* In place of the index that a selection wants. */
#define EVERY_KEY (~0u)

typedef struct {
    HRS_GLOBAL u32* nextBuckets;
    HRS_GLOBAL u32* localSorts;
    HRS_GLOBAL u32* counters;
    u64 localSortCapacity;
    u32 keysPerBlock;
} WorkLists;

HRS_FUNCTION void listBucket(WorkLists lists, u32 offset, u32 count, u32 state) {
    u32 bucketId = hrsGlobalAdd(&lists.counters[COUNTER_NEXT_BUCKETS], 1);
    HRS_GLOBAL u32* record = lists.nextBuckets + (u64) bucketId * BUCKET_WORDS;
    record[BUCKET_OFFSET] = offset;
    record[BUCKET_COUNT] = count;
    record[BUCKET_STATE] = state;
    record[BUCKET_FIRST_BLOCK] = hrsGlobalAdd(&lists.counters[COUNTER_NEXT_BLOCKS], DIVIDE_UP(count, lists.keysPerBlock));
}

/* Lists a bucket under the smallest local sort configuration that holds it. */
HRS_FUNCTION void listLocalSort(WorkLists lists, u32 offset, u32 count, u32 flags, Options options) {
    u32 configuration = LOCAL_SORT_CONFIGURATIONS - 1;
    if (options & OPTION_LOCAL_SORT_CONFIGURATIONS) {
        configuration = (u32) (count > HRS_TINY_THREADS) + (u32) (count > HRS_SMALL_THREADS * HRS_LOCAL_KEYS_PER_THREAD)
                        + (u32) (count > HRS_MEDIUM_THREADS * HRS_LOCAL_KEYS_PER_THREAD);
    }
    u32 index = hrsGlobalAdd(&lists.counters[COUNTER_LOCAL_SORTS + configuration], 1);
    HRS_GLOBAL u32* assignment = lists.localSorts + 2 * (configuration * lists.localSortCapacity + index);
    assignment[0] = offset;
    assignment[1] = count | flags;
}

HRS_FUNCTION u32 withTop(u32 state, u32 top, Options options) {
    return state - STATE_TOP(state) + (top > OPTION_FROM_BIT(options) ? top : 0);
}

/* Rule R3: where a run that begins at `first` ends, if it takes sub-buckets while it stays below the threshold. */
HRS_FUNCTION u32 endOfRun(HRS_IN_SHARED const u32* starts, u32 first, u32 mergeThreshold) {
    u32 end = SMALLER(first + 1, SUB_BUCKETS);
    for (u32 step = 1u << (MERGE_ROUNDS - 1); step != 0; step /= 2) {
        if (end + step <= SUB_BUCKETS && starts[end + step] - starts[first] < mergeThreshold) {
            end += step;
        }
    }
    return end;
}

typedef struct {
    u16 first[SUB_BUCKETS + 1];    /* the sub-bucket at which each run begins; SUB_BUCKETS past the last run */
    u16 leaps[2][SUB_BUCKETS + 1]; /* from a sub-bucket to the one 2^round runs further on */
} Runs;

/*
 * Merges tiny neighbours greedily. Each run finds its own beginning, by one leap for each set bit of its number. Any two
 * neighbouring runs reach the threshold together, so a small bucket has few runs and needs few rounds. Returns a bound on
 * their number, and ends with a barrier.
 */
HRS_FUNCTION u32 mergeSubBuckets(HRS_IN_SHARED Runs* runs, HRS_IN_SHARED const u32* starts, u32 mergeThreshold) {
    u32 mostRuns = SMALLER(2 * (starts[SUB_BUCKETS] / mergeThreshold) + 1, SUB_BUCKETS);
    FOR_EACH_INDEX(i, SUB_BUCKETS + 1, HRS_PREFIX_THREADS) {
        runs->first[i] = 0;
        runs->leaps[0][i] = (u16) endOfRun(starts, i, mergeThreshold);
    }
    hrsBarrier();
    u32 round = 0;
    do {
        HRS_IN_SHARED const u16* leaps = runs->leaps[round % 2];
        FOR_EACH_INDEX(i, SUB_BUCKETS + 1, HRS_PREFIX_THREADS) {
            if (i >> round & 1) {
                runs->first[i] = leaps[runs->first[i]];
            }
            runs->leaps[1 - round % 2][i] = leaps[leaps[i]];
        }
        hrsBarrier();
    } while (mostRuns >> ++round != 0);
    return mostRuns;
}

/*
 * Notes the top of each sub-bucket that stands for a single bit, and of the pivot's own; the others have the digit's shift.
 * Adds up the strays.
 */
HRS_FUNCTION void describeSplitBits(HRS_IN_SHARED u16* tops, HRS_IN_SHARED u32* strays, HRS_IN_SHARED const u32* starts,
                                    Splitter splitter) {
    FOR_EACH_INDEX(i, HRS_KEY_BITS << splitter.mirrored, HRS_PREFIX_THREADS) {
        Key bit = (Key) 1 << i % HRS_KEY_BITS;
        if ((splitter.head | splitter.tail) & bit) {
            u32 subBucket = subBucketOf(splitter.pivot ^ bit, splitter);
            subBucket = !splitter.mirrored ? subBucket : i < HRS_KEY_BITS ? HALF + subBucket : HALF - 1 - subBucket;
            tops[subBucket] = (u16) (i % HRS_KEY_BITS);
            hrsSharedAdd(strays, (splitter.head & bit) ? starts[subBucket + 1] - starts[subBucket] : 0);
        }
    }
    if (hrsThread() == 0 && splitter.tail != 0) {
        tops[subBucketOf(splitter.pivot, splitter)] = 0;
    }
}

/* Replaces a histogram by its exclusive prefix sum, with the total after it. Barriers go before and after it. */
HRS_FUNCTION void scanHistogram(HRS_IN_SHARED u32* counts, HRS_IN_SHARED u32* scratch) {
    u32 from = hrsThread() * STRETCH(SUB_BUCKETS + 1, HRS_PREFIX_THREADS);
    u32 to = SMALLER(from + STRETCH(SUB_BUCKETS + 1, HRS_PREFIX_THREADS), SUB_BUCKETS + 1);
    u32 own = 0;
    HRS_KEEP_ROLLED for (u32 i = from; i < to; i++) {
        own += counts[i];
    }
    u32 start = sumOfLowerThreads(own, from < to, scratch, HRS_PREFIX_THREADS);
    HRS_KEEP_ROLLED for (u32 i = from; i < to; i++) {
        u32 count = counts[i];
        counts[i] = start;
        start += count;
    }
}

/* Counting again costs a third of a pass, so it must save most of a digit. */
#define LEAST_BITS_TO_CLOSE 6u

/*
 * Keys packed from several fields have gaps between them, which would waste digits and crowd the local sorts' bins. Returns
 * the list of those among the leading bits, which tell that many keys apart, or none if they are too narrow to matter.
 */
HRS_FUNCTION u64 gapsWorthClosing(Key differing, u32 count, Options options) {
    u64 gaps = 0;
    u32 listed = 0;
    u32 closed = 0;
    for (Key rest = differing; rest != 0 && listed < MOST_GAPS;) {
        u32 fieldStart = LARGER(bitLength(~rest & lowBits(bitLength(rest))), OPTION_FROM_BIT(options));
        rest &= lowBits(fieldStart);
        u32 from = LARGER(bitLength(rest), OPTION_FROM_BIT(options));
        if (fieldStart - from > 1 && keyPopCount(differing ^ rest) < 32 - hrsLeadingZeros32(count)) {
            gaps |= (u64) GAP(from, fieldStart - from) << GAP_BITS * listed++;
            closed += rest != 0 ? fieldStart - from : 0;
        }
    }
    return closed >= LEAST_BITS_TO_CLOSE ? gaps : 0;
}

/* Adds a bucket to the four counters from which the host works out the traffic. */
HRS_FUNCTION void countWork(HRS_GLOBAL u32* work, HRS_IN_SHARED const u32* bucket, u32 keysPerBlock) {
    hrsGlobalAdd(&work[WORK_BUCKETS], 1);
    hrsGlobalAdd(&work[WORK_BLOCKS], DIVIDE_UP(bucket[BUCKET_COUNT], keysPerBlock));
    hrsGlobalAdd(&work[WORK_KEYS], bucket[BUCKET_COUNT]);
    hrsGlobalAdd(&work[WORK_CHUNKS], bucket[BUCKET_CHUNKS]);
}

/*
 * One thread block per bucket. Turns its histogram into the offsets that the scatter reserves from, and lists each
 * sub-bucket for a local sort (R1) or the next pass (R2). Two kinds of bucket are not scattered, but listed again where they
 * lie: one whose keys all fall in the pivot's sub-bucket, and one with so many strays that its sample was misleading. Nor is
 * an input with gaps, for which the host starts again.
 */
HRS_KERNEL(HRS_PREFIX_THREADS)
prefixSum(Options options, u32 keysPerBlock, u32 localSortThreshold, u32 mergeThreshold, u32 passesSoFar, u32 wanted,
          HRS_GLOBAL u32* buckets, HRS_GLOBAL u32* bucketHistograms, HRS_GLOBAL u32* nextBuckets,
          HRS_GLOBAL u32* localSorts, u64 localSortCapacity, HRS_GLOBAL u32* counters) {
    HRS_SHARED u32 bucket[BUCKET_WORDS];
    HRS_SHARED u32 starts[SUB_BUCKETS + 1];
    HRS_SHARED u32 scanScratch[SCAN_WORDS(HRS_PREFIX_THREADS)];
    HRS_SHARED u16 tops[SUB_BUCKETS];
    HRS_SHARED u32 keysSortedLocally;
    HRS_SHARED u32 strays;
    HRS_SHARED u32 startsAgain;
    HRS_SHARED Runs runs;
    HRS_GLOBAL u32* record = buckets + (u64) hrsBlock() * BUCKET_WORDS;
    HRS_GLOBAL u32* bucketHistogram = bucketHistograms + (u64) hrsBlock() * SUB_BUCKETS;

    if (hrsThread() < BUCKET_WORDS) {
        bucket[hrsThread()] = record[hrsThread()];
    }
    if (hrsThread() == 0) {
        keysSortedLocally = strays = startsAgain = starts[SUB_BUCKETS] = 0;
        if (options & OPTION_FINDS_GAPS) {
            u64 gaps = gapsWorthClosing(KEY_FROM_WORDS(counters + COUNTER_GAPS), record[BUCKET_COUNT], options);
            counters[COUNTER_GAPS] = (u32) gaps;
            counters[COUNTER_GAPS + 1] = (u32) (gaps >> 32);
            startsAgain = gaps != 0;
        }
    }
    hrsBarrier();

    u32 state = bucket[BUCKET_STATE];
    u32 counted = STATE_TOP(state) != 0;
    Splitter splitter = splitterOf(bucket, options);
    FOR_EACH_INDEX(subBucket, SUB_BUCKETS, HRS_PREFIX_THREADS) {
        starts[subBucket] = counted ? bucketHistogram[subBucket] : 0;
        tops[subBucket] = (u16) splitter.shift;
    }
    hrsBarrier();
    scanHistogram(starts, scanScratch);
    hrsBarrier();
    describeSplitBits(tops, &strays, starts, splitter);
    u32 mostRuns = mergeSubBuckets(&runs, starts, mergeThreshold);

    WorkLists lists = {nextBuckets, localSorts, counters, localSortCapacity, keysPerBlock};
    u32 offset = bucket[BUCKET_OFFSET];
    u32 keys = bucket[BUCKET_COUNT];
    u32 pivots = splitter.mirrored * HALF + subBucketOf(splitter.pivot, splitter);
    u32 misled = strays > keys / 4;
    u32 undivided = (options & OPTION_SKIP_SHARED_DIGITS) && starts[pivots + 1] - starts[pivots] == keys;
    u32 scattered = counted && !misled && !undivided && !startsAgain;
    u32 movedState = (state ^ STATE_IN_AUXILIARY) + STATE_ONE_PASS;
    u32 flags = ((movedState & STATE_IN_AUXILIARY) ? ASSIGNMENT_IN_AUXILIARY : 0)
                | (splitter.tail != 0 ? ASSIGNMENT_CLUSTERED : 0);
    FOR_EACH_INDEX(subBucket, scattered * SUB_BUCKETS, HRS_PREFIX_THREADS) {
        bucketHistogram[subBucket] = offset + starts[subBucket];
    }
    FOR_EACH_INDEX(run, scattered * mostRuns, HRS_PREFIX_THREADS) {
        u32 first = runs.first[run];
        u32 end = runs.first[run + 1];
        u32 count = starts[end] - starts[first];
        if (count != 0) {
            /* Of a merged run it only matters whether it is in order, as it is after the last digit if nothing strays. */
            u32 top = end == first + 1 ? tops[first] : strays != 0 ? STATE_TOP(state) : splitter.shift;
            /* A selection follows one bucket. The others count as finished, and only go home. */
            u32 followed = wanted == EVERY_KEY || wanted - (offset + starts[first]) < count;
            u32 runState = withTop(movedState, followed ? top : 0, options);
            if (STATE_TOP(runState) == 0 && !(runState & STATE_IN_AUXILIARY)) {
                continue;
            }
            if (count > localSortThreshold) {
                listBucket(lists, offset + starts[first], count, runState);
            } else {
                listLocalSort(lists, offset + starts[first], count, flags, options);
                hrsSharedAdd(&keysSortedLocally, count);
            }
        }
    }
    hrsBarrier();

    if (hrsThread() == 0) {
        if (counted) {
            countWork(counters + COUNTER_COUNTED, bucket, keysPerBlock);
        }
        if (scattered) {
            state |= STATE_SCATTER;
            countWork(counters + COUNTER_SCATTERED, bucket, keysPerBlock);
            hrsGlobalAdd(&counters[COUNTER_KEYS_SORTED_LOCALLY], keysSortedLocally);
            hrsGlobalAdd(&counters[COUNTER_DEEPER_BUCKETS], STATE_PASSES(state) == passesSoFar);
        } else if (!startsAgain) {
            state = misled ? state | STATE_MISLED : withTop(state, tops[pivots], options);
            if (STATE_TOP(state) != 0) {
                listBucket(lists, offset, keys, state);
            } else if (state & STATE_IN_AUXILIARY) {
                hrsGlobalAdd(&counters[COUNTER_KEYS_COPIED], keys);
            }
        }
        record[BUCKET_STATE] = state;
    }
}
