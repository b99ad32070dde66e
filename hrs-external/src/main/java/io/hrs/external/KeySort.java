package io.hrs.external;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.external.internal.SorterScratch;
import io.hrs.external.internal.keys.ColumnRunMerge;
import io.hrs.external.internal.keys.ColumnRuns;
import io.hrs.external.internal.merge.MultiwayMerge;
import io.hrs.external.internal.merge.Rows;
import io.hrs.internal.Arguments;
import io.hrs.internal.threads.Job;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.KeyOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One sort of keys or pairs, from {@link ExternalSorter#sortKeys}: {@link #add} them all, then take them from {@link #next}.
 *
 * <p>They fill up to three buffers, and are sorted there if no more come. Otherwise the buffers take turns: the caller fills
 * one while the second is sorted and the third is written as a run.
 */
public final class KeySort implements AutoCloseable {
    private static final int BUFFERS = 3;

    /** Rather than read runs in smaller pieces than this, the merge makes another pass. */
    private static final int MIN_WINDOW_BYTES = 16 << 10;

    /** Longer runs would save little merging, and delay the first overlap. */
    private static final long MAX_RUN_ROWS = 1 << 28;

    private static final int FIRST_LENGTH = 1 << 12;

    private final ExternalSorter settings;
    private final KeyOrder order;
    private final boolean unsigned;
    private final @Nullable ElementType valueType;
    private final SortOptions options;
    private final long runRows;
    private final long scratchBytes;
    private final Workers threads;
    private final List<Rows> buffers = new ArrayList<>();
    private final SortState state = new SortState();
    private Sorter sorter;
    private ColumnRuns disk;

    /** The one buffer of an input that is expected to fit. */
    private @Nullable Rows whole;

    private int runsFilled;
    private int runsStarted;
    private long filled;
    private @Nullable Rows beingSorted;
    private Job sorting;
    private Job writing;
    private @Nullable Rows current;
    private @Nullable ColumnRunMerge lastMerge;

    KeySort(
            ExternalSorter settings,
            ElementType keyType,
            boolean unsigned,
            @Nullable ElementType valueType,
            SortOptions options) {
        this.settings = settings;
        this.order = KeyOrder.of(keyType, unsigned, options);
        this.unsigned = unsigned;
        this.valueType = valueType;
        this.options = options;
        threads = Workers.of(settings.config());
        sorting = threads.noJob();
        writing = sorting;
        SorterConfig config = threads.lend(settings.config());
        long rowBytes = keyType.bytes() + (valueType == null ? 0L : valueType.bytes());
        long memory = settings.safeMemory() - 2 * ColumnRuns.TRANSFER_BYTES;
        runRows = Math.min(
                MAX_RUN_ROWS, SorterScratch.of(config, keyType, valueType).rowsWithin(memory, BUFFERS * rowBytes));
        scratchBytes = memory - BUFFERS * runRows * rowBytes;

        long length = settings.expectedLength();
        long limit = config.memoryLimit() == Long.MAX_VALUE ? settings.safeMemory() : config.memoryLimit();
        boolean fits = length > 0
                && length < limit / rowBytes
                && length * rowBytes + SorterScratch.least(config, keyType, valueType, length) <= limit;
        whole = fits ? tryToAllocate(length, SorterScratch.least(config, keyType, valueType, length)) : null;
        disk = new ColumnRuns(settings.folder());
        sorter = Sorters.open(config.withMemoryLimit(whole == null ? scratchBytes : limit - length * rowBytes));
    }

    /** Whether arrays fit depends on the collector: on the size of its generations, or on its free regions. */
    private @Nullable Rows tryToAllocate(long length, long scratch) {
        try {
            Rows rows = Rows.allocate(order.type(), valueType, length);
            if (length * rows.rowBytes() + scratch > settings.safeMemory()) {
                Rows.onHeap(ElementType.BYTE, scratch);
            }
            return rows;
        } catch (SortException heapIsShort) {
            return null;
        }
    }

    /** Copies keys in, for a sort without values. */
    public void add(Column keys) {
        add(new Rows(Arguments.notNull(keys, "keys"), null));
    }

    /**
     * Copies pairs in.
     *
     * @throws IllegalArgumentException if the columns differ in length, or from the types of this sort
     * @throws IllegalStateException if {@link #next} has been called, or the sort has failed
     */
    public void add(Column keys, Column values) {
        add(new Rows(Arguments.notNull(keys, "keys"), Arguments.notNull(values, "values")));
    }

    private void add(Rows rows) {
        state.checkUsable();
        if (current != null) {
            throw new IllegalStateException("keys cannot be added once the sort has been read");
        }
        Column values = rows.values();
        if (rows.keys().type() != order.type()
                || rows.keys().isFloat16()
                || rows.keys().isBFloat16()
                || (values == null
                        ? valueType != null
                        : values.type() != valueType || values.length() != rows.length())) {
            throw new IllegalArgumentException("this sort takes " + order.type() + " keys"
                    + (valueType == null ? " alone" : " with as many " + valueType + " values") + ", not "
                    + rows.columns());
        }
        state.beginStep();
        SortException.throwIfInterrupted(Thread.currentThread());
        if (whole != null && filled + rows.length() > whole.length()) {
            spillWhole(whole);
        }
        for (long done = 0; done < rows.length(); ) {
            if (whole == null && filled == runRows) {
                endRun();
            }
            long count = whole != null ? rows.length() : Math.min(rows.length() - done, runRows - filled);
            Rows buffer = whole != null ? whole : buffer(runsFilled, filled + count);
            rows.slice(done, done + count).copyTo(buffer.slice(filled, filled + count));
            done += count;
            filled += count;
        }
        state.endStep();
    }

    /** More keys have come than were expected. */
    private void spillWhole(Rows rows) {
        disk.append(sort(rows.slice(0, filled)));
        if (filled > 0) {
            disk.endRun();
        }
        whole = null;
        filled = 0;
        sorter.close();
        sorter = Sorters.open(threads.lend(settings.config()).withMemoryLimit(scratchBytes));
    }

    /** Moves on to the next keys in order, and returns false if there are none. The first call ends the input. */
    public boolean next() {
        state.beginStep();
        if (current == null) {
            current = first();
        } else {
            current = lastMerge == null ? current.slice(0, 0) : lastMerge.next();
        }
        state.endStep();
        return current.length() > 0;
    }

    /** Returns the keys that {@link #next} moved to. The caller may change them, but not keep them past its next call. */
    public Column keys() {
        return unsigned ? current().keys().asUnsigned() : current().keys();
    }

    /**
     * Returns the values of those keys.
     *
     * @throws IllegalStateException if the sort has none
     */
    public Column values() {
        Column values = current().values();
        if (values == null) {
            throw new IllegalStateException("this is a sort of keys alone");
        }
        return values;
    }

    private Rows current() {
        state.checkNotFailed();
        if (current == null) {
            state.checkUsable();
            throw new IllegalStateException("call next() first");
        }
        return current;
    }

    private Rows first() {
        if (whole != null) {
            return sort(whole.slice(0, filled));
        }
        if (runsStarted == 0 && disk.count() == 0) {
            Rows all = buffer(runsFilled, 0).slice(0, filled);
            for (int run = runsFilled - 1; run >= 0; run--) {
                all = buffers.get(run).followedBy(all);
            }
            return sort(all);
        }
        startRuns();
        startRun(buffer(runsFilled, 0).slice(0, filled));
        startWriting();
        writing.join();
        lastMerge = mergeToOnePass();
        return lastMerge.next();
    }

    /** Returns the buffer of a run, with room for that many rows. The first one grows, since most inputs are short. */
    private Rows buffer(int run, long length) {
        int index = run % BUFFERS;
        if (index == buffers.size()) {
            buffers.add(Rows.allocate(order.type(), valueType, run == 0 ? Math.min(runRows, FIRST_LENGTH) : runRows));
        }
        Rows buffer = buffers.get(index);
        if (buffer.length() < length) {
            Rows longer =
                    Rows.allocate(order.type(), valueType, Math.min(runRows, Math.max(length, 3 * buffer.length())));
            buffer.copyTo(longer.slice(0, buffer.length()));
            buffers.set(index, longer);
        }
        return buffers.get(index);
    }

    private Rows sort(Rows rows) {
        Column keys = unsigned ? rows.keys().asUnsigned() : rows.keys();
        Column values = rows.values();
        settings.listener().accept(values == null ? sorter.sort(keys, options) : sorter.sort(keys, values, options));
        return rows;
    }

    /** Full buffers wait for as long as the backend could sort them all at once. */
    private void endRun() {
        runsFilled++;
        filled = 0;
        boolean mayFit = runsFilled < BUFFERS
                && runsStarted == 0
                && SorterScratch.least(settings.config(), order.type(), valueType, (runsFilled + 1) * runRows)
                        <= scratchBytes;
        if (!mayFit) {
            startRuns();
        }
    }

    private void startRuns() {
        while (runsStarted < runsFilled) {
            startRun(buffers.get(runsStarted % BUFFERS));
        }
    }

    private void startRun(Rows run) {
        startWriting();
        runsStarted++;
        beingSorted = run;
        sorting = threads.start(() -> sort(run));
    }

    private void startWriting() {
        writing.join();
        sorting.join();
        Rows run = beingSorted;
        if (run != null) {
            writing = threads.start(() -> {
                disk.append(run);
                disk.endRun();
            });
        }
    }

    /** Merges neighbouring runs, which keeps ties in order, until one merge can take them all; then starts that. */
    private ColumnRunMerge mergeToOnePass() {
        for (int run = 0; run < BUFFERS; run++) {
            buffer(run, runRows);
        }
        long runBytes = buffers.get(0).rowBytes() * runRows;
        int fanIn = (int) Math.max(2, Math.min(disk.count(), runBytes / MIN_WINDOW_BYTES / 2));
        MultiwayMerge merge = new MultiwayMerge(order, valueType != null, fanIn, threads.count(), scratchBytes);
        while (disk.count() > fanIn) {
            try (ColumnRuns shorter = disk) {
                disk = new ColumnRuns(settings.folder());
                for (int first = 0; first < shorter.count(); first += fanIn) {
                    int end = Math.min(shorter.count(), first + fanIn);
                    try (ColumnRunMerge group =
                            new ColumnRunMerge(shorter, first, end, buffers, order, merge, threads)) {
                        for (Rows rows = group.next(); rows.length() > 0; rows = group.next()) {
                            disk.append(rows);
                        }
                    }
                    disk.endRun();
                }
            }
        }
        return new ColumnRunMerge(disk, 0, disk.count(), buffers, order, merge, threads);
    }

    /** Stops what runs in the background, and removes the spill files. */
    @Override
    public void close() {
        state.close();
        sorting.close();
        writing.close();
        if (lastMerge != null) {
            lastMerge.close();
        }
        disk.close();
        sorter.close();
        threads.close();
    }
}
