package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.MemoryModel;
import io.hrs.gpu.internal.Optimization;
import io.hrs.gpu.internal.Tuning;
import io.hrs.testkit.Distribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The paper's own claims about the algorithm, watched on the device. */
@Tag("slow")
class PaperTest extends OnOneDevice {
    /** Where the histogram kernel takes the bucket histograms. */
    private static final int BUCKET_HISTOGRAMS_ARGUMENT = 12;

    static final Set<Optimization> BEYOND_THE_PAPER =
            Set.of(Optimization.PIVOT_SUB_BUCKETS, Optimization.SKIP_SHARED_DIGITS);

    private Tuning tuning(int keysPerBlock, int localSortThreshold, int mergeThreshold) {
        return Tuning.defaults(device.info(), 4, 0).withThresholds(keysPerBlock, localSortThreshold, mergeThreshold);
    }

    private SortStats sort(Tuning tuning, int[] keys, SortOptions options) {
        int[] expected = keys.clone();
        Arrays.sort(expected);
        SortStats stats = spy.sort((info, keyBytes, valueBytes) -> tuning, Column.of(keys), null, options);
        assertThat(keys).isEqualTo(expected);
        return stats;
    }

    private static int[] base4(String keys) {
        return Arrays.stream(keys.split(" "))
                .mapToInt(key -> Integer.parseInt(key, 4))
                .toArray();
    }

    @Test
    void table2GivesItsHistogramsAndItsResult() {
        Tuning tuning = tuning(5, 3, 1).withDigitBits(2).without(BEYOND_THE_PAPER);
        int rowLength = tuning.variant().subBuckets();
        List<List<Integer>> histograms = new ArrayList<>();
        spy.afterLaunch = launch -> {
            if (launch.kernel() == Kernel.HISTOGRAM) {
                int buckets = spy.launches.get(spy.launches.size() - 2).blocks();
                Device.Buffer table = (Device.Buffer) launch.arguments().get(BUCKET_HISTOGRAMS_ARGUMENT);
                int[] words = spy.read(launch.queue(), table, buckets * rowLength);
                for (int row = 0; row < words.length; row += rowLength) {
                    histograms.add(Arrays.stream(words, row, row + 4).boxed().toList());
                }
            }
        };
        int[] keys = base4("31 12 01 23 12 22 12 00 11 10 10 31 03 13 12 03");

        SortStats stats = sort(tuning, keys, SortOptions.defaults().bits(0, 4));

        assertThat(keys).isEqualTo(base4("00 01 03 03 10 10 11 12 12 12 12 13 22 23 31 31"));
        assertThat(histograms.get(0)).containsExactly(4, 8, 2, 2);
        assertThat(histograms.subList(1, histograms.size()))
                .containsExactlyInAnyOrder(List.of(1, 1, 0, 2), List.of(2, 1, 4, 1));
        assertThat(spy.blocksOf(Kernel.LOCAL_SORT_TINY)).containsExactly(2);
        assertThat(stats.countingPasses()).isEqualTo(2);
    }

    /** Signed keys whose top digits, in sorted order, occur as often as given. The other bits are random. */
    private static int[] withTopDigits(int digits, IntUnaryOperator countOfDigit) {
        Random random = new Random(1);
        return IntStream.range(0, digits)
                .flatMap(digit ->
                        random.ints(countOfDigit.applyAsInt(digit), 0, 1 << 24).map(low -> ((digit - 128) << 24) | low))
                .toArray();
    }

    private int mostLocalSortsInAPass() {
        int most = 0;
        int inPass = 0;
        for (SpyDevice.Launch launch : spy.launches) {
            inPass = Kernel.LOCAL_SORTS.contains(launch.kernel()) ? inPass + launch.blocks() : 0;
            most = Math.max(most, inPass);
        }
        return most;
    }

    private MemoryModel sortWithinBounds(Tuning tuning, int[] keys) {
        spy.launches.clear();
        sort(tuning, keys, SortOptions.defaults());
        MemoryModel model = new MemoryModel(tuning, keys.length, false);
        assertThat(spy.blocksOf(Kernel.PLAN_BUCKETS)).allMatch(buckets -> buckets <= model.maxLargeBuckets());
        assertThat(spy.blocksOf(Kernel.SCATTER)).allMatch(blocks -> blocks <= model.maxBlocks());
        assertThat((long) mostLocalSortsInAPass()).isLessThanOrEqualTo(model.maxBuckets());
        return model;
    }

    @Test
    void bucketsJustAboveTheThresholdReachI1AndI4() {
        Tuning tuning = tuning(80, 80, 30).without(BEYOND_THE_PAPER);
        MemoryModel model = sortWithinBounds(tuning, withTopDigits(60, digit -> 81));
        assertThat((long) Collections.max(spy.blocksOf(Kernel.PLAN_BUCKETS))).isEqualTo(model.maxLargeBuckets());
        assertThat((long) Collections.max(spy.blocksOf(Kernel.SCATTER))).isEqualTo(model.maxBlocks());
    }

    @Test
    void neighboursThatJustFailToMergeComeWithinOneBucketOfI3() {
        MemoryModel model = sortWithinBounds(
                tuning(80, 300, 30).without(BEYOND_THE_PAPER), withTopDigits(22, digit -> digit % 2 == 0 ? 1 : 29));
        assertThat((long) mostLocalSortsInAPass()).isEqualTo(model.maxBuckets() - 1);
    }

    @Test
    void everyDigitInUseComesCloseToI2WithoutMerging() {
        MemoryModel model = sortWithinBounds(
                tuning(80, 300, 30).without(List.of(Optimization.BUCKET_MERGING)), withTopDigits(256, digit -> 2));
        assertThat(model.maxBuckets()).isEqualTo(280);
        assertThat(mostLocalSortsInAPass()).isGreaterThanOrEqualTo(256);
    }

    @Test
    void noDistributionPassesTheBoundsOrTakesMoreThanEightLaunchesAPass() {
        for (Distribution distribution : Distribution.values()) {
            sortWithinBounds(tuning(100, 80, 30), (int[])
                    distribution.generate(ElementType.INT, 8000, 1).array());
            assertThat(spy.launches)
                    .hasSizeLessThanOrEqualTo(
                            8 * spy.blocksOf(Kernel.PLAN_BUCKETS).size());
            assertThat(spy.blocksOf(Kernel.PLAN_BUCKETS)).hasSizeLessThanOrEqualTo(4 + 1);
        }
    }

    @Test
    void tinyNeighboursShareALocalSortOfTheirOwnSize() {
        Tuning tuning = tuning(100, 80, 31).without(BEYOND_THE_PAPER);
        sort(tuning, withTopDigits(200, digit -> 3), SortOptions.defaults());
        assertThat(spy.blocksOf(Kernel.LOCAL_SORT_TINY)).containsExactly(20);

        sort(
                tuning.without(List.of(Optimization.BUCKET_MERGING, Optimization.LOCAL_SORT_CONFIGURATIONS)),
                withTopDigits(200, digit -> 3),
                SortOptions.defaults());
        assertThat(spy.blocksOf(Kernel.LOCAL_SORT_LARGE)).containsExactly(200);
    }

    static Stream<Set<Optimization>> switchedOff() {
        return Stream.concat(
                Arrays.stream(Optimization.values()).map(Set::of), Stream.of(EnumSet.allOf(Optimization.class)));
    }

    @ParameterizedTest
    @MethodSource("switchedOff")
    void sortsWithOptimizationsSwitchedOff(Set<Optimization> disabled) {
        for (Distribution distribution :
                List.of(Distribution.UNIFORM, Distribution.AND_4, Distribution.CONSTANT, Distribution.TIMESTAMPS)) {
            sortWithinBounds(tuning(2000, 500, 200).without(disabled), (int[])
                    distribution.generate(ElementType.INT, 9000, 2).array());
        }
    }

    @Test
    void aStableSortKeepsItsOrderAcrossGroupsOfBlocks() {
        int[] keys = new Random(3).ints(60_000).map(key -> key & 0x01030001).toArray();
        int[] input = keys.clone();
        int[] rows = IntStream.range(0, keys.length).toArray();
        spy.sort(
                TestDevice.TINY,
                Column.of(keys),
                Column.of(rows),
                SortOptions.defaults().stable());
        assertThat(spy.blocksOf(Kernel.ORDER_BLOCKS).get(0)).isGreaterThan(4);
        assertThat(rows)
                .isEqualTo(IntStream.range(0, input.length)
                        .boxed()
                        .sorted((a, b) -> Integer.compare(input[a], input[b]))
                        .mapToInt(row -> row)
                        .toArray());
    }
}
