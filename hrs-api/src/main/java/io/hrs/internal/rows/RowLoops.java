package io.hrs.internal.rows;

import io.hrs.internal.memory.Batch;
import io.hrs.internal.operations.Crew;

/**
 * Loops over rows on the sorter's threads.
 *
 * @param rows the number of all rows
 * @param confined whether only the calling thread may read the keys
 */
record RowLoops(Crew crew, int rows, boolean confined) {
    private static final int ROWS_PER_THREAD = 1 << 15;
    private static final int STEP = 1 << 14;

    interface BatchTask {
        void run(int from, int count, Batch batch);
    }

    interface RangeTask {
        void run(int from, int to);
    }

    int threadsFor(int count) {
        return confined ? 1 : crew.threadsFor(count, ROWS_PER_THREAD);
    }

    void forRanges(int from, int to, RangeTask task) {
        crew.forRanges(threadsFor(to - from), from, to, STEP, () -> (start, end) -> task.run((int) start, (int) end));
    }

    void forBatches(int from, int to, BatchTask task) {
        crew.forRanges(threadsFor(to - from), from, to, STEP, () -> {
            Batch batch = new Batch(to - from);
            return (start, end) -> {
                for (long at = start; at < end; at += Batch.LENGTH) {
                    task.run((int) at, (int) Math.min(Batch.LENGTH, end - at), batch);
                }
            };
        });
    }
}
