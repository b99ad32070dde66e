package io.hrs.cpu.internal;

/**
 * One worker's part in the first step of a {@link CountingPass}. Pairs collect in one block per bucket of the lanes'
 * buffers, and each full block is written back over what has been read.
 */
final class Distributor {
    private final Keys keys;
    private final Lane[] lanes;
    private final boolean indexed;
    private final int blockLength;
    private final Cursors cursors;
    /** Where each key of a batch went. The values repeat these moves (paper, 4.6), so no loop is per pair of widths. */
    private final int[] places;

    private final int[] blocksWritten;

    Distributor(Plan plan, Keys keys, Lane[] lanes, Cursors cursors, int[] places) {
        this.keys = keys;
        this.lanes = lanes;
        this.cursors = cursors;
        this.places = places;
        indexed = plan.shape().indexed();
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
        for (Lane lane : lanes) {
            lane.load(from, count);
        }
        // Routing stores codes, so keys that cannot be rebuilt from theirs follow as values do.
        int firstFollower = keys.encodeLoaded(count) && indexed ? 0 : 1;
        for (int done = 0; done < count; ) {
            int stop = keys.routeLoaded(classifier, done, count);
            if (stop == count) {
                follow(firstFollower, done, count);
                return;
            }
            int bucket = classifier.bucketOf(keys.codeOfLoaded(stop));
            int held = cursors.held(bucket);
            places[stop] = cursors.blockStart(bucket) + held;
            keys.placeCode(stop, places[stop]);
            follow(firstFollower, done, stop + 1);
            if (held + 1 < blockLength) {
                cursors.setHeld(bucket, held + 1);
            } else {
                int slot = stripes.fillNext(stripe);
                copyOut(cursors.blockStart(bucket), stripes.position(slot), blockLength);
                cursors.setHeld(bucket, 0);
                table.buckets[slot] = (short) bucket;
                blocksWritten[bucket]++;
            }
            done = stop + 1;
        }
    }

    private void follow(int firstLane, int from, int to) {
        for (int lane = firstLane; lane < lanes.length; lane++) {
            lanes[lane].placeLoaded(from, to, places);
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

    /** Moves the last {@code count} pairs of a bucket's block to the columns. */
    void drain(int bucket, long to, int count) {
        int left = cursors.held(bucket) - count;
        copyOut(cursors.blockStart(bucket) + left, to, count);
        cursors.setHeld(bucket, left);
    }

    private void copyOut(int offset, long to, int count) {
        if (!indexed) {
            keys.decodeBuffered(offset, count);
        }
        for (Lane lane : lanes) {
            lane.copyOut(offset, to, count);
        }
    }
}
