package io.hrs.spark.internal.sql;

import io.hrs.SortException;
import io.hrs.Sorter;
import io.hrs.Sorters;
import io.hrs.spark.internal.task.TaskResources;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a sort has in memory: runs that are sorted, and the rows since the last run. Only those need scratch, which is
 * always on the heap. After {@link #finish} the buffer is itself the run of all its rows.
 */
final class RowBuffer implements Run {
    /** The slices of this many strings fit an array. */
    private static final int MAX_UNSORTED = 1 << 26;

    private final TaskContext task;
    private final Comparator<InternalRow> comparator;
    private final Pages pages;
    private final KeyPasses passes;
    private final int scratchBytesPerRow;
    private final List<Run> runs = new ArrayList<>();
    private long[] places = {};
    private int unsorted;
    private long sortNanos;

    /** Null until {@link #finish}. */
    private @Nullable Run rest;

    private boolean isRestOnDisk;

    /** An object of its own, which stays as it is while the rest is spilled. */
    private final UnsafeRow current;

    RowBuffer(TaskContext task, List<KeyReader> keys, Comparator<InternalRow> comparator, int fields, boolean offHeap) {
        this.task = task;
        this.comparator = comparator;
        pages = new Pages(offHeap, fields);
        passes = new KeyPasses(keys, comparator, pages, fields, task);
        scratchBytesPerRow = passes.scratchBytesPerRow();
        current = new UnsafeRow(fields);
    }

    /** Returns the memory of the rows and of their sorted places. */
    long rowBytes() {
        return pages.bytes() + (long) unsorted * Long.BYTES;
    }

    long rowBytesWith(UnsafeRow row) {
        return pages.bytesWith(row) + (unsorted + 1L) * Long.BYTES;
    }

    long scratchBytes() {
        return (long) places.length * Long.BYTES + (long) unsorted * scratchBytesPerRow;
    }

    long scratchBytesWithOneMore() {
        return (long) capacityForOneMore() * Long.BYTES + (unsorted + 1L) * scratchBytesPerRow;
    }

    private int capacityForOneMore() {
        return unsorted < places.length ? places.length : Math.max(64, unsorted + unsorted / 2);
    }

    boolean canAdd(UnsafeRow row) {
        return pages.canAdd(row);
    }

    long sortNanos() {
        return sortNanos;
    }

    /** Returns false if the JVM cannot allocate what Spark has granted, and a spill would free some. */
    boolean add(UnsafeRow row) {
        if (unsorted == MAX_UNSORTED) {
            endRun();
        }
        try {
            if (unsorted == places.length) {
                places = Arrays.copyOf(places, capacityForOneMore());
            }
            places[unsorted] = pages.add(row);
        } catch (OutOfMemoryError e) {
            if (pages.bytes() == 0) {
                throw e;
            }
            return false;
        }
        unsorted++;
        return true;
    }

    /** Sorts the rows since the last run, which ends their need for scratch. */
    void endRun() {
        if (unsorted == 0) {
            return;
        }
        long start = System.nanoTime();
        try (Sorter sorter = Sorters.open(TaskResources.config(task))) {
            passes.sort(sorter, places, unsorted);
        } catch (SortException e) {
            task.killTaskIfInterrupted();
            throw e;
        }
        runs.add(pages.keep(places, unsorted));
        places = new long[0];
        unsorted = 0;
        sortNanos += System.nanoTime() - start;
    }

    void finish() {
        rest = takeRuns();
    }

    private Run takeRuns() {
        endRun();
        Run all = Run.merge(runs, comparator);
        runs.clear();
        return all;
    }

    @Override
    public @Nullable UnsafeRow next() {
        UnsafeRow row = rest == null ? null : rest.next();
        if (row == null) {
            return null;
        }
        current.pointTo(row.getBaseObject(), row.getBaseOffset(), row.getSizeInBytes());
        return current;
    }

    /** Moves the rows that have not been read to disk, and returns the memory that they had. */
    long spillTo(Spills spills) {
        long bytes = isRestOnDisk ? 0 : rowBytes();
        if (bytes == 0) {
            return 0;
        }
        if (rest == null) {
            spills.write(takeRuns());
        } else {
            spills.write(rest);
            rest = Run.merge(spills.take(comparator), comparator);
            isRestOnDisk = true;
        }
        pages.clear(current);
        return bytes;
    }

    /** Any rows that were not read are gone. */
    void release() {
        rest = Run.EMPTY;
        runs.clear();
        places = new long[0];
        unsorted = 0;
        current.pointTo(new byte[0], 0);
        pages.clear(null);
    }
}
