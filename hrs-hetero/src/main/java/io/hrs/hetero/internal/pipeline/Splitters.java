package io.hrs.hetero.internal.pipeline;

import io.hrs.Column;
import io.hrs.external.internal.merge.Tile;
import io.hrs.spi.KeyOrder;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Cuts the ranks into buckets of about equal size, from a sample. Bucket {@code 2i} lies below splitter {@code i}, and
 * bucket {@code 2i + 1} holds the keys equal to it: a key too frequent for any chunk gets a bucket that needs no sorting.
 */
final class Splitters {
    static final int MAX_COUNT = 1 << 11;

    /** With this many samples a bucket, one that is several times too large is as good as impossible. */
    private static final int SAMPLES_PER_BUCKET = 32;

    private static final int CELLS_PER_SPLITTER = 16;

    /** The memory for each splitter: its samples, which are sorted, and its cells. */
    static final int BYTES = (SAMPLES_PER_BUCKET + 1) * Long.BYTES + CELLS_PER_SPLITTER * Integer.BYTES;

    private final long[] splitters;
    private final int shift;

    /** For equal cells of the range of splitters, how many lie below the cell. Most searches end here. */
    private final int[] cells;

    Splitters(Column keys, KeyOrder order, int count) {
        // A fixed seed makes a sort repeatable; an input that defeats it is merged instead.
        long[] sample = new SplittableRandom(keys.length())
                .longs((count + 1L) * SAMPLES_PER_BUCKET, 0, keys.length())
                .map(row -> Tile.rank(order, keys.getBits(row)))
                .sorted()
                .toArray();
        splitters = IntStream.rangeClosed(1, count)
                .mapToLong(i -> sample[i * SAMPLES_PER_BUCKET])
                .distinct()
                .toArray();
        long range = splitters[splitters.length - 1] - splitters[0];
        int cellBits = Integer.numberOfTrailingZeros(Integer.highestOneBit(count * CELLS_PER_SPLITTER));
        shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(range) - cellBits);
        cells = new int[(1 << cellBits) + 1];
        for (long splitter : splitters) {
            cells[cell(splitter) + 1]++;
        }
        for (int cell = 1; cell < cells.length; cell++) {
            cells[cell] += cells[cell - 1];
        }
    }

    int buckets() {
        return 2 * splitters.length + 1;
    }

    static boolean holdsEqualKeys(int bucket) {
        return bucket % 2 == 1;
    }

    int bucketOf(long rank) {
        if (rank < splitters[0]) {
            return 0;
        }
        if (rank > splitters[splitters.length - 1]) {
            return 2 * splitters.length;
        }
        int cell = cell(rank);
        int found = Arrays.binarySearch(splitters, cells[cell], cells[cell + 1], rank);
        return found >= 0 ? 2 * found + 1 : 2 * (-found - 1);
    }

    private int cell(long rank) {
        return (int) ((rank - splitters[0]) >>> shift);
    }
}
