package io.hrs.cpu.internal;

import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortKey;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.internal.threads.Workers;
import io.hrs.testkit.Distribution;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The operations at lengths where threads share them, which the contract's inputs do not reach. */
class OperationsTest {
    private static final SortOptions PLAIN = SortOptions.defaults();
    private static final int LENGTH = (1 << 20) + 77;

    private final List<Thread> helpers = new CopyOnWriteArrayList<>();
    private final Sorter sorter = Sorters.open(
            SorterConfig.defaults().withBackend("cpu").withThreads(3).withExecutor(task -> {
                Thread thread = new Thread(task);
                helpers.add(thread);
                thread.start();
            }));

    @AfterEach
    void close() {
        sorter.close();
    }

    /** A helper that is still on its way would serve the next operation too. */
    private void forgetHelpers() {
        helpers.forEach(Workers::awaitEnd);
        helpers.clear();
    }

    private static long[] keys(Distribution distribution) {
        return distribution.generate(LONG, LENGTH, 1).toLongArray();
    }

    private static void assertSame(long[] actual, long[] expected) {
        assertThat(Arrays.mismatch(actual, expected)).isEqualTo(-1);
    }

    @ParameterizedTest
    @EnumSource(names = {"UNIFORM", "REVERSED", "FEW_DISTINCT", "AND_7", "CONSTANT"})
    void topKeysAndSelectionAgreeWithASort(Distribution distribution) {
        long[] keys = keys(distribution);
        int[] order = sorter.argsort(Column.of(keys), PLAIN.stable());
        long[] sorted = Arrays.stream(order).mapToLong(row -> keys[row]).toArray();
        for (int k : new int[] {3, LENGTH / 4, LENGTH / 2, LENGTH - 9}) {
            forgetHelpers();
            assertSame(sorter.topK(Column.of(keys), k, PLAIN).toLongArray(), Arrays.copyOf(sorted, k));
            // Nearly all keys are sorted as a copy, and one thread's scan finishes keys that are in order.
            if (k <= LENGTH / 2 || distribution == Distribution.UNIFORM) {
                assertThat(helpers).isNotEmpty();
            }
            assertThat(Arrays.mismatch(sorter.argTopK(Column.of(keys), k, PLAIN), Arrays.copyOf(order, k)))
                    .isEqualTo(-1);

            long[] selected = keys.clone();
            sorter.select(Column.of(selected), k, PLAIN);
            sorter.sort(selected, 0, k);
            sorter.sort(selected, k + 1, LENGTH);
            assertSame(selected, sorted);
        }
    }

    @Test
    void topKeysNeedLittleMemoryInTheWorstOrderToo() {
        try (Sorter small =
                Sorters.open(SorterConfig.defaults().withBackend("cpu").withMemoryLimit(100_000))) {
            long[] keys = LongStream.range(0, LENGTH).map(i -> -i / 3).toArray();
            int[] expected = Arrays.copyOf(sorter.argsort(Column.of(keys), PLAIN.stable()), 500);
            assertThat(small.argTopK(Column.of(keys), 500, PLAIN)).isEqualTo(expected);
        }
    }

    @Test
    void topKeysOfABitRangeKeepTiesInInputOrder() {
        long[] keys = keys(Distribution.UNIFORM);
        int[] order = sorter.argsort(Column.of(keys), PLAIN.stable().bits(3, 9));
        assertSame(
                sorter.topK(Column.of(keys), 50_000, PLAIN.bits(3, 9)).toLongArray(),
                Arrays.stream(order, 0, 50_000).mapToLong(row -> keys[row]).toArray());
    }

    @Test
    void segmentsOfAllSizesAreShared() {
        Random random = new Random(1);
        int[] offsets = IntStream.concat(
                        IntStream.of(2),
                        IntStream.iterate(
                                400_000,
                                at -> at < LENGTH,
                                at -> at + random.nextInt(1 << random.nextInt(random.nextInt(15) + 1))))
                .toArray();
        long[] keys = keys(Distribution.UNIFORM);
        long[] expected = keys.clone();
        for (int i = 1; i < offsets.length; i++) {
            Arrays.sort(expected, offsets[i - 1], offsets[i]);
        }

        sorter.sortSegments(Column.of(keys), Column.of(offsets), PLAIN);

        assertSame(keys, expected);
        assertThat(helpers).isNotEmpty();
    }

    @Test
    void eachNetworkSortsItsLength() {
        for (int length = 1; length <= 130; length++) {
            int size = length;
            int[] keys =
                    Distribution.UNIFORM.generate(INT, 150 * length, length).toIntArray();
            int[] expected = keys.clone();
            IntStream.range(0, 150).forEach(i -> Arrays.sort(expected, i * size, (i + 1) * size));
            sorter.sortSegments(
                    Column.of(keys),
                    Column.of(IntStream.rangeClosed(0, 150).map(i -> i * size).toArray()),
                    PLAIN);
            assertThat(keys).isEqualTo(expected);
        }
    }

    @Test
    void rangesOfNarrowArraysSortAsInTheJdk() {
        byte[] bytes = new byte[2 * LENGTH];
        new Random(1).nextBytes(bytes);
        short[] shorts = Column.of(ByteBuffer.wrap(bytes), ElementType.SHORT).toShortArray();
        char[] chars = Column.of(ByteBuffer.wrap(bytes), ElementType.CHAR).toCharArray();
        for (int to : new int[] {5, 40, 900, LENGTH - 2}) {
            Object[] expected = {bytes.clone(), shorts.clone(), chars.clone()};
            Arrays.sort((byte[]) expected[0], 5, to);
            Arrays.sort((short[]) expected[1], 5, to);
            Arrays.sort((char[]) expected[2], 5, to);
            sorter.sort(bytes, 5, to);
            sorter.sort(shorts, 5, to);
            sorter.sort(chars, 5, to);
            assertThat(Arrays.deepEquals(expected, new Object[] {bytes, shorts, chars}))
                    .isTrue();
        }
        assertThat(helpers).isNotEmpty();
        assertThatIllegalArgumentException().isThrownBy(() -> sorter.sort(bytes, 2, 1));
        assertThatThrownBy(() -> sorter.sort(new double[1], 0, 2)).isInstanceOf(ArrayIndexOutOfBoundsException.class);
    }

    @Test
    void rowsInLargeGroupsAreSharedAndPermuted() {
        Random random = new Random(1);
        String[] names = Stream.generate(() -> (random.nextInt(9) == 0 ? "file:" : "https://www.")
                        + (random.nextInt(9) == 0 ? random.nextInt(9999) : "\u4e2d" + random.nextInt(2)))
                .limit(LENGTH)
                .toArray(String[]::new);
        long[] numbers = keys(Distribution.AND_4);

        int[] order = sorter.argsort(List.of(SortKey.descendingStrings(names), SortKey.ascending(Column.of(numbers))));

        Comparator<Integer> expected = Comparator.<Integer, String>comparing(row -> names[row])
                .reversed()
                .thenComparingLong(row -> numbers[row])
                .thenComparing(row -> row);
        assertThat(IntStream.range(1, LENGTH).allMatch(i -> expected.compare(order[i - 1], order[i]) < 0))
                .isTrue();
        long[] gathered = Arrays.stream(order).mapToLong(row -> numbers[row]).toArray();
        forgetHelpers();
        sorter.permute(order, Column.of(numbers));
        assertSame(numbers, gathered);
        assertThat(helpers).isNotEmpty();
    }
}
