package io.hrs.cpu.internal;

/**
 * A classifier for keys that no digit spreads. A key falls in one of many cells, and a table fitted to a sample gives the
 * cell's bucket, which small neighbouring cells share, as in the paper's merging (4.2).
 */
final class Curve implements Classifier {
    private static final int CELLS_PER_SAMPLE = 32;
    /** This many cut each power of two of a double in 32. */
    private static final int MAX_CELLS = 1 << 16;

    private final short[] table;
    private Cells cells = new Digit(0, 0, 1);
    private int buckets;
    private int pivotBucket;

    Curve(int maxSampleLength) {
        table = new short[maxSampleLength == 0 ? 0 : cellsFor(maxSampleLength)];
    }

    static int cellsFor(int sampleLength) {
        return Math.max(
                Logarithm.MIN_CELLS, Math.min(MAX_CELLS, CELLS_PER_SAMPLE * Integer.highestOneBit(sampleLength)));
    }

    /** Fits the table to a sorted sample. */
    void fit(Cells cells, long[] sample, int size, int maxBuckets) {
        this.cells = cells;
        int quota = Math.max(1, size / maxBuckets);
        while (assignBuckets(sample, size, quota) > maxBuckets) {
            quota += 1 + quota / 4;
        }
    }

    /** Gives each bucket about {@code quota} samples, and returns the number of buckets. */
    private int assignBuckets(long[] sample, int size, int quota) {
        pivotBucket = -1;
        int bucket = 0;
        int held = 0;
        int nextCell = 0;
        for (int start = 0, end = 0; start < size; start = end) {
            int cell = cells.cellOf(sample[start]);
            while (end < size && cells.cellOf(sample[end]) == cell) {
                end++;
            }
            if (cells instanceof Logarithm logarithm && sample[start] == logarithm.pivot()) {
                assign(nextCell, cell, bucket);
                pivotBucket = bucket + 1;
                assign(cell, cell + 1, pivotBucket);
                nextCell = cell + 1;
                bucket += 2;
                held = 0;
                continue;
            }
            if (held > 0 && held + end - start > quota) {
                assign(nextCell, cell, bucket++);
                nextCell = cell;
                held = 0;
            }
            held += end - start;
        }
        assign(nextCell, cells.count(), bucket);
        buckets = bucket + 1;
        return buckets;
    }

    private void assign(int fromCell, int toCell, int bucket) {
        cells.fill(table, fromCell, toCell, (short) bucket);
    }

    Cells cells() {
        return cells;
    }

    /** Returns the buckets, by {@link Cells#indexOf index}. */
    short[] table() {
        return table;
    }

    @Override
    public int bucketOf(long code) {
        return table[cells.indexOf(code)];
    }

    @Override
    public int buckets() {
        return buckets;
    }

    @Override
    public boolean holdsOneKey(int bucket) {
        return bucket == pivotBucket;
    }
}
