package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.columns.ColumnAccess;
import io.hrs.cpu.internal.columns.KeyAccess;
import io.hrs.cpu.internal.plan.Classifier;
import io.hrs.cpu.internal.plan.Digit;
import io.hrs.cpu.internal.plan.Plan;

/** Distributes pairs of any kind of column, a batch at a time. */
final class JavaDistributor implements Distributor {
    private final KeyAccess keys;
    private final ColumnAccess[] columns;
    private final Router router;
    private final boolean indexed;
    private final int blockLength;
    private final Cursors cursors;
    /** Where each key of a batch went. The values repeat these moves (paper, 4.6), so no loop is per pair of widths. */
    private final int[] places;

    private final int batchLength;
    private Classifier classifier = new Digit(0, 0, 0);
    private int blocksWritten;

    JavaDistributor(Plan plan, KeyAccess keys, ColumnAccess[] columns, Router router, Cursors cursors, int[] places) {
        this.keys = keys;
        this.columns = columns;
        this.router = router;
        this.cursors = cursors;
        this.places = places;
        indexed = plan.kind().indexed();
        blockLength = plan.blockLength();
        batchLength = plan.batchLength();
    }

    @Override
    public void begin(Classifier next) {
        classifier = next;
        for (int bucket = 0; bucket < next.buckets(); bucket++) {
            cursors.setHeld(bucket, 0);
        }
    }

    @Override
    public int stretchLength() {
        return batchLength;
    }

    @Override
    public int distribute(long from, int count, long to, int room, short[] owners, int firstSlot) {
        blocksWritten = 0;
        for (ColumnAccess column : columns) {
            column.load(from, count);
        }
        // Routing stores codes, so keys that cannot be rebuilt from theirs follow as values do.
        int firstFollower = keys.encodeLoaded(count) && indexed ? 0 : 1;
        boolean oneBucket = goToOneBucket(count);
        int done = 0;
        while (done < count && blocksWritten < room) {
            if (!oneBucket) {
                int stop = router.route(classifier, done, count);
                follow(firstFollower, done, stop);
                done = stop;
                if (done == count) {
                    break;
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

                copyOut(cursors.blockStart(bucket), to + (long) blocksWritten * blockLength, blockLength, columns);
                cursors.setHeld(bucket, 0);
                owners[firstSlot + blocksWritten++] = (short) bucket;
            }
        }
        return done;
    }

    /** Most batches of a sorted run go to one bucket, so a pass over a few runs only copies them, for local sorts to merge. */
    private boolean goToOneBucket(int count) {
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

    @Override
    public int blocksWritten() {
        return blocksWritten;
    }

    @Override
    public int buffered(int bucket) {
        return cursors.held(bucket);
    }

    @Override
    public void drain(int bucket, long to, int count, ColumnAccess[] writers) {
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
