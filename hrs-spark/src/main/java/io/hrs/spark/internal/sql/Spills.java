package io.hrs.spark.internal.sql;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.executor.ShuffleWriteMetrics;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.util.collection.unsafe.sort.UnsafeSorterSpillReader;
import org.apache.spark.util.collection.unsafe.sort.UnsafeSorterSpillWriter;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Runs on disk. Spark's own writer and reader compress and encrypt them as the application is set up to. */
final class Spills {
    private static final int WRITE_BUFFER_BYTES = 32 << 10;

    /** Each open run has Spark's read buffers, of a few MiB, which are not part of the task's memory. */
    private static final int MAX_FAN_IN = 64;

    private record Spill(UnsafeSorterSpillWriter writer, int rows) {}

    private final TaskContext task;
    private final int fields;
    private final Deque<Spill> unread = new ArrayDeque<>();
    private final List<File> files = new ArrayList<>();
    private final List<UnsafeSorterSpillReader> readers = new ArrayList<>();

    Spills(TaskContext task, int fields) {
        this.task = task;
        this.fields = fields;
    }

    boolean isEmpty() {
        return unread.isEmpty();
    }

    void write(Run run, int rows) {
        ShuffleWriteMetrics written = new ShuffleWriteMetrics();
        try {
            UnsafeSorterSpillWriter writer =
                    new UnsafeSorterSpillWriter(SparkEnv.get().blockManager(), WRITE_BUFFER_BYTES, written, rows);
            files.add(writer.getFile());
            try {
                for (UnsafeRow row = run.next(); row != null; row = run.next()) {
                    task.killTaskIfInterrupted();
                    writer.write(row.getBaseObject(), row.getBaseOffset(), row.getSizeInBytes(), 0);
                }
            } finally {
                writer.close();
            }
            unread.add(new Spill(writer, rows));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        task.taskMetrics().incDiskBytesSpilled(written.bytesWritten());
    }

    /** Returns the merge of the runs that have been written since the last call. */
    Run merge(Comparator<InternalRow> order) {
        while (unread.size() > MAX_FAN_IN) {
            List<Spill> group = new ArrayList<>();
            long rows = 0;
            while (group.size() < MAX_FAN_IN && rows + unread.element().rows <= Integer.MAX_VALUE) {
                rows += unread.element().rows;
                group.add(unread.remove());
            }
            if (group.size() < 2) {
                // Runs of a billion rows are few enough.
                unread.addAll(group);
                break;
            }
            write(merge(group.stream().map(this::open).toList(), order), (int) rows);
            group.forEach(spill -> delete(spill.writer.getFile()));
        }
        List<Run> runs = unread.stream().map(this::open).toList();
        unread.clear();
        return merge(runs, order);
    }

    private Run open(Spill spill) {
        try {
            UnsafeSorterSpillReader reader =
                    spill.writer.getReader(SparkEnv.get().serializerManager());
            readers.add(reader);
            UnsafeRow row = new UnsafeRow(fields);
            return () -> read(reader, row);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static @Nullable UnsafeRow read(UnsafeSorterSpillReader reader, UnsafeRow row) {
        if (!reader.hasNext()) {
            return null;
        }
        try {
            reader.loadNext();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        row.pointTo(reader.getBaseObject(), reader.getBaseOffset(), reader.getRecordLength());
        return row;
    }

    /** A run's first row that has not been returned, or was last. */
    private record Head(Run run, UnsafeRow row) {}

    private static Run merge(List<Run> runs, Comparator<InternalRow> order) {
        if (runs.size() == 1) {
            return runs.get(0);
        }
        PriorityQueue<Head> heads = new PriorityQueue<>((a, b) -> order.compare(a.row, b.row));
        List<Run> toAdvance = new ArrayList<>(runs);
        return () -> {
            for (Run run : toAdvance) {
                UnsafeRow row = run.next();
                if (row != null) {
                    heads.add(new Head(run, row));
                }
            }
            toAdvance.clear();
            Head first = heads.poll();
            if (first == null) {
                return null;
            }
            toAdvance.add(first.run);
            return first.row;
        };
    }

    /** Closes and deletes the files. */
    void release() {
        for (UnsafeSorterSpillReader reader : readers) {
            try {
                reader.close();
            } catch (IOException e) {
                LoggerFactory.getLogger(Spills.class).warn("Cannot close a spill file: {}", e.toString());
            }
        }
        readers.clear();
        files.forEach(Spills::delete);
        files.clear();
        unread.clear();
    }

    private static void delete(File file) {
        if (!file.delete() && file.exists()) {
            LoggerFactory.getLogger(Spills.class).warn("Cannot delete the spill file {}", file);
        }
    }
}
