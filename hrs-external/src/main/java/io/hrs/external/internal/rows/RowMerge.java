package io.hrs.external.internal.rows;

import io.hrs.external.internal.rows.LoserTree.Slice;
import io.hrs.internal.threads.JobStream;
import io.hrs.internal.threads.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Merges runs on all threads. The calling thread reads blocks, always for the run whose loaded rows end first. Every row up
 * to that end is then in memory, so those rows are a task that needs nothing else. Of equal keys, an earlier run's come first.
 */
public final class RowMerge implements JobStream.Source<Block> {
    private final Run[] runs;

    /** The runs with more on disk, by their last loaded key. */
    private final PriorityQueue<Run> unfinished = new PriorityQueue<>(RowMerge::compareEnds);

    private final int blocksPerTask;

    private static final class Run {
        final int number;
        final RowRuns.Reader reader;
        final Deque<Slice> loaded = new ArrayDeque<>();
        Block last;

        Run(int number, RowRuns.Reader reader) {
            this.number = number;
            this.reader = reader;
            last = load();
        }

        Block load() {
            Block block = reader.next();
            loaded.add(new Slice(block, 0, block.size()));
            return block;
        }
    }

    private RowMerge(RowRuns disk, int firstRun, int endRun, int taskBytes) {
        runs = new Run[endRun - firstRun];
        Arrays.setAll(runs, run -> new Run(run, disk.new Reader(firstRun + run)));
        Arrays.stream(runs).filter(run -> run.reader.hasNext()).forEach(unfinished::add);
        blocksPerTask = Math.max(1, taskBytes / disk.longestBlock());
    }

    /** Merges runs {@code [firstRun, endRun)}, none of them empty, in tasks of about {@code taskBytes}. */
    public static JobStream<Block> of(RowRuns disk, int firstRun, int endRun, Workers threads, int taskBytes) {
        return threads.stream((long) threads.count() * taskBytes, new RowMerge(disk, firstRun, endRun, taskBytes));
    }

    private static int compareEnds(Run a, Run b) {
        int order = a.last.keys().compare(a.last.size() - 1, b.last.keys(), b.last.size() - 1);
        return order != 0 ? order : a.number - b.number;
    }

    @Override
    public JobStream.@Nullable Step<Block> next() {
        for (int i = 0; i < blocksPerTask && !unfinished.isEmpty(); i++) {
            Run run = unfinished.remove();
            run.last = run.load();
            if (run.reader.hasNext()) {
                unfinished.add(run);
            }
        }
        Run pivot = unfinished.peek();
        List<List<Slice>> parts = new ArrayList<>();
        long bytes = 0;
        for (Run run : runs) {
            List<Slice> part = takeUpTo(pivot, run);
            if (!part.isEmpty()) {
                parts.add(part);
            }
            for (Slice slice : part) {
                bytes += slice.block().bytes(slice.from(), slice.to());
            }
        }
        return parts.isEmpty() ? null : new JobStream.Step<>(bytes, () -> LoserTree.merge(parts));
    }

    /** Takes the run's rows that come no later than the pivot's last loaded one; all of them if there is no pivot. */
    private static List<Slice> takeUpTo(@Nullable Run pivot, Run run) {
        List<Slice> taken = new ArrayList<>();
        while (!run.loaded.isEmpty()) {
            Slice slice = run.loaded.remove();
            int cut = pivot == null ? slice.to() : search(slice, pivot.last, run.number <= pivot.number);
            if (cut > slice.from()) {
                taken.add(new Slice(slice.block(), slice.from(), cut));
            }
            if (cut < slice.to()) {
                run.loaded.addFirst(new Slice(slice.block(), cut, slice.to()));
                break;
            }
        }
        return taken;
    }

    private static int search(Slice slice, Block bound, boolean withTies) {
        int low = slice.from();
        for (int high = slice.to(); low < high; ) {
            int middle = (low + high) >>> 1;
            int order = slice.block().keys().compare(middle, bound.keys(), bound.size() - 1);
            if (order < 0 || (order == 0 && withTies)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
