package io.hrs.spark.internal.task;

import io.hrs.SortException;
import io.hrs.external.ExternalSorter;
import io.hrs.spark.internal.RowFormat;
import java.util.ArrayDeque;
import java.util.Queue;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the blocks that one task receives. It only holds them for as long as Spark grants the memory to sort them all at
 * once. If they end first, the sort is sized for exactly their rows; otherwise it gets what was granted, and spills.
 * Whatever it takes is released when the task ends.
 *
 * @param <S> the sort that takes the rows
 */
public abstract class BlockSort<S> {
    /** For the sort's buffers of fixed size. It is also the least that a sort takes, whatever Spark grants. */
    private static final long BASE_BYTES = ExternalSorter.MIN_MEMORY;

    final RowFormat format;
    final TaskContext task = TaskContext.get();

    private final TaskMemory memory = new TaskMemory(task);
    private final int bytesPerRow;
    private final Queue<byte[]> held = new ArrayDeque<>();
    private long rows;
    private boolean spilling;
    private @Nullable S sort;

    /** Takes the bytes that a row has in the sort's buffer. */
    BlockSort(RowFormat format, int bytesPerRow) {
        this.format = format;
        this.bytesPerRow = bytesPerRow;
    }

    abstract S open(ExternalSorter sorter);

    abstract void feed(S sort, byte[] block);

    abstract void close(S sort);

    public final void add(byte[] block) {
        rows += block.length / format.rowSize();
        if (sort != null) {
            feed(sort, block);
            return;
        }
        held.add(block);
        // A sort keeps its rows in memory if they fill at most two fifths of its limit, itself at most half the heap.
        long needed = BASE_BYTES + rows * bytesPerRow * 5 / 2;
        if (needed > Runtime.getRuntime().maxMemory() / 2 || !memory.growTo(needed)) {
            startSpilling();
        }
    }

    private void startSpilling() {
        if (TaskResources.mustEncryptSpills()) {
            throw new SortException(
                    "partition " + task.partitionId() + " does not fit its task's memory, and HRS cannot"
                            + " encrypt spill files as spark.io.encryption.enabled asks; use more partitions or more memory");
        }
        spilling = true;
        // A quarter goes back, for the operators that read the sorted rows in this same task.
        long limit = memory.getUsed() / 4 * 3;
        start(limit, 0);
        memory.shrinkTo(limit);
    }

    private S start(long limit, long expectedRows) {
        S started = open(ExternalSorter.of(TaskResources.config(task).withMemoryLimit(Math.max(BASE_BYTES, limit)))
                .withSpillFolder(TaskResources.spillFolder())
                .withListener(stats -> task.killTaskIfInterrupted())
                .withExpectedLength(expectedRows));
        sort = started;
        task.addTaskCompletionListener((TaskCompletionListener) ended -> release());
        while (!held.isEmpty()) {
            feed(started, held.remove());
        }
        return started;
    }

    final boolean isEmpty() {
        return rows == 0;
    }

    /** Returns the sort, which has been fed every row. Call it once. */
    final S filled() {
        if (spilling) {
            task.taskMetrics().incDiskBytesSpilled(rows * format.rowSize());
        }
        return sort != null ? sort : start(memory.getUsed(), rows);
    }

    /** Gives back what a sort in memory needs no more once its rows are in order. */
    final void releaseScratch() {
        if (!spilling) {
            memory.shrinkTo(rows * bytesPerRow);
        }
    }

    /** Gives back everything. One task may read several partitions in turn, as it does under {@code coalesce}. */
    final void release() {
        if (sort != null) {
            close(sort);
            sort = null;
        }
        memory.shrinkTo(0);
    }
}
