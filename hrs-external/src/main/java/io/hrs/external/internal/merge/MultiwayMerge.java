package io.hrs.external.internal.merge;

import io.hrs.internal.threads.Workers;
import io.hrs.spi.KeyOrder;
import java.util.Arrays;

/**
 * Merges sorted runs in one pass over memory, always stably. Every share of the work has the same number of rows,
 * whatever the keys. It keeps its scratch between merges, of which one runs at a time.
 */
public final class MultiwayMerge {
    /** The arrays that the merge loops touch then stay in the L2 cache. */
    private static final int TILE_ROWS = 1 << 13;

    /** With fewer rows of each run in a tile, searching for its end costs more than the misses of a larger tile. */
    private static final int ROWS_PER_RUN = 256;

    /** A smaller share is done before another thread has started. */
    private static final int MIN_SHARE_ROWS = 1 << 13;

    private final TileMerge[] mergers;
    private final long scratchBytes;

    /** Takes at most {@code budget} bytes, which should be {@link #leastBytes} or more. */
    public MultiwayMerge(KeyOrder order, boolean hasValues, int maxRuns, int threads, long budget) {
        mergers = new TileMerge[(int) Math.max(1, Math.min(threads, budget / leastBytes(maxRuns)))];
        long affordable = budget / mergers.length / TileMerge.BYTES_PER_ROW;
        int capacity =
                (int) Math.max(maxRuns, Math.min(affordable, Math.max(TILE_ROWS, (long) maxRuns * ROWS_PER_RUN)));
        Arrays.setAll(mergers, share -> new TileMerge(order, hasValues, capacity));
        scratchBytes = (long) mergers.length * capacity * TileMerge.BYTES_PER_ROW;
    }

    /** Returns the scratch with which one thread merges that many runs at a fair speed. */
    public static long leastBytes(int runs) {
        return (long) runs * (ROWS_PER_RUN / 8) * TileMerge.BYTES_PER_ROW;
    }

    public long scratchBytes() {
        return scratchBytes;
    }

    /** Fills the target, which is as long as all runs together and shares no memory with them. */
    public void merge(Runs runs, Rows target, Workers threads) {
        long length = target.length();
        Workers sharing = threads.atMost(Math.min(mergers.length, length / MIN_SHARE_ROWS));
        int shares = sharing.count();
        sharing.run((share, team) -> mergers[share].merge(
                runs, runs.cutAt(length * share / shares), runs.cutAt(length * (share + 1) / shares), target, team));
    }
}
