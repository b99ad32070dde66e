package io.hrs.bench;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.testkit.Distribution;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;

/**
 * Measures the work that the calling thread does while a sort's other threads would wait. A sorter is given many threads
 * and an executor that lends none, so one thread does all their tasks in turn, and its stack is sampled.
 */
public final class SerialShare {
    private static final int LENGTH = 1 << 27;
    private static final int ROUNDS = 4;

    /** A sample is parallel work if it lies within this method. */
    private static final String TASK = "runTask";

    private SerialShare() {}

    public static void main(String[] args) {
        Table table = new Table("2^27 keys", "Threads", "Serial share", "Modelled speed-up");
        for (ElementType type : List.of(ElementType.INT, ElementType.LONG, ElementType.DOUBLE)) {
            Distribution distribution = type.isFloatingPoint() ? Distribution.GAUSSIAN : Distribution.UNIFORM;
            Column input = distribution.generate(type, LENGTH, 1);
            for (int threads : new int[] {16, 64}) {
                double share = share(input, threads);
                table.add(
                        "`" + distribution + "` " + type.name().toLowerCase(Locale.ROOT) + "s",
                        threads,
                        String.format(Locale.ROOT, "%.1f%%", 100 * share),
                        Table.ratio(1 / (share + (1 - share) / threads)));
            }
        }
        System.out.print(table);
    }

    private static double share(Column input, int threads) {
        Column keys = Column.allocateArray(input.type(), LENGTH);
        long serial = 0;
        long all = 0;
        try (Sorter sorter = Sorters.open(
                SorterConfig.defaults().withBackend("cpu").withThreads(threads).withExecutor(neverRun -> {}))) {
            input.copyTo(keys);
            sorter.sort(keys);
            for (int round = 0; round < ROUNDS; round++) {
                input.copyTo(keys);
                FutureTask<SortStats> sort = new FutureTask<>(() -> sorter.sort(keys));
                Thread thread = new Thread(sort);
                thread.start();
                for (long before = System.nanoTime(); !sort.isDone(); ) {
                    LockSupport.parkNanos(200_000);
                    boolean parallel = Arrays.stream(thread.getStackTrace())
                            .anyMatch(frame -> frame.getMethodName().equals(TASK));
                    long now = System.nanoTime();
                    serial += parallel ? 0 : now - before;
                    all += now - before;
                    before = now;
                }
                sort.get();
            }
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException(e);
        }
        return (double) serial / (double) all;
    }
}
