package io.hrs.cpu.internal.plan;

import org.jspecify.annotations.Nullable;

/** The keys that a sample shows to be frequent enough to be counted instead of moved. */
public final class FrequentKeys {
    /** Counting one key costs about a third of a pass, and the other keys pay for both. */
    private static final double MIN_SHARE_OF_ONE = 0.3;
    /** A table of keys is slower to consult. */
    private static final double MIN_SHARE_OF_MANY = 0.5;
    /** A table is worth its time if it counts this share more than its commonest key alone would. */
    private static final double MIN_GAIN = 0.1;

    /** Ascending and distinct. */
    public final long[] codes;

    public final long commonest;

    private FrequentKeys(long[] codes, long commonest) {
        this.codes = codes;
        this.commonest = commonest;
    }

    /**
     * Chooses at most {@code limit} codes of a sorted sample, or returns null if counting them would not pay. One thread
     * moves the other keys while the rest wait, so the more threads, the fewer of those there may be.
     */
    public static @Nullable FrequentKeys find(long[] sample, int size, int limit, int threads) {
        int commonest = 0;
        int mostCopies = 0;
        for (int start = 0; start + mostCopies < size; start++) {
            if (sample[start] == sample[start + mostCopies]) {
                commonest = start;
                mostCopies = endOfRun(sample, start, size) - start;
            }
        }
        double minShare = 1 - 2.0 / threads / threads;
        double wanted = Math.max(Math.max(MIN_SHARE_OF_MANY, minShare) * size, mostCopies + MIN_GAIN * size);
        // A sampled key stands for unseen ones only if it would have been chosen without its own draw.
        for (int minCopies = 1; keysInRuns(sample, size, minCopies + 1) >= wanted; minCopies++) {
            int count = listRuns(sample, size, minCopies, null);
            if (count <= limit) {
                long[] codes = new long[count];
                listRuns(sample, size, minCopies, codes);
                return new FrequentKeys(codes, sample[commonest]);
            }
        }
        return mostCopies > Math.max(MIN_SHARE_OF_ONE, minShare) * size
                ? new FrequentKeys(new long[] {sample[commonest]}, sample[commonest])
                : null;
    }

    public boolean isOneKey() {
        return codes.length == 1;
    }

    private static int keysInRuns(long[] sample, int size, int minLength) {
        int keys = 0;
        for (int start = 0, end; start < size; start = end) {
            end = endOfRun(sample, start, size);
            keys += end - start >= minLength ? end - start : 0;
        }
        return keys;
    }

    /** Returns the number of runs that are long enough, and stores their codes if there is a place for them. */
    private static int listRuns(long[] sample, int size, int minLength, long @Nullable [] codes) {
        int runs = 0;
        for (int start = 0, end; start < size; start = end) {
            end = endOfRun(sample, start, size);
            if (end - start >= minLength) {
                if (codes != null) {
                    codes[runs] = sample[start];
                }
                runs++;
            }
        }
        return runs;
    }

    private static int endOfRun(long[] sample, int start, int size) {
        int end = start + 1;
        while (end < size && sample[end] == sample[start]) {
            end++;
        }
        return end;
    }
}
