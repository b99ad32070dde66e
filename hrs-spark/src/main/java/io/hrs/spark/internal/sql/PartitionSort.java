package io.hrs.spark.internal.sql;

import io.hrs.SortException;
import io.hrs.Sorter;
import io.hrs.Sorters;
import io.hrs.spark.internal.task.TaskResources;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.memory.MemoryConsumer;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.RowOrdering;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.collection.AbstractIterator;
import scala.collection.Iterator;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * The sort of one partition. It holds rows for as long as Spark grants the memory, and spills them when Spark refuses more or
 * another operator asks for some, also while the result is being read.
 *
 * <p>Spark may ask from another thread while it holds its own lock, so memory is acquired and freed outside this object's.
 */
final class PartitionSort extends MemoryConsumer {
    /** Memory is asked for in steps of this much. A sort takes one step even if Spark grants less. */
    private static final long STEP_BYTES = 1 << 20;

    /** What the UI shows. */
    record Metrics(SQLMetric sortTime, SQLMetric peakMemory, SQLMetric spillSize) implements Serializable {}

    private final TaskContext task;
    private final List<SortOrder> order;
    private final Supplier<Comparator<InternalRow>> comparator;
    private final UnsafeProjection keysOf;
    private final int fields;
    private final Metrics metrics;
    private final Spills spills;
    private RowBuffer buffer;

    /** Null until the input has ended. */
    private @Nullable Run result;

    /** The rows that have been added and not read. */
    private long left;

    private long peakBytes;
    private long sortNanos;

    PartitionSort(TaskContext task, Seq<SortOrder> sortOrder, Seq<Attribute> columns, Metrics metrics) {
        super(task.taskMemoryManager(), MemoryMode.ON_HEAP);
        this.task = task;
        this.metrics = metrics;
        order = CollectionConverters.asJava(sortOrder);
        comparator = () -> RowOrdering.create(sortOrder, columns);
        List<Expression> keys = order.stream().map(SortOrder::child).toList();
        keysOf = UnsafeProjection.create(CollectionConverters.asScala(keys).toSeq(), columns);
        keysOf.initialize(task.partitionId());
        fields = columns.size();
        spills = new Spills(task, fields);
        buffer = new RowBuffer(order);
        task.addTaskCompletionListener((TaskCompletionListener) ended -> release());
    }

    Iterator<InternalRow> sort(Iterator<InternalRow> rows) {
        while (rows.hasNext()) {
            task.killTaskIfInterrupted();
            add((UnsafeRow) rows.next());
        }
        free(getUsed() - finish());
        metrics.sortTime.add(TimeUnit.NANOSECONDS.toMillis(sortNanos));
        metrics.peakMemory.add(peakBytes);
        task.taskMetrics().incPeakExecutionMemory(peakBytes);
        if (left == 0) {
            release();
        }
        return new Output();
    }

    private void add(UnsafeRow row) {
        UnsafeRow keys = keysOf.apply(row);
        long missing = tryToAdd(row, keys, false);
        if (missing > 0) {
            if (missing < Long.MAX_VALUE / 2) {
                acquireMemory(missing + STEP_BYTES);
            }
            peakBytes = Math.max(peakBytes, getUsed());
            if (tryToAdd(row, keys, false) > 0) {
                free(spillRows());
                tryToAdd(row, keys, true);
            }
        }
    }

    /** Returns 0, or else how much more memory the row needs. */
    private synchronized long tryToAdd(UnsafeRow row, UnsafeRow keys, boolean regardless) {
        long missing = buffer.footprintWith(row, keys) - Math.max(STEP_BYTES, getUsed());
        if (missing > 0 && !regardless) {
            return missing;
        }
        buffer.add(row, keys);
        left++;
        return 0;
    }

    /** Returns the memory that is still needed. */
    private synchronized long finish() {
        if (spills.isEmpty()) {
            RowBuffer.Sorted sorted = sortBuffer();
            result = sorted;
            return sorted.footprint();
        }
        spillRows();
        result = spills.merge(comparator.get());
        return 0;
    }

    private RowBuffer.Sorted sortBuffer() {
        long start = System.nanoTime();
        peakBytes = Math.max(peakBytes, buffer.footprint());
        try (Sorter sorter = Sorters.open(TaskResources.config(task))) {
            RowBuffer.Sorted sorted = buffer.sort(sorter, fields);
            buffer = new RowBuffer(order);
            sortNanos += System.nanoTime() - start;
            return sorted;
        } catch (SortException e) {
            task.killTaskIfInterrupted();
            throw e;
        }
    }

    @Override
    public long spill(long wanted, MemoryConsumer trigger) {
        // When this sort is the one that asks, it spills afterwards, and only if it got too little.
        return equals(trigger) ? 0 : free(spillRows());
    }

    /** Moves the rows in memory to disk, and returns the memory that is no longer needed. */
    private synchronized long spillRows() {
        RowBuffer.Sorted rows =
                result instanceof RowBuffer.Sorted unread ? unread.rest() : buffer.size() > 0 ? sortBuffer() : null;
        if (rows != null) {
            spills.write(rows, rows.remaining());
            metrics.spillSize.add(rows.footprint());
            task.taskMetrics().incMemoryBytesSpilled(rows.footprint());
            result = result == null ? null : spills.merge(comparator.get());
        }
        return getUsed();
    }

    private long free(long bytes) {
        long freed = Math.min(bytes, getUsed());
        if (freed > 0) {
            freeMemory(freed);
        }
        return Math.max(0, freed);
    }

    private synchronized @Nullable UnsafeRow nextRow() {
        return Objects.requireNonNull(result).next();
    }

    /** Gives back everything. Any rows that were not read are gone. */
    void release() {
        synchronized (this) {
            result = Run.EMPTY;
            left = 0;
            buffer = new RowBuffer(order);
            spills.release();
        }
        free(getUsed());
    }

    /** Operators may ask whether more rows follow while they still use the last one, so asking moves nothing. */
    private final class Output extends AbstractIterator<InternalRow> {
        @Override
        public boolean hasNext() {
            return left > 0;
        }

        @Override
        public InternalRow next() {
            task.killTaskIfInterrupted();
            UnsafeRow row = left > 0 ? nextRow() : null;
            if (row == null) {
                throw new NoSuchElementException();
            }
            if (--left == 0) {
                release();
            }
            return row;
        }
    }
}
