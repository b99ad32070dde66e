package io.hrs.cpu.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Decides from a sample how to split a bucket. A digit starts at the first bit in which the sample differs, so no pass is
 * spent on shared bits, and none is wasted on a few outliers.
 */
final class Sampler {
    /** One key in this many is sampled, which costs a few hundredths of the pass. */
    private static final int KEYS_PER_SAMPLE = 1024;

    private static final int MIN_SAMPLE = 128;
    /** With fewer buckets, neighbouring keys wait for each other's counter, and a pass gets no faster. */
    private static final int MIN_BUCKETS = 64;
    /** With fewer keys, setting up a local sort costs more than the pass gains. */
    private static final int MIN_BUCKET_LENGTH = 1024;
    /** A bucket with this many times its share of the keys is crowded. */
    private static final int CROWDED = 4;
    /** A curve costs about a third of a pass more than a digit, so it must spare this share of the keys another pass. */
    private static final double CURVE_COST = 0.25;
    /** A logarithm is taken around the place where one key in this many lies closest together. */
    private static final int DENSE_PART = 16;
    /**
     * Samples are repeatable down to this depth, and so is the order of ties. Below it they are unpredictable, so that no
     * input can be built to defeat them again and again.
     */
    private static final int REPEATABLE_DEPTH = 6;

    private final Plan plan;
    private final Keys keys;
    private final long[] sample;
    private final Curve curve;
    private int size;
    private long from;
    private long to;

    Sampler(Plan plan, Keys keys) {
        this.plan = plan;
        this.keys = keys;
        sample = new long[plan.sampleLength()];
        curve = new Curve(sample.length);
    }

    /** Samples the bucket that the other methods then judge. */
    void draw(long from, long to, int depth) {
        this.from = from;
        this.to = to;
        size = (int) Math.min(sample.length, Math.max(MIN_SAMPLE, (to - from) / KEYS_PER_SAMPLE));
        SplittableRandom random = new SplittableRandom(depth < REPEATABLE_DEPTH ? to - from : System.nanoTime());
        for (int i = 0; i < size; i++) {
            sample[i] = keys.codeAt(random.nextLong(from, to));
        }
        Arrays.sort(sample, 0, size);
    }

    /** Returns the keys whose copies are worth counting, if any. Only keys alone can be written anew. */
    @Nullable
    Repeats findRepeats() {
        return plan.shape().indexed() ? null : Repeats.find(sample, size, plan.fanOut());
    }

    /** The result is valid until the next call. */
    Classifier chooseClassifier(Tuning tuning) {
        int bucketLength = Math.min(plan.localLength() / 2, tuning.bucketLength());
        long needed = Math.max((to - from) / bucketLength, Math.min(MIN_BUCKETS, (to - from) / MIN_BUCKET_LENGTH));
        int wanted = (int) Math.min(plan.fanOut(), 1L << Plan.bitsFor(needed));
        Digit digit = Digit.spanning(sample[0], sample[size - 1], wanted);
        if (crowdedShare(digit) > 0) {
            digit = Digit.spanning(sample[0], sample[size - 1], plan.fanOut());
        }
        if (crowdedShare(digit) <= CURVE_COST) {
            return digit;
        }
        // Cells fill a bucket unevenly, so a curve gets more buckets than a digit would.
        int curveBuckets = Math.min(plan.fanOut(), 2 * wanted);
        Cells line = Digit.spanning(sample[0], sample[size - 1], curve.table().length);
        Cells logarithm = new Logarithm(densestSample(), curve.table().length);
        if (crowdedShare(line) <= crowdedShare(logarithm)) {
            curve.fit(line, sample, size, curveBuckets);
            if (curve.buckets() > 1) {
                return curve;
            }
        }
        curve.fit(logarithm, sample, size, curveBuckets);
        return curve;
    }

    /** Returns the middle of the narrowest range that holds a fixed share of the sample. */
    private long densestSample() {
        int span = size / DENSE_PART;
        int best = 0;
        for (int first = 1; first + span < size; first++) {
            if (Long.compareUnsigned(sample[first + span] - sample[first], sample[best + span] - sample[best]) < 0) {
                best = first;
            }
        }
        return sample[best + span / 2];
    }

    /** Returns the share of the keys that would need another pass only because the cells spread them badly. */
    private double crowdedShare(Cells cells) {
        if (cells.count() == 1) {
            return 1;
        }
        double fairShare = Math.max(
                (double) plan.localLength() / (double) (to - from), Math.min(0.5, (double) CROWDED / plan.fanOut()));
        int crowded = 0;
        for (int start = 0, end = 0; start < size; start = end) {
            int cell = cells.cellOf(sample[start]);
            while (end < size && cells.cellOf(sample[end]) == cell) {
                end++;
            }
            if (sample[start] != sample[end - 1] && end - start > fairShare * size) {
                crowded += end - start;
            }
        }
        return (double) crowded / size;
    }
}
