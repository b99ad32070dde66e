package io.hrs.cpu.internal;

import static io.hrs.ElementType.LONG;
import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.testkit.Distribution;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The work that the backend avoids, as counted in passes and bytes. */
class CpuWorkTest {
    private static final int LENGTH = 1 << 20;
    private static final long BYTES = (long) LENGTH * Long.BYTES;

    private static SortStats sort(long[] keys) {
        try (Sorter sorter =
                Sorters.open(SorterConfig.defaults().withBackend("cpu").withThreads(2))) {
            SortStats stats = sorter.sort(Column.of(keys), SortOptions.defaults());
            assertThat(keys).isSorted();
            return stats;
        }
    }

    private static SortStats sort(Distribution distribution) {
        return sort((long[]) distribution.generate(LONG, LENGTH, 1).array());
    }

    @Test
    void sortedOrEqualKeysCostOneRead() {
        for (Distribution distribution : new Distribution[] {Distribution.SORTED, Distribution.CONSTANT}) {
            SortStats stats = sort(distribution);
            assertThat(stats.countingPasses()).isZero();
            assertThat(stats.bytesMoved()).isBetween(BYTES, BYTES + BYTES / 100);
        }
    }

    @Test
    void reversedKeysCostOneReadAndTheReversal() {
        SortStats stats = sort(Distribution.REVERSED);
        assertThat(stats.countingPasses()).isZero();
        assertThat(stats.bytesMoved()).isBetween(3 * BYTES, 3 * BYTES + BYTES / 100);
    }

    @Test
    void noPassIsSpentOnSharedDigits() {
        assertThat(sort(Distribution.TIMESTAMPS).countingPasses()).isOne();
        assertThat(sort(Distribution.SMALL_IDS).countingPasses()).isOne();
    }

    @Test
    void fewDistinctKeysCostOneReadAndOneWrite() {
        assertThat(sort(Distribution.FEW_DISTINCT).bytesMoved()).isBetween(2 * BYTES, 2 * BYTES + BYTES / 100);
    }

    @Test
    void outliersCostNoPass() {
        long[] keys = new Random(1).longs(LENGTH, -1_000_000, 1_000_000).toArray();
        Arrays.setAll(keys, i -> i % 100_000 == 0 ? keys[i] << 40 : keys[i]);
        assertThat(sort(keys).countingPasses()).isOne();
    }

    @Test
    void skewCostsTheAverageKeyAtMostOneMorePass() {
        // A pass reads and writes each key twice: to distribute it, and to permute its block.
        long allowed = sort(Distribution.UNIFORM).bytesMoved() + 4 * BYTES;
        for (Distribution distribution : Distribution.values()) {
            assertThat(sort(distribution).bytesMoved()).as("%s", distribution).isLessThanOrEqualTo(allowed);
        }
    }

    @Test
    void floatsThatFitInCacheNeedNoCountingPass() {
        try (Sorter sorter =
                Sorters.open(SorterConfig.defaults().withBackend("cpu").withThreads(1))) {
            Column keys = Distribution.GAUSSIAN.generate(ElementType.DOUBLE, 1 << 17, 1);
            assertThat(sorter.sort(keys).countingPasses()).isZero();
            assertThat((double[]) keys.array()).isSorted();
        }
    }

    @Test
    void aFewRunsCostOnePass() {
        long[] keys = new long[LENGTH];
        Arrays.setAll(keys, i -> Math.min(i, LENGTH - i));
        assertThat(sort(keys).countingPasses()).isOne();
    }
}
