package io.hrs.external;

import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.external.internal.SorterScratch;
import io.hrs.external.internal.rows.Block;
import io.hrs.external.internal.rows.ByteStrings;
import io.hrs.external.internal.rows.RowBuffer;
import io.hrs.external.internal.rows.RowMerge;
import io.hrs.external.internal.rows.RowRuns;
import io.hrs.internal.Arguments;
import io.hrs.internal.threads.JobStream;
import io.hrs.internal.threads.Workers;
import org.jspecify.annotations.Nullable;

/**
 * One sort of rows with keys of any length, from {@link ExternalSorter#sortRows}: {@link #add} them all, then take them from
 * {@link #next}. Rows with equal keys stay in the order in which they were added.
 */
public final class RowSort implements AutoCloseable {
    /** Rather than read runs in smaller blocks than this, the merge makes another pass. */
    private static final int MIN_BLOCK_BYTES = 8 << 10;

    /** G1 gives an array of half a region or more whole regions, which can double its cost. */
    private static final int MAX_BLOCK_BYTES = 400 << 10;

    /** One merge takes this many runs, if the memory allows blocks of a fair size for them. */
    private static final int FAN_IN = 512;

    /** The blocks that threads work on take this share of the memory, and so does the scratch of an adaptive backend. */
    private static final int SHARES = 8;

    private final ExternalSorter settings;
    private final boolean distinct;
    private final long memory;
    private final int taskBytes;
    private final int blockBytes;
    private final long scratchPerRow;
    private final Sorter sorter;
    private final Workers threads;
    private final SortState state = new SortState();
    private RowBuffer buffer = new RowBuffer();
    private @Nullable RowRuns disk;
    private @Nullable JobStream<Block> sorted;
    private @Nullable Block previous;

    RowSort(ExternalSorter settings, boolean distinct) {
        this.settings = settings;
        this.distinct = distinct;
        threads = Workers.of(settings.config());
        SorterConfig config = threads.lend(settings.config());
        memory = settings.safeMemory();
        taskBytes = blockSize(memory / SHARES / (config.threads() + 2));
        blockBytes = blockSize(memory / 4 / FAN_IN);
        scratchPerRow = SorterScratch.isAdaptive(config)
                ? 0
                : SorterScratch.of(config, ElementType.LONG, null).rowBytes();
        // The sort's own words are part of the buffer's footprint, and a row takes at least four times as much as its
        // word.
        sorter = Sorters.open(config.withMemoryLimit(scratchPerRow > 0 ? memory : memory / SHARES + memory / 4));
    }

    private static int blockSize(long wanted) {
        return (int) Math.max(MIN_BLOCK_BYTES, Math.min(MAX_BLOCK_BYTES, wanted));
    }

    /**
     * Takes the batch's rows without copying them, and leaves it empty.
     *
     * @throws IllegalArgumentException if its last row was not ended
     * @throws IllegalStateException if {@link #next} has been called, or the sort has failed
     */
    public void add(RowBatch batch) {
        state.checkUsable();
        if (sorted != null) {
            throw new IllegalStateException("rows cannot be added once the sort has been read");
        }
        Block rows = Arguments.notNull(batch, "batch").take();
        state.beginStep();
        SortException.throwIfInterrupted(Thread.currentThread());
        for (Block block : RowBuffer.pieces(rows, (int) Math.min(Integer.MAX_VALUE, memory / SHARES / 2))) {
            if (!buffer.isEmpty() && !buffer.hasRoomFor(block, memory - 2 * memory / SHARES, scratchPerRow)) {
                spill();
            }
            buffer.add(block);
        }
        state.endStep();
    }

    private RowRuns spill() {
        RowRuns runs = disk == null ? new RowRuns(settings.folder(), blockBytes) : disk;
        disk = runs;
        runs.write(buffer.sort(sorter, threads, taskBytes, true));
        buffer = new RowBuffer();
        return runs;
    }

    /** Returns the next rows in order, which are the caller's to keep; an empty batch at the end. The first call ends the input. */
    public RowBatch next() {
        state.beginStep();
        RowBatch rows = nextRows();
        state.endStep();
        return rows;
    }

    private RowBatch nextRows() {
        if (sorted == null) {
            sorted = disk == null ? buffer.sort(sorter, threads, taskBytes, distinct) : mergeToOnePass(spill());
        }
        for (Block block = sorted.next(); block != null; block = sorted.next()) {
            Block kept = distinct ? block.distinct(previous) : block;
            previous = block;
            if (kept.size() > 0) {
                return new RowBatch(new Block(new ByteStrings(0, 0), kept.payloads()));
            }
        }
        return new RowBatch();
    }

    /** Merges neighbouring runs, which keeps ties in order, until one merge can take them all; then starts that. */
    private JobStream<Block> mergeToOnePass(RowRuns first) {
        int fanIn = (int) Math.max(2, Math.min(first.count(), memory / 4 / first.longestBlock()));
        // A task that has a block for each run spends little of its time on cutting them.
        int mergedBytes =
                (int) Math.max(taskBytes, Math.min((long) fanIn * blockBytes, memory / 4 / (threads.count() + 2)));
        RowRuns runs = first;
        while (runs.count() > fanIn) {
            try (RowRuns shorter = runs) {
                runs = new RowRuns(settings.folder(), blockBytes);
                disk = runs;
                for (int run = 0; run < shorter.count(); run += fanIn) {
                    runs.write(RowMerge.of(shorter, run, Math.min(shorter.count(), run + fanIn), threads, mergedBytes));
                }
            }
        }
        return RowMerge.of(runs, 0, runs.count(), threads, mergedBytes);
    }

    /** Stops what runs in the background, and removes the spill files. */
    @Override
    public void close() {
        state.close();
        if (sorted != null) {
            sorted.close();
        }
        if (disk != null) {
            disk.close();
        }
        sorter.close();
        threads.close();
    }
}
