package io.hrs.bench.hetero;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.external.internal.merge.MultiwayMerge;
import io.hrs.external.internal.merge.Rows;
import io.hrs.external.internal.merge.Runs;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.KeyOrder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Times the multiway merge beside libstdc++'s: {@code PEER LOG2_KEYS}. The two take turns; the best time counts. */
public final class MergeComparison {
    private static final int RUNS = 8;
    private static final int TURNS = 3;
    private static final int REPEATS = 4;

    private MergeComparison() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int length = 1 << Integer.parseInt(arguments[1]);
        long[] keys = new SplittableRandom(1).longs(length).toArray();
        Rows input = new Rows(Column.of(keys), null);
        List<Rows> slices = IntStream.range(0, RUNS)
                .mapToObj(run -> input.slice((long) length / RUNS * run, (long) length / RUNS * (run + 1)))
                .toList();
        slices.forEach(run -> Sorters.shared().sort(run.keys()));
        Runs runs = new Runs(slices, KeyOrder.of(ElementType.LONG, false, SortOptions.defaults()));
        long[] expected = keys.clone();
        Sorters.shared().sort(expected);

        System.out.printf("%d runs, 2^%s uniform 64-bit keys, nanoseconds a key%n%n", RUNS, arguments[1]);
        System.out.println("| Threads | HRS | libstdc++ | Speed-up |\n|---|---|---|---|");
        for (int threads : IntStream.of(1, Runtime.getRuntime().availableProcessors())
                .distinct()
                .toArray()) {
            double ours = Double.MAX_VALUE;
            double theirs = Double.MAX_VALUE;
            for (int turn = 0; turn < TURNS; turn++) {
                ours = Math.min(ours, (double) time(runs, threads, expected));
                theirs = Math.min(theirs, (double) timePeer(arguments[0], length, threads));
            }
            System.out.printf(
                    Locale.ROOT,
                    "| %d | %.1f | %.1f | %.2fx |%n",
                    threads,
                    ours / length,
                    theirs / length,
                    theirs / ours);
        }
    }

    private static long time(Runs runs, int threadCount, long[] expected) {
        long[] merged = new long[expected.length];
        long best = Long.MAX_VALUE;
        try (Workers threads = Workers.of(SorterConfig.defaults().withThreads(threadCount))) {
            for (int repeat = 0; repeat < REPEATS; repeat++) {
                long start = System.nanoTime();
                new MultiwayMerge(runs.order(), false, RUNS, threadCount, Long.MAX_VALUE)
                        .merge(runs, new Rows(Column.of(merged), null), threads);
                best = Math.min(best, System.nanoTime() - start);
            }
        }
        if (!Arrays.equals(merged, expected)) {
            throw new IllegalStateException("the merge is wrong");
        }
        return best;
    }

    private static long timePeer(String peer, int length, int threads) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(peer));
        IntStream.of(length, RUNS, threads, REPEATS).forEach(number -> command.add(String.valueOf(number)));
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String nanoseconds = new String(process.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
        if (process.waitFor() != 0) {
            throw new IllegalStateException(peer + " failed");
        }
        return Long.parseLong(nanoseconds.strip());
    }
}
