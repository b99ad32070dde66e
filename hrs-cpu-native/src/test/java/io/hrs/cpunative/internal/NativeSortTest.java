package io.hrs.cpunative.internal;

import static io.hrs.ElementType.DOUBLE;
import static io.hrs.ElementType.FLOAT;
import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cpu.internal.CpuProvider;
import io.hrs.cpu.internal.pass.Kernels;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.spi.KeyOrder;
import io.hrs.testkit.Distribution;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the contract's inputs are too short for, held against the backend in Java. */
@Timeout(300)
class NativeSortTest {
    private static final SorterConfig CONFIG = SorterConfig.defaults();
    private static final SortOptions PLAIN = SortOptions.defaults();
    private static final List<ElementType> TYPES = List.of(INT, LONG, FLOAT, DOUBLE);

    private final Kernels kernels = KernelContract.kernels("on");
    private final Sorter java = Sorters.open(new CpuProvider(Tuning.DEFAULT, null), CONFIG.withThreads(1));

    private Sorter open(Tuning tuning, SorterConfig config) {
        return Sorters.open(new CpuProvider(tuning, kernels), config);
    }

    /** Returns a copy that lies within a longer array. */
    private static Column copy(Column column, int offset) {
        Column copy = Column.allocateArray(column.type(), offset + (int) column.length() + 1)
                .slice(offset, offset + column.length());
        column.copyTo(copy);
        return copy;
    }

    private static long[] ranks(Column keys, SortOptions options) {
        KeyOrder order = KeyOrder.of(keys.type(), false, options);
        return LongStream.range(0, keys.length())
                .map(i -> order.rank(keys.getBits(i)) ^ Long.MIN_VALUE)
                .toArray();
    }

    private static void assertSame(long[] actual, long[] expected) {
        assertThat(Arrays.mismatch(actual, expected)).isEqualTo(-1);
    }

    @ParameterizedTest
    @EnumSource
    void longInputsSortAndSelectAsInJava(Distribution distribution) {
        SplittableRandom random = new SplittableRandom(distribution.name().hashCode());
        ElementType type = TYPES.get(random.nextInt(TYPES.size()));
        SortOptions options = random.nextBoolean() ? PLAIN : PLAIN.descending();
        Column input = distribution.generate(type, random.nextInt(600_000, 1_200_000), 1);
        Column rows = Distribution.SORTED.generate(TYPES.get(random.nextInt(TYPES.size())), (int) input.length(), 1);
        Column expected = copy(input, 0);
        Column expectedRows = copy(rows, 0);
        java.sort(expected, expectedRows, options.stable());
        long[] sorted = ranks(expected, options);

        try (Sorter sorter = open(Tuning.NATIVE, CONFIG.withThreads(random.nextInt(1, 4)))) {
            Column keys = copy(input, 3);
            sorter.sort(keys, options);
            assertSame(ranks(keys, options), sorted);

            keys = copy(input, 5);
            Column values = copy(rows, 2);
            sorter.sort(keys, values, options.stable());
            assertSame(ranks(keys, options), sorted);
            assertSame(ranks(values, PLAIN), ranks(expectedRows, PLAIN));

            checkSelection(sorter, input, random.nextInt(sorted.length), options, sorted);
        }
    }

    private void checkSelection(Sorter sorter, Column input, int index, SortOptions options, long[] sorted) {
        Column keys = copy(input, 7);
        sorter.select(keys, index, options);
        java.sort(keys.slice(0, index), options);
        java.sort(keys.slice(index + 1, keys.length()), options);
        assertSame(ranks(keys, options), sorted);
    }

    @ParameterizedTest
    @EnumSource
    void selectionFindsEveryKindOfRank(Distribution distribution) {
        try (Sorter sorter = open(KernelContract.SMALL, CONFIG.withThreads(1))) {
            for (ElementType type : TYPES) {
                Column input = distribution.generate(type, 20_000, 2);
                long[] sorted = Arrays.stream(ranks(input, PLAIN)).sorted().toArray();
                for (int index : new int[] {0, 150, 9_999, 10_000, 17_000, 19_999}) {
                    checkSelection(sorter, input, index, PLAIN, sorted);
                }
            }
        }
    }

    /** Under any limit a sort stays within it, and the kernels find that the plan has given them enough. */
    @Test
    void nativeMemoryCountsAgainstTheLimit() {
        SplittableRandom random = new SplittableRandom(3);
        for (int round = 0; round < 150; round++) {
            long limit = random.nextLong(16 << 10, 32 << (10 + random.nextInt(10)));
            Column keys = Distribution.GAUSSIAN.generate(
                    TYPES.get(round % 4), random.nextInt(2, 4 << random.nextInt(16)), round);
            Column values = copy(keys, 0);
            try (Sorter sorter = open(Tuning.NATIVE, CONFIG.withThreads(2).withMemoryLimit(limit))) {
                SortStats stats = round % 3 == 0 ? sorter.sort(keys, values) : sorter.sort(keys);
                assertThat(stats.scratchBytes()).isLessThanOrEqualTo(limit);
            }
            java.sort(values);
            assertSame(ranks(keys, PLAIN), ranks(values, PLAIN));
        }
        try (Sorter sorter = open(Tuning.NATIVE, CONFIG.withThreads(1))) {
            // Only native buffers hold this bucket: two copies, and its tiles.
            assertThat(sorter.sort(Distribution.UNIFORM.generate(LONG, 1 << 15, 1))
                            .scratchBytes())
                    .isGreaterThan(5 << 18);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void anInterruptInTheMiddleOfAPassPutsBufferedPairsBack(int threads) throws InterruptedException {
        long[] keys = Distribution.UNIFORM.generate(LONG, 1 << 23, 1).toLongArray();
        long[] values = keys.clone();
        long sum = Arrays.stream(keys).sum();
        long first = keys[0];
        Thread caller = Thread.currentThread();
        Thread watcher = new Thread(() -> {
            while (MethodHandles.arrayElementVarHandle(long[].class)
                    .getVolatile(keys, 0)
                    .equals(first)) {
                Thread.onSpinWait();
            }
            caller.interrupt();
        });
        watcher.start();
        try (Sorter sorter = open(Tuning.NATIVE, CONFIG.withThreads(threads))) {
            assertThatThrownBy(() -> sorter.sort(Column.of(keys), Column.of(values)))
                    .isInstanceOf(SortException.class);
            assertThat(Thread.interrupted()).isTrue();
        }
        watcher.join();
        assertThat(Arrays.stream(keys).sum()).isEqualTo(sum);
        assertSame(keys, values);
    }

    @ParameterizedTest
    @ValueSource(ints = {1 << 12, 1 << 20})
    void aTruncatedMappingIsAnExceptionAndNoCrash(int length, @TempDir Path folder) throws IOException {
        try (FileChannel file = FileChannel.open(
                        folder.resolve("keys"),
                        StandardOpenOption.CREATE,
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE);
                Sorter sorter = open(Tuning.NATIVE, CONFIG.withThreads(1))) {
            Column keys = Column.of(file.map(FileChannel.MapMode.READ_WRITE, 0, (long) length * Long.BYTES), LONG);
            Distribution.UNIFORM.fill(keys, 1);
            file.truncate(file.size() / 2);
            assertThatThrownBy(() -> {
                        sorter.sort(keys);
                        // The JVM may report such a fault late, but no later than this thread's next call into it.
                        file.size();
                    })
                    .isInstanceOfAny(SortException.class, InternalError.class);
            int[] later = IntStream.range(0, 5000).map(i -> i * 7919 % 5000).toArray();
            sorter.sort(later);
            assertThat(later).isSorted();
        }
    }
}
