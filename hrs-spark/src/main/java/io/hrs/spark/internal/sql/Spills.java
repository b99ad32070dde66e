package io.hrs.spark.internal.sql;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;

/** The runs that one sort has on disk. */
final class Spills {
    private static final int MAX_FAN_IN = 64;

    /** The heap for the open runs of a merge, each of which holds a row. As in Spark, it is not part of the task's memory. */
    private static final long MERGE_BYTES = Runtime.getRuntime().maxMemory() / 16;

    private final TaskContext task;
    private final int fields;
    private final Deque<SpillFile> unread = new ArrayDeque<>();
    private final List<SpillFile> files = new ArrayList<>();

    Spills(TaskContext task, int fields) {
        this.task = task;
        this.fields = fields;
    }

    void write(Run run) {
        SpillFile file = new SpillFile(fields);
        files.add(file);
        file.write(run, task);
        unread.add(file);
    }

    /** Returns the runs that have been written since the last call, merged until all can be open at once. */
    List<Run> take(Comparator<InternalRow> order) {
        List<Run> group = takeGroup();
        while (!unread.isEmpty()) {
            write(Run.merge(group, order));
            group = takeGroup();
        }
        return group;
    }

    private List<Run> takeGroup() {
        List<Run> group = new ArrayList<>();
        long bytes = 0;
        while (!unread.isEmpty() && group.size() < MAX_FAN_IN) {
            bytes += unread.element().readerBytes();
            if (bytes > MERGE_BYTES && group.size() >= 2) {
                break;
            }
            group.add(unread.remove());
        }
        return group;
    }

    /** Closes and deletes the files. */
    void release() {
        files.forEach(SpillFile::delete);
        files.clear();
        unread.clear();
    }
}
