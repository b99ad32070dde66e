package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.columns.ColumnAccess;
import io.hrs.cpu.internal.columns.KeyAccess;
import io.hrs.cpu.internal.plan.Classifier;
import io.hrs.cpu.internal.plan.Plan;

/**
 * One worker's part in the first step of a {@link CountingPass}. Pairs collect in one block per bucket of the
 * worker's buffers, and each full block is written back over what has been read.
 */
final class Distributor {
    private final KeyAccess keys;
    private final ColumnAccess[] columns;
    private final Router router;
    private final boolean indexed;
    private final int blockLength;
    private final Cursors cursors;
    /** Where each key of a batch went. The values repeat these moves (paper, 4.6), so no loop is per pair of widths. */
    private final int[] places;

    private final int[] blocksWritten;

    Distributor(Plan plan, KeyAccess keys, ColumnAccess[] columns, Router router, Cursors cursors, int[] places) {
        this.keys = keys;
        this.columns = columns;
        this.router = router;
        this.cursors = cursors;
        this.places = places;
        indexed = plan.kind().indexed();
        blockLength = plan.blockLength();
        blocksWritten = new int[plan.fanOut()];
    }

    void begin(int buckets) {
        for (int bucket = 0; bucket < buckets; bucket++) {
            cursors.setHeld(bucket, 0);
            blocksWritten[bucket] = 0;
        }
    }

    /** Adds a batch of a stripe's pairs to the blocks, and notes in the table the bucket of each block that it writes. */
    void distribute(long from, int count, Classifier classifier, Stripes stripes, int stripe, BlockTable table) {
        for (ColumnAccess column : columns) {
            column.load(from, count);
        }
        // Routing stores codes, so keys that cannot be rebuilt from theirs follow as values do.
        int firstFollower = keys.encodeLoaded(count) && indexed ? 0 : 1;
        boolean oneBucket = goToOneBucket(count, classifier);
        for (int done = 0; done < count; ) {
            if (!oneBucket) {
                int stop = router.route(classifier, done, count);
                follow(firstFollower, done, stop);
                done = stop;
                if (done == count) {
                    return;
                }
            }
            int bucket = classifier.bucketOf(keys.codeOfLoaded(done));
            int held = cursors.held(bucket);
            int part = oneBucket ? Math.min(count - done, blockLength - held) : 1;
            append(firstFollower, done, part, cursors.blockStart(bucket) + held);
            done += part;
            if (held + part < blockLength) {
                cursors.setHeld(bucket, held + part);
            } else {
                int slot = stripes.fillNext(stripe);
                copyOut(cursors.blockStart(bucket), stripes.position(slot), blockLength, columns);
                cursors.setHeld(bucket, 0);
                table.buckets[slot] = (short) bucket;
                blocksWritten[bucket]++;
            }
        }
    }

    /** Most batches of a sorted run go to one bucket, so a pass over a few runs only copies them, for local sorts to merge. */
    private boolean goToOneBucket(int count, Classifier classifier) {
        long first = keys.codeOfLoaded(0);
        long last = keys.codeOfLoaded(count - 1);
        return classifier.bucketOf(first) == classifier.bucketOf(last) && keys.isLoadedMonotone(count, first > last);
    }

    private void append(int firstFollower, int from, int count, int place) {
        keys.bufferCodes(from, count, place);
        for (int column = firstFollower; column < columns.length; column++) {
            columns[column].bufferLoaded(from, count, place);
        }
    }

    private void follow(int firstColumn, int from, int to) {
        for (int column = firstColumn; column < columns.length; column++) {
            columns[column].placeLoaded(from, to, places);
        }
    }

    /** Returns the number of a bucket's pairs in the blocks that were written. */
    long written(int bucket) {
        return (long) blocksWritten[bucket] * blockLength;
    }

    /** Returns the number of a bucket's pairs that are still in its block. */
    int buffered(int bucket) {
        return cursors.held(bucket);
    }

    /** Moves the last {@code count} pairs of a bucket's block to the columns, through the access of the calling worker. */
    void drain(int bucket, long to, int count, ColumnAccess[] writers) {
        int left = cursors.held(bucket) - count;
        copyOut(cursors.blockStart(bucket) + left, to, count, writers);
        cursors.setHeld(bucket, left);
    }

    private void copyOut(int offset, long to, int count, ColumnAccess[] writers) {
        if (!indexed) {
            keys.decodeBuffered(offset, count);
        }
        for (int column = 0; column < columns.length; column++) {
            writers[column].copyOut(columns[column], offset, to, count);
        }
    }
}
