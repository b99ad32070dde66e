package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.gpu.internal.Tuning;
import io.hrs.testkit.Distribution;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Moves per key. {@link OclgrindTest} checks that the figure is the traffic that really happens. */
@Tag("release")
class TrafficTest extends OnOneDevice {
    private double movesPerKey(Tuning.Policy policy, Column keys) {
        SortStats stats = spy.sort(policy, keys, null, SortOptions.defaults());
        assertThat(LongStream.range(1, keys.length()).allMatch(i -> keys.getBits(i - 1) <= keys.getBits(i)))
                .isTrue();
        return (double) stats.bytesMoved()
                / (double) (keys.length() * keys.type().bytes());
    }

    @ParameterizedTest
    @CsvSource({"UNIFORM,8,8.6", "CONSTANT,1,2.2", "SMALL_IDS,8,8.6"})
    void eightMillionLongsMoveNoMoreThanPromised(Distribution distribution, double least, double most) {
        assertThat(movesPerKey(Tuning::defaults, distribution.generate(ElementType.LONG, 1 << 23, 1)))
                .isBetween(least, most);
    }

    @ParameterizedTest
    @EnumSource
    void everyDistributionMovesLessThanUnderOnesweep(Distribution distribution) {
        assertThat(movesPerKey(Tuning::defaults, distribution.generate(ElementType.LONG, 1 << 18, 1)))
                .isLessThan(17);
    }

    /** So few bits in each digit that buckets stay too large for a local sort down to the last one. */
    @ParameterizedTest
    @CsvSource({"INT,0x03030303", "LONG,0x0101010101010101"})
    void keysThatNeedEveryDigitCostAtMostThreeMovesADigitPlus5Percent(ElementType type, long mask) {
        Tuning.Policy paper = (info, keyBytes, valueBytes) ->
                Tuning.defaults(info, keyBytes, valueBytes).without(PaperTest.BEYOND_THE_PAPER);
        double threeADigit = 3.0 * type.bytes();
        assertThat(movesPerKey(paper, masked(type, mask))).isBetween(threeADigit, 1.05 * threeADigit);
        assertThat(movesPerKey(Tuning::defaults, masked(type, mask))).isLessThan(1.05 * threeADigit);
    }

    private static Column masked(ElementType type, long mask) {
        Column keys = Distribution.UNIFORM.generate(type, 1 << 20, 1);
        for (long i = 0; i < keys.length(); i++) {
            keys.setBits(i, keys.getBits(i) & mask);
        }
        return keys;
    }
}
