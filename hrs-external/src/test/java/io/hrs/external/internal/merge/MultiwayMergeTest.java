package io.hrs.external.internal.merge;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.KeyOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MultiwayMergeTest {
    private static final SortOptions STABLE = SortOptions.defaults().stable();

    @ParameterizedTest
    @EnumSource(ElementType.class)
    void equalsAStableSortOfAllRuns(ElementType type) {
        SortOptions narrow = type.isFloatingPoint() ? STABLE : STABLE.bits(2, 7);
        int seed = 0;
        for (int runCount : new int[] {1, 2, 3, 8, 37}) {
            for (SortOptions options : List.of(STABLE, STABLE.descending(), narrow)) {
                check(type, runCount, options, true, seed++);
                check(type, runCount, options, false, seed++);
            }
        }
    }

    /** Keys are random bits, a few extreme values, or both; some runs are empty. */
    private static void check(ElementType type, int runCount, SortOptions options, boolean pairs, int seed) {
        Random random = new Random(seed);
        long[] extremes = {0, -1, 1, Long.MIN_VALUE, Long.MAX_VALUE, Integer.MIN_VALUE, Integer.MAX_VALUE};
        int length = 30_000;
        Rows input = Rows.allocate(type, pairs ? ElementType.INT : null, length);
        int percentExtreme = 50 * random.nextInt(3);
        for (int i = 0; i < length; i++) {
            input.keys()
                    .setBits(
                            i,
                            random.nextInt(100) < percentExtreme
                                    ? extremes[random.nextInt(extremes.length)]
                                    : random.nextLong());
            if (pairs) {
                input.values().setBits(i, i);
            }
        }
        Rows expected = input.allocateTwin();
        input.copyTo(expected);
        sort(expected, options);
        int[] ends = IntStream.concat(
                        random.ints(runCount - 1, 0, 40).map(n -> n * 750).sorted(), IntStream.of(length))
                .toArray();
        List<Rows> runs = IntStream.range(0, runCount)
                .mapToObj(run -> sort(input.slice(run == 0 ? 0 : ends[run - 1], ends[run]), options))
                .toList();

        KeyOrder order = KeyOrder.of(type, input.keys().isUnsigned(), options);
        Rows merged = input.allocateTwin();
        try (Workers threads = Workers.of(SorterConfig.defaults().withThreads(3))) {
            new MultiwayMerge(order, pairs, runCount, 3, 1 << 20).merge(new Runs(runs, order), merged, threads);
        }
        assertThat(Arrays.mismatch(bits(merged), bits(expected)))
                .as("first wrong row, seed %d", seed)
                .isEqualTo(-1);
    }

    private static Rows sort(Rows rows, SortOptions options) {
        if (rows.values() == null) {
            Sorters.shared().sort(rows.keys(), options);
        } else {
            Sorters.shared().sort(rows.keys(), rows.values(), options);
        }
        return rows;
    }

    private static long[] bits(Rows rows) {
        return rows.columns().stream()
                .flatMapToLong(column -> LongStream.range(0, column.length()).map(column::getBits))
                .toArray();
    }

    @Test
    void cutsEqualKeysExactlyAndEarlierRunsFirst() {
        Rows equal = new Rows(Column.of(new long[100]), null);
        Runs runs = new Runs(List.of(equal, equal, equal, equal), KeyOrder.of(ElementType.LONG, false, STABLE));
        assertThat(runs.cutAt(0)).containsExactly(0, 0, 0, 0);
        assertThat(runs.cutAt(133)).containsExactly(100, 33, 0, 0);
        assertThat(runs.cutAt(266)).containsExactly(100, 100, 66, 0);
        assertThat(runs.cutAt(400)).containsExactly(100, 100, 100, 100);
    }
}
