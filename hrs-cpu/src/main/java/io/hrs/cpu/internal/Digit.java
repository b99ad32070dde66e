package io.hrs.cpu.internal;

/** The paper's classifier: the bucket is {@code (code >> shift) - first}. Codes out of range join the nearest bucket. */
record Digit(int shift, long first, int buckets) implements Classifier, Cells {
    /** Returns the finest digit that spans {@code [low, high]} with at most {@code maxBuckets} values. */
    static Digit spanning(long low, long high, int maxBuckets) {
        int shift = 0;
        while (Long.compareUnsigned((high >> shift) - (low >> shift), maxBuckets) >= 0) {
            shift++;
        }
        return new Digit(shift, low >> shift, (int) ((high >> shift) - (low >> shift)) + 1);
    }

    @Override
    public int bucketOf(long code) {
        return (int) (Math.max(first, Math.min(code >> shift, first + buckets - 1)) - first);
    }

    @Override
    public int count() {
        return buckets;
    }

    @Override
    public int cellOf(long code) {
        return bucketOf(code);
    }

    @Override
    public boolean holdsOneKey(int bucket) {
        return shift == 0 && bucket > 0 && bucket < buckets - 1;
    }
}
