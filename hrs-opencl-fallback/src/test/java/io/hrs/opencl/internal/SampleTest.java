package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.Tuning;
import io.hrs.testkit.Distribution;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a bucket's sample saves, and what it costs when it is wrong. */
@Tag("slow")
class SampleTest extends OnOneDevice {
    private SortStats sort(long[] keys) {
        long[] expected = keys.clone();
        Arrays.sort(expected);
        SortStats stats = spy.sort(Tuning::defaults, Column.of(keys), null, SortOptions.defaults());
        assertThat(keys).isEqualTo(expected);
        return stats;
    }

    @ParameterizedTest
    @CsvSource({"SMALL_IDS,500000", "OUTLIERS,600000", "GAUSSIAN,100000", "TIMESTAMPS,100000"})
    void theFirstDigitLiesWhereTheKeysDiffer(Distribution distribution, int count) {
        sort((long[]) distribution.generate(ElementType.LONG, count, 1).array());

        assertThat(spy.blocksOf(Kernel.HISTOGRAM)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 12, 34, 35, 36, 59})
    void numbersOfBothSignsAreSplitByMagnitudeWithStraysOnEitherSide(int bits) {
        Random random = new Random(bits);
        long[] keys = random.longs(100_000, -1L << bits, 1L << bits).toArray();
        for (int bit = 0; bit < Long.SIZE; bit++) {
            keys[2 * bit + 1] = 1L << bit;
            keys[2 * bit + 2] = ~(1L << bit);
        }

        assertThat(sort(keys).countingPasses()).isEqualTo(1);
    }

    @Test
    void keysBuiltAgainstTheSampleCostOneMoreHistogramAndNoMoreScatters() {
        long[] keys = new Random(1).longs(500_000).toArray();
        for (long sample = 0; sample < 64; sample++) {
            long fraction = (sample << 16) + sample * 40503 % 65536;
            keys[(int) (keys.length * fraction / (64 << 16))] = sample;
        }

        assertThat(sort(keys).countingPasses()).isEqualTo(1);
        assertThat(spy.blocksOf(Kernel.HISTOGRAM)).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(
            longs = {0x0700_0003_0000_00FFL, 0x0003_0003_0003_0000L, 0x0100_0100_0100_0F00L, 0x8000_0000_0000_007FL})
    void fieldsWithGapsBetweenThemShareADigit(long fields) {
        long[] keys = new Random(3)
                .longs(200_000)
                .map(key -> (key & fields) | (0x5A5A_5A5A_5A5A_5A5AL & ~fields))
                .toArray();

        assertThat(sort(keys).countingPasses()).isEqualTo(1);
    }

    @Test
    void oneKeyInAGapKeepsItOpen() {
        long[] keys = new Random(4)
                .longs(200_000)
                .map(key -> key & 0x0300_0000_0000_0FFFL)
                .toArray();
        keys[keys.length - 1] |= 1L << 30;

        sort(keys);
    }

    @Test
    void theLocalSortsOfSeveralPassesShareTheirLaunches() {
        long[] keys = new Random(2).longs(200_000).toArray();
        for (int i = 0; i < 7000; i++) {
            keys[i] >>>= 8;
        }

        assertThat(sort(keys).countingPasses()).isEqualTo(2);
        assertThat(spy.blocksOf(Kernel.LOCAL_SORT_SMALL)).hasSize(1);
    }
}
