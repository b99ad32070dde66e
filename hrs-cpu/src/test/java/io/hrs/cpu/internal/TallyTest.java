package io.hrs.cpu.internal;

import static io.hrs.ElementType.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cpu.internal.pass.TallyPass;
import io.hrs.cpu.internal.pass.Worker;
import io.hrs.cpu.internal.plan.FrequentKeys;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.cpu.internal.plan.SortKind;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.internal.threads.Team;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.SortRequest;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Counting frequent keys instead of moving them. */
class TallyTest {
    /** Tables so small that keys often lose their slots. */
    private static final Tuning CROWDED = new Tuning(64, 32, 64, 1024, 256, 128);

    /** Draws from a few values, the first of them favoured, and from random bits. */
    private static void fill(Column keys, Random random, int distinct, double favoured, double noise) {
        long[] values = random.longs(distinct)
                .map(bits -> bits >> random.nextInt(Long.SIZE))
                .toArray();
        for (long i = 0; i < keys.length(); i++) {
            long frequent = values[random.nextDouble() < favoured ? 0 : random.nextInt(distinct)];
            keys.setBits(i, random.nextDouble() < noise ? random.nextLong() : frequent);
        }
    }

    private static long[] bitsOf(Column keys) {
        return LongStream.range(0, keys.length()).map(keys::getBits).toArray();
    }

    private static long[] sortedBitsOf(Column keys) {
        return Arrays.stream(bitsOf(keys)).sorted().toArray();
    }

    @ParameterizedTest
    @EnumSource(names = {"INT", "LONG", "FLOAT", "DOUBLE"})
    void keysOfAnyFrequencyComeBackInOrderWithTheirBits(ElementType type) {
        Random random = new Random(type.bits());
        try (Sorter reference = Sorters.open("reference")) {
            for (int i = 0; i < 150; i++) {
                int length = 500 + random.nextInt(8000);
                Column keys = i % 2 == 0 ? Column.allocateArray(type, length) : Column.allocate(type, length);
                fill(keys, random, 1 + random.nextInt(80), random.nextDouble(), Math.pow(random.nextDouble(), 4));
                keys = type.isFloatingPoint() || random.nextBoolean() ? keys : keys.asUnsigned();
                SortOptions options = random.nextBoolean()
                        ? SortOptions.defaults()
                        : SortOptions.defaults().descending();
                long[] before = sortedBitsOf(keys);
                try (Sorter sorter = Sorters.open(
                        new CpuProvider(CROWDED, null), SorterConfig.defaults().withThreads(1 + i % 3))) {
                    sorter.sort(keys, options);
                }
                assertThat(Arrays.mismatch(sortedBitsOf(keys), before)).isEqualTo(-1);
                // A stable sort leaves sorted keys where they are.
                assertThat(reference.argsort(keys, options.stable())).isSorted();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10})
    void theCopiesComeBackIfSortingTheOtherKeysFails(int distinct) {
        Column keys = Column.allocateArray(LONG, 50_000);
        fill(keys, new Random(1), distinct, 0, 0.3);
        long[] before = sortedBitsOf(keys);
        FrequentKeys frequent = FrequentKeys.find(before, before.length, 16, 1);
        assertThat(frequent.codes).hasSize(distinct);

        SortRequest request = SortRequest.of(keys, null, SortOptions.defaults(), Long.MAX_VALUE);
        Worker[] workers = new Worker[3];
        for (int i = 0; i < workers.length; i++) {
            workers[i] =
                    new Worker(Plan.fit(SortKind.of(request, false), keys.length(), 1, Long.MAX_VALUE, CROWDED), null);
            workers[i].bind(request);
        }
        try (Workers alone = Workers.of(SorterConfig.defaults().withThreads(1))) {
            Team team = alone.team();
            assertThatThrownBy(() -> new TallyPass(team, workers, 0, keys.length(), frequent).run(end -> {
                        throw new OutOfMemoryError("staged");
                    }))
                    .hasMessage("staged");
        }
        assertThat(Arrays.mismatch(sortedBitsOf(keys), before)).isEqualTo(-1);
    }

    private static FrequentKeys find(int limit, long... sample) {
        return FrequentKeys.find(sample, sample.length, limit, 1);
    }

    @Test
    void aSampleChoosesNoKeyOneKeyOrATable() {
        assertThat(find(9, 1, 2, 3, 3, 4, 5, 6, 7, 8, 9)).isNull();
        assertThat(find(9, 1, 2, 3, 3, 3, 3, 3, 3, 8, 9).codes).containsExactly(3);
        assertThat(find(9, 1, 2, 2, 2, 3, 3, 3, 3, 8, 9).codes).containsExactly(1, 2, 3, 8, 9);
    }

    @Test
    void theMoreThreadsWouldWaitTheFewerOtherKeysThereMayBe() {
        long[] sample = {1, 2, 3, 3, 3, 3, 3, 3, 8, 9};
        assertThat(FrequentKeys.find(sample, sample.length, 9, 2)).isNotNull();
        assertThat(FrequentKeys.find(sample, sample.length, 9, 16)).isNull();
    }

    @Test
    void aFullTableLeavesOutTheRarestKeys() {
        FrequentKeys frequent = find(2, 1, 2, 2, 2, 3, 3, 3, 3, 8, 9);
        assertThat(frequent.codes).containsExactly(2, 3);
        assertThat(frequent.commonest).isEqualTo(3);
    }

    @Test
    void countsThatCouldOverflowAreRefused() {
        assertThat(TallyPass.canCount(find(9, 1, 1, 2, 2), 1L << 30)).isTrue();
        assertThat(TallyPass.canCount(find(9, 1, 1, 2, 2), 1L << 31)).isFalse();
        assertThat(TallyPass.canCount(find(9, 1, 1, 1, 1), 1L << 31)).isTrue();
    }
}
