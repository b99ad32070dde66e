package io.hrs.cpu.internal.plan;

import java.util.Arrays;

/**
 * A classifier for keys that an ordinary digit would crowd into few buckets. A much wider digit cuts them into
 * sub-buckets, and small neighbouring ones are merged, as in the paper (4.2), through a table fitted to a sample.
 */
public final class MergedDigit implements Classifier {
    private final short[] table;
    private Digit digit = new Digit(0, 0, 1);
    private int buckets;

    MergedDigit(int tableLength) {
        table = new short[tableLength];
    }

    /** Fits the table to a sorted sample. */
    void fit(Digit wideDigit, long[] sample, int size, int maxBuckets) {
        digit = wideDigit;
        int quota = Math.max(1, size / maxBuckets);
        while (assignBuckets(sample, size, quota) > maxBuckets) {
            quota += 1 + quota / 4;
        }
    }

    /** Gives each bucket about {@code quota} samples, and returns the number of buckets. */
    private int assignBuckets(long[] sample, int size, int quota) {
        int bucket = 0;
        int held = 0;
        int firstUnassigned = 0;
        for (int start = 0, end = 0; start < size; start = end) {
            int subBucket = digit.bucketOf(sample[start]);
            while (end < size && digit.bucketOf(sample[end]) == subBucket) {
                end++;
            }
            if (held > 0 && held + end - start > quota) {
                Arrays.fill(table, firstUnassigned, subBucket, (short) bucket++);
                firstUnassigned = subBucket;
                held = 0;
            }
            held += end - start;
        }
        Arrays.fill(table, firstUnassigned, digit.buckets(), (short) bucket);
        buckets = bucket + 1;
        return buckets;
    }

    /** Returns the digit that gives a code's sub-bucket. */
    public Digit digit() {
        return digit;
    }

    /** Returns the bucket of each sub-bucket. Its length is a power of two. */
    public short[] table() {
        return table;
    }

    @Override
    public int bucketOf(long code) {
        return table[digit.bucketOf(code)];
    }

    @Override
    public int buckets() {
        return buckets;
    }

    @Override
    public boolean holdsOneKey(int bucket) {
        return false;
    }
}
