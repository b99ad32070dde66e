package io.hrs.cpu.internal.plan;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Decides from a sample how to split a bucket. A digit starts at the first bit in which the sample differs, so no pass is
 * spent on shared bits, and none is wasted on a few outliers.
 */
public final class Sampler {
    /** One key in this many is sampled, which costs a few hundredths of the pass. */
    private static final int KEYS_PER_SAMPLE = 1024;

    private static final int MIN_SAMPLE = 128;
    /** A fine table is filled only so far, or that would cost more than it spares. */
    private static final int KEYS_PER_SUB_BUCKET = 32;
    /** With fewer buckets, neighbouring keys wait for each other's counter, and a pass gets no faster. */
    private static final int MIN_BUCKETS = 64;
    /** With fewer keys, setting up a local sort costs more than the pass gains. */
    private static final int MIN_BUCKET_LENGTH = 1024;
    /** A bucket with this many times its share of the keys is crowded. */
    private static final int CROWDED = 4;
    /** Merging costs about a third of a pass more than a digit, so it must spare this share of the keys another pass. */
    private static final double MERGING_COST = 0.25;
    /** At each end, one sampled key in this many may be left out of a digit's range. Such keys are slow to route. */
    private static final int KEYS_PER_OUTLIER = 128;
    /**
     * Samples are repeatable down to this depth, and so is the order of ties. Below it they are unpredictable, so that no
     * input can be built to defeat them again and again.
     */
    private static final int REPEATABLE_DEPTH = 6;
    /** Times the root of its size, this is at least two standard deviations of a rank in the sample. */
    private static final double PIVOT_MARGIN = 1;

    /** Gives the code of the key at an index. */
    public interface Codes {
        long codeAt(long index);
    }

    private final Plan plan;
    private final Codes codes;
    private final long[] sample;
    private final MergedDigit merged;
    private int size;
    private long length;

    public Sampler(Plan plan, Codes codes) {
        this.plan = plan;
        this.codes = codes;
        sample = new long[plan.sampleLength()];
        merged = new MergedDigit(plan.tableLength());
    }

    /** Samples the bucket that the other methods then judge. */
    public void draw(long from, long to, int depth) {
        length = to - from;
        size = (int) Math.min(sample.length, Math.max(MIN_SAMPLE, length / KEYS_PER_SAMPLE));
        SplittableRandom random = new SplittableRandom(depth < REPEATABLE_DEPTH ? length : System.nanoTime());
        for (int i = 0; i < size; i++) {
            sample[i] = codes.codeAt(random.nextLong(from, to));
        }
        Arrays.sort(sample, 0, size);
    }

    /**
     * Returns a code that probably lies just beyond the key of this rank, seen from the nearer end of the bucket. A partition
     * there leaves little more than the keys up to that end, and the next one few.
     */
    public long pivotNear(long rank) {
        int margin = (int) Math.ceil(PIVOT_MARGIN * Math.sqrt(size));
        int place = (int) ((double) rank / (double) length * size) + (rank < length / 2 ? margin : -margin);
        return sample[Math.max(0, Math.min(size - 1, place))];
    }

    /** Returns the keys whose copies are worth counting, if any. Only keys alone can be written anew. */
    public @Nullable FrequentKeys findFrequentKeys(int threads) {
        return plan.kind().indexed() ? null : FrequentKeys.find(sample, size, plan.fanOut(), threads);
    }

    /** Returns a classifier that tells some keys of the bucket apart, unless all tie. It is valid until the next call. */
    public Classifier chooseClassifier(Tuning tuning) {
        int bucketLength = Math.min(plan.localLength() / 2, tuning.bucketLength());
        long needed = Math.max(length / bucketLength, Math.min(MIN_BUCKETS, length / MIN_BUCKET_LENGTH));
        int wanted = (int) Math.min(plan.fanOut(), 1L << Plan.bitsFor(needed));
        Digit digit = spanning(0, wanted);
        if (crowdedShare(digit) > 0) {
            digit = leastCrowded(plan.fanOut());
        }
        if (crowdedShare(digit) <= MERGING_COST) {
            return digit;
        }
        // Sub-buckets fill a bucket unevenly, so there are more buckets than a digit would get.
        int subBuckets =
                (int) Math.min(merged.table().length, Math.max(Plan.MAX_TABLE_LENGTH, length / KEYS_PER_SUB_BUCKET));
        merged.fit(leastCrowded(subBuckets), sample, size, Math.min(plan.fanOut(), 2 * wanted));
        return merged.buckets() > 1 ? merged : digit;
    }

    private Digit leastCrowded(int maxBuckets) {
        Digit whole = spanning(0, maxBuckets);
        Digit trimmed = spanning(size / KEYS_PER_OUTLIER, maxBuckets);
        return crowdedShare(trimmed) < crowdedShare(whole) - MERGING_COST ? trimmed : whole;
    }

    private Digit spanning(int outliers, int maxBuckets) {
        long low = sample[outliers];
        long high = sample[size - 1 - outliers];
        return low == high ? Digit.around(low, plan.kind().keyBytes()) : Digit.spanning(low, high, maxBuckets);
    }

    /** Returns the share of the keys that would need another pass only because the digit spreads them badly. */
    private double crowdedShare(Digit digit) {
        double fairShare = Math.max(
                (double) plan.localLength() / (double) length, Math.min(0.5, (double) CROWDED / plan.fanOut()));
        int crowded = 0;
        for (int start = 0, end = 0; start < size; start = end) {
            int bucket = digit.bucketOf(sample[start]);
            while (end < size && digit.bucketOf(sample[end]) == bucket) {
                end++;
            }
            if (sample[start] != sample[end - 1] && end - start > fairShare * size) {
                crowded += end - start;
            }
        }
        return (double) crowded / size;
    }
}
