package io.hrs.spark.internal.sql;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.spark.TaskContext;
import org.apache.spark.memory.MemoryConsumer;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.RowOrdering;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.collection.AbstractIterator;
import scala.collection.Iterator;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * The rows of one partition in order. It reads its input only when it is first asked for a row, since a join may never ask. It holds
 * rows for as long as Spark grants the memory, and spills them when Spark refuses more or another operator asks for some, also while
 * the result is being read.
 *
 * <p>Spark may ask from another thread while it holds its own lock, so memory is acquired and freed outside this object's.
 */
final class PartitionSort extends AbstractIterator<InternalRow> {
    /** Memory is asked for in steps of this much. A sort takes one step even if Spark grants less. */
    private static final long STEP_BYTES = 1 << 20;

    /** What the UI shows. */
    record Metrics(SQLMetric sortTime, SQLMetric peakMemory, SQLMetric spillSize) implements Serializable {}

    private final TaskContext task;
    private final Comparator<InternalRow> comparator;
    private final Metrics metrics;

    /** On the heap or off it, wherever Spark keeps its own rows. */
    private final Reservation rowMemory;

    private final Reservation scratch;
    private final RowBuffer buffer;
    private final Spills spills;

    /** Null once reading it has begun, or is needless. */
    private @Nullable Iterator<InternalRow> input;

    private Run result = Run.EMPTY;

    /** The rows that have been added and not read. */
    private long left;

    private long peakBytes;

    PartitionSort(
            TaskContext task,
            Iterator<InternalRow> input,
            Seq<SortOrder> order,
            Seq<Attribute> columns,
            Metrics metrics) {
        this.task = task;
        this.input = input;
        this.metrics = metrics;
        comparator = RowOrdering.create(order, columns);
        rowMemory = new Reservation(task.taskMemoryManager().getTungstenMemoryMode());
        scratch = new Reservation(MemoryMode.ON_HEAP);
        List<KeyReader> keys = CollectionConverters.asJava(order).stream()
                .map(key -> KeyReader.of(key, columns, task.partitionId()))
                .toList();
        buffer = new RowBuffer(task, keys, comparator, columns.size(), isOffHeap());
        spills = new Spills(task, columns.size());
        task.addTaskCompletionListener((TaskCompletionListener) ended -> release());
    }

    private boolean isOffHeap() {
        return rowMemory.getMode() == MemoryMode.OFF_HEAP;
    }

    /** Operators may ask whether more rows follow while they still use the last one, so asking again moves nothing. */
    @Override
    public boolean hasNext() {
        Iterator<InternalRow> rows = input;
        if (rows != null) {
            input = null;
            sort(rows);
        }
        return left > 0;
    }

    @Override
    public InternalRow next() {
        task.killTaskIfInterrupted();
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        UnsafeRow row = nextRow();
        if (left == 0) {
            release();
        }
        return row;
    }

    /** The last row outlives the sort's memory. */
    private synchronized UnsafeRow nextRow() {
        UnsafeRow row = Objects.requireNonNull(result.next());
        return --left == 0 ? row.copy() : row;
    }

    private void sort(Iterator<InternalRow> rows) {
        while (rows.hasNext()) {
            task.killTaskIfInterrupted();
            add((UnsafeRow) rows.next());
        }
        finish();
        freeSpare();
        metrics.sortTime.add(TimeUnit.NANOSECONDS.toMillis(buffer.sortNanos()));
        metrics.peakMemory.add(peakBytes);
        task.taskMetrics().incPeakExecutionMemory(peakBytes);
        if (left == 0) {
            release();
        }
    }

    private void add(UnsafeRow row) {
        if (tryToAdd(row, false)) {
            return;
        }
        reserveFor(row);
        if (tryToAdd(row, false)) {
            return;
        }
        makeRoomFor(row);
        freeSpare();
        reserveFor(row);
        tryToAdd(row, true);
    }

    private synchronized boolean tryToAdd(UnsafeRow row, boolean regardless) {
        if (!regardless && !(hasRoomFor(row) && scratch.covers(buffer.scratchBytesWithOneMore()))) {
            return false;
        }
        while (!buffer.add(row)) {
            spillRows();
        }
        left++;
        return true;
    }

    private boolean hasRoomFor(UnsafeRow row) {
        return buffer.canAdd(row) && rowMemory.covers(buffer.rowBytesWith(row));
    }

    private void reserveFor(UnsafeRow row) {
        long rowBytes;
        long scratchBytes;
        synchronized (this) {
            rowBytes = buffer.rowBytesWith(row);
            scratchBytes = buffer.scratchBytesWithOneMore();
        }
        rowMemory.growTo(rowBytes);
        scratch.growTo(scratchBytes);
    }

    /** Rows that are off the heap can stay there when only the heap is short. */
    private synchronized void makeRoomFor(UnsafeRow row) {
        if (isOffHeap() && hasRoomFor(row)) {
            notePeak();
            buffer.endRun();
        } else {
            spillRows();
        }
    }

    private synchronized void finish() {
        notePeak();
        buffer.finish();
        List<Run> runs = new ArrayList<>(spills.take(comparator));
        runs.add(buffer);
        result = Run.merge(runs, comparator);
    }

    private synchronized void spillRows() {
        notePeak();
        long bytes = buffer.spillTo(spills);
        metrics.spillSize.add(bytes);
        task.taskMetrics().incMemoryBytesSpilled(bytes);
    }

    private void notePeak() {
        peakBytes = Math.max(peakBytes, buffer.rowBytes() + buffer.scratchBytes());
    }

    private void freeSpare() {
        long rowBytes;
        long scratchBytes;
        synchronized (this) {
            rowBytes = buffer.rowBytes();
            scratchBytes = buffer.scratchBytes();
        }
        rowMemory.shrinkTo(rowBytes);
        scratch.shrinkTo(scratchBytes);
    }

    /** Gives back everything. Any rows that were not read are gone. */
    void release() {
        synchronized (this) {
            input = null;
            result = Run.EMPTY;
            left = 0;
            buffer.release();
            spills.release();
        }
        freeSpare();
    }

    private final class Reservation extends MemoryConsumer {
        Reservation(MemoryMode mode) {
            super(task.taskMemoryManager(), mode);
        }

        boolean covers(long bytes) {
            return bytes <= Math.max(STEP_BYTES, getUsed());
        }

        void growTo(long bytes) {
            if (!covers(bytes)) {
                acquireMemory(bytes - getUsed() + STEP_BYTES);
            }
        }

        void shrinkTo(long bytes) {
            long spare = getUsed() - bytes;
            if (spare > 0) {
                freeMemory(spare);
            }
        }

        @Override
        public long spill(long wanted, MemoryConsumer trigger) {
            // When this sort is the one that asks, it spills afterwards, and only if it got too little.
            if (trigger.equals(rowMemory) || trigger.equals(scratch)) {
                return 0;
            }
            long before = getUsed();
            spillRows();
            freeSpare();
            return Math.max(0, before - getUsed());
        }
    }
}
