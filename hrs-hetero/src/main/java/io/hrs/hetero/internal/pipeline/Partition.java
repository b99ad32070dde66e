package io.hrs.hetero.internal.pipeline;

import io.hrs.external.internal.merge.Rows;
import io.hrs.external.internal.merge.Tile;
import io.hrs.hetero.internal.pipeline.Chunks.Chunk;
import io.hrs.internal.threads.Team;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.KeyOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Stably partitions rows by key range, each thread a stripe of them: one pass counts, and one scatters. */
final class Partition {
    private static final int TILE_ROWS = 1 << 13;
    private static final int MIN_TILE_ROWS = 1 << 8;
    private static final int BYTES_PER_ROW = Tile.BYTES_PER_ROW + Long.BYTES + 2 * Integer.BYTES;

    /** A stripe's position and its tile's count, for a splitter's two buckets. */
    private static final int BYTES_PER_SPLITTER = 2 * (Long.BYTES + Integer.BYTES);

    private final Rows rows;
    private final KeyOrder order;
    private final Workers threads;
    private final Splitters splitters;
    private final int tileRows;
    private final long scratchBytes;

    /** For each stripe and bucket, first its number of rows and then where its next row goes. */
    private final long[][] positions;

    private final long[] bucketEnds;

    /** Samples and counts, which changes nothing. The budget is at least {@link #leastBytes}. */
    Partition(Rows rows, KeyOrder order, long chunkRows, Workers threads, long budget) {
        this.rows = rows;
        this.order = order;
        this.threads = threads;
        int count = splitterCount(rows.length(), chunkRows);
        splitters = new Splitters(rows.keys(), order, count);
        long shared = (long) count * Splitters.BYTES;
        int stripes = (int) Math.max(
                1,
                Math.min(
                        Math.min(threads.count(), rows.length() / TILE_ROWS),
                        (budget - shared) / stripeBytes(count, TILE_ROWS)));
        tileRows = (int) Math.min(TILE_ROWS, ((budget - shared) / stripes - stripeBytes(count, 0)) / BYTES_PER_ROW);
        scratchBytes = shared + stripes * stripeBytes(count, tileRows);
        positions = new long[stripes][splitters.buckets()];
        threads.atMost(stripes).run(this::count);
        bucketEnds = new long[splitters.buckets()];
        long position = 0;
        for (int bucket = 0; bucket < bucketEnds.length; bucket++) {
            for (long[] stripe : positions) {
                long length = stripe[bucket];
                stripe[bucket] = position;
                position += length;
            }
            bucketEnds[bucket] = position;
        }
    }

    private static int splitterCount(long length, long chunkRows) {
        return (int) Math.min(Splitters.MAX_COUNT, Chunks.SEGMENTS_PER_CHUNK * length / chunkRows + 1);
    }

    private static long stripeBytes(int splitters, int tileRows) {
        return (splitters + 1L) * BYTES_PER_SPLITTER + (long) tileRows * BYTES_PER_ROW;
    }

    static long leastBytes(long length, long chunkRows) {
        int count = splitterCount(length, chunkRows);
        return (long) count * Splitters.BYTES + stripeBytes(count, MIN_TILE_ROWS);
    }

    long scratchBytes() {
        return scratchBytes;
    }

    /** Returns the buckets that go to be sorted, or else the large ones of equal keys, which are in order already. */
    List<Chunk> buckets(long chunkRows, boolean toBeSorted) {
        List<Chunk> chosen = new ArrayList<>();
        for (int bucket = 0; bucket < bucketEnds.length; bucket++) {
            Chunk range = new Chunk(bucket == 0 ? 0 : bucketEnds[bucket - 1], bucketEnds[bucket]);
            // A few equal keys travel with their neighbours, since a gap would end the chunk.
            boolean inOrder = Splitters.holdsEqualKeys(bucket) && range.length() > chunkRows / 2;
            if (range.length() > 0 && inOrder != toBeSorted) {
                chosen.add(range);
            }
        }
        return chosen;
    }

    void scatter(Rows target) {
        threads.atMost(positions.length).run((stripe, team) -> scatter(stripe, target, team));
    }

    private long stripeStart(int stripe) {
        return rows.length() * stripe / positions.length;
    }

    private void count(int stripe, Team team) {
        Tile tile = new Tile(order, false, tileRows);
        long[] ranks = tile.ranks();
        long[] counts = positions[stripe];
        long end = stripeStart(stripe + 1);
        for (long from = stripeStart(stripe); from < end && !team.isCancelled(); from += tileRows) {
            int length = (int) Math.min(tileRows, end - from);
            tile.loadKeys(rows, from, 0, length);
            for (int i = 0; i < length; i++) {
                counts[splitters.bucketOf(ranks[i])]++;
            }
        }
    }

    /** Each tile is grouped by bucket in cache, so that the target is written in long pieces. */
    private void scatter(int stripe, Rows target, Team team) {
        Tile tile = new Tile(order, rows.values() != null, tileRows);
        long[] ranks = tile.ranks();
        long[] grouped = new long[tileRows];
        int[] origins = new int[tileRows];
        int[] buckets = new int[tileRows];
        int[] places = new int[bucketEnds.length + 1];
        long end = stripeStart(stripe + 1);
        for (long from = stripeStart(stripe); from < end && !team.isCancelled(); from += tileRows) {
            int length = (int) Math.min(tileRows, end - from);
            tile.load(rows, from, 0, length);
            Arrays.fill(places, 0);
            for (int i = 0; i < length; i++) {
                buckets[i] = splitters.bucketOf(ranks[i]);
                places[buckets[i] + 1]++;
            }
            for (int bucket = 1; bucket < places.length; bucket++) {
                places[bucket] += places[bucket - 1];
            }
            for (int i = 0; i < length; i++) {
                int place = places[buckets[i]]++;
                grouped[place] = ranks[i];
                origins[place] = i;
            }
            for (int bucket = 0, start = 0; start < length; start = places[bucket++]) {
                int count = places[bucket] - start;
                if (count > 0) {
                    tile.store(grouped, origins, start, count, target, positions[stripe][bucket]);
                    positions[stripe][bucket] += count;
                }
            }
        }
    }
}
