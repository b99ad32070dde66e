package io.hrs.spark.internal.sql;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.jspecify.annotations.Nullable;

/** Rows in order. */
interface Run {
    Run EMPTY = () -> null;

    /** Returns the next row, which is valid until the next call; null at the end. */
    @Nullable
    UnsafeRow next();

    static Run merge(List<Run> runs, Comparator<InternalRow> order) {
        /* A run's first row that has not been returned, or was last. */
        record Head(Run run, UnsafeRow row) {}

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
}
