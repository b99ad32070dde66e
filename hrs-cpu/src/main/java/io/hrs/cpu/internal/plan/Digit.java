package io.hrs.cpu.internal.plan;

/** The paper's classifier: the bucket is {@code (code >> shift) - first}. Codes out of range join the nearest bucket. */
public record Digit(int shift, long first, int buckets) implements Classifier {
    /** Returns the finest digit that spans {@code [low, high]} with at most {@code maxBuckets} values. */
    static Digit spanning(long low, long high, int maxBuckets) {
        int shift = 0;
        while (Long.compareUnsigned((high >> shift) - (low >> shift), maxBuckets) >= 0) {
            shift++;
        }
        return new Digit(shift, low >> shift, (int) ((high >> shift) - (low >> shift)) + 1);
    }

    /** Returns the digit that splits codes of the given width into one code, those below it and those above. */
    static Digit around(long code, int keyBytes) {
        long greatest = Long.MAX_VALUE >> (Long.SIZE - Byte.SIZE * keyBytes);
        return spanning(code == ~greatest ? code : code - 1, code == greatest ? code : code + 1, 3);
    }

    @Override
    public int bucketOf(long code) {
        return (int) (Math.max(first, Math.min(code >> shift, first + buckets - 1)) - first);
    }

    @Override
    public boolean holdsOneKey(int bucket) {
        return shift == 0 && bucket > 0 && bucket < buckets - 1;
    }
}
