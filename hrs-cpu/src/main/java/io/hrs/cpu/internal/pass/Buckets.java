package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.plan.Classifier;
import io.hrs.cpu.internal.plan.Digit;

/** Where a counting pass put its buckets. It outlives the classifier, which deeper passes refit. */
public final class Buckets {
    /** No buckets, for a step that finished its keys or was cancelled. */
    public static final Buckets NONE = new Buckets(new Digit(0, 0, 0));

    private final boolean[] tied;
    private final long[] starts;

    Buckets(Classifier classifier) {
        tied = new boolean[classifier.buckets()];
        starts = new long[classifier.buckets() + 1];
        for (int bucket = 0; bucket < tied.length; bucket++) {
            tied[bucket] = classifier.holdsOneKey(bucket);
        }
    }

    public int count() {
        return tied.length;
    }

    /** Returns the index of a bucket's first key; for {@link #count()}, the end of the last bucket. */
    public long start(int bucket) {
        return starts[bucket];
    }

    void setStart(int bucket, long start) {
        starts[bucket] = start;
    }

    public long length(int bucket) {
        return starts[bucket + 1] - starts[bucket];
    }

    public boolean needsSorting(int bucket) {
        return length(bucket) > 1 && !tied[bucket];
    }
}
