package io.hrs.bench.hetero;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.hetero.internal.pipeline.HeteroProvider;
import io.hrs.hetero.internal.pipeline.Settings;
import io.hrs.hetero.internal.pipeline.Strategy;
import io.hrs.testkit.Distribution;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;

/** The paper's Figure 8 for both strategies, on 64/64 pairs: {@code LOG2_PAIRS SELECTOR}. */
public final class ChunkCounts {
    /** The first builds the kernels and warms the JIT up. */
    private static final int REPEATS = 4;

    private ChunkCounts() {}

    public static void main(String[] arguments) {
        int length = 1 << Integer.parseInt(arguments[0]);
        String backend = arguments[1].isEmpty() ? "hetero" : "hetero:" + arguments[1];
        SorterConfig config = SorterConfig.defaults().withBackend(backend);
        System.out.printf(
                "2^%s pairs in %s; milliseconds%n%n",
                arguments[0], new HeteroProvider().probe(arguments[1]).detail());
        System.out.println("| Keys | Chunks | Merge: chunks | Merge: host | Partition: chunks | Partition: host |");
        System.out.println("|---|---|---|---|---|---|");
        for (Distribution distribution : List.of(Distribution.UNIFORM, Distribution.ZIPF)) {
            long[] keys =
                    (long[]) distribution.generate(ElementType.LONG, length, 1).array();
            for (int chunks = 1; chunks <= 16; chunks *= 2) {
                Settings settings = Settings.DEFAULT.withChunks(chunks);
                System.out.printf(
                        Locale.ROOT,
                        "| `%s` | %d | %s | %s |%n",
                        distribution,
                        chunks,
                        cells(time(keys, settings.withStrategy(Strategy.MERGE), config)),
                        cells(time(keys, settings.withStrategy(Strategy.PARTITION), config)));
            }
        }
    }

    /** Returns the phases of the fastest sort. */
    private static Map<String, Duration> time(long[] input, Settings settings, SorterConfig config) {
        List<Map<String, Duration>> results = new ArrayList<>();
        try (Sorter sorter = Sorters.open(new HeteroProvider(settings), config)) {
            for (int repeat = 0; repeat < REPEATS; repeat++) {
                long[] keys = input.clone();
                long[] rows = LongStream.range(0, keys.length).toArray();
                results.add(sorter.sort(Column.of(keys), Column.of(rows)).phaseTimes());
                for (int i = 0; i < keys.length; i++) {
                    if (keys[i] != input[(int) rows[i]] || (i > 0 && keys[i - 1] > keys[i])) {
                        throw new IllegalStateException("the result is wrong at " + i + " with " + settings);
                    }
                }
            }
        }
        return Collections.min(results, Comparator.comparingDouble(ChunkCounts::total));
    }

    private static double total(Map<String, Duration> phases) {
        return phases.values().stream().mapToLong(Duration::toNanos).sum() / 1e6;
    }

    private static String cells(Map<String, Duration> phases) {
        double chunked =
                (double) phases.getOrDefault("chunked sort", Duration.ZERO).toNanos() / 1e6;
        return String.format(Locale.ROOT, "%.0f | %.0f", chunked, total(phases) - chunked);
    }
}
