package io.hrs.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExternalSorterTest {
    @TempDir
    Path folder;

    private ExternalSorter sorter(int threads) {
        return ExternalSorter.of(SorterConfig.defaults()
                        .withBackend("cpu")
                        .withThreads(threads)
                        .withMemoryLimit(1 << 20))
                .withSpillFolder(folder);
    }

    /** The lengths lie around whole numbers of runs, and the expected length is right, too low or absent. */
    @Test
    void keysOfAnyNumberComeBackInOrder() {
        int runRows = (1 << 20) / 4 * 3 / 9 * 2 / Long.BYTES;
        for (int length :
                new int[] {0, 5, runRows, runRows + 1, 2 * runRows, 3 * runRows, 3 * runRows + 1, 7 * runRows - 1}) {
            for (int expected : new int[] {0, 1, length / 3, length}) {
                long[] keys = new Random(length).longs(length).toArray();
                long[] sorted = new long[length];
                try (KeySort sort = sorter(2)
                        .withExpectedLength(expected)
                        .sortKeys(ElementType.LONG, false, null, SortOptions.defaults())) {
                    for (int from = 0; from < length; from += 777) {
                        sort.add(Column.of(keys).slice(from, Math.min(length, from + 777)));
                    }
                    for (int filled = 0;
                            sort.next();
                            filled += (int) sort.keys().length()) {
                        sort.keys()
                                .readBits(0, sorted, filled, (int) sort.keys().length());
                    }
                    assertThat(sort.next()).isFalse();
                }
                Arrays.sort(keys);
                assertThat(Arrays.mismatch(sorted, keys)).isEqualTo(-1);
            }
        }
    }

    @Test
    void whatFitsNeverTouchesTheDisk() {
        ExternalSorter diskless = sorter(2).withSpillFolder(folder.resolve("missing"));
        for (int[] lengths : new int[][] {{100_000, 100_000}, {0, 60_000}}) {
            try (KeySort sort = diskless.withExpectedLength(lengths[0])
                    .sortKeys(ElementType.LONG, false, null, SortOptions.defaults())) {
                sort.add(Column.of(new Random(1).longs(lengths[1]).toArray()));
                assertThat(sort.next()).isTrue();
                assertThat(sort.keys().toLongArray()).hasSize(lengths[1]).isSorted();
            }
        }
        try (KeySort sort = diskless.sortKeys(ElementType.LONG, false, null, SortOptions.defaults())) {
            assertThatThrownBy(() -> sort.add(Column.of(new long[200_000])))
                    .isInstanceOf(SortException.class)
                    .hasMessageContaining("spill file");
        }
    }

    private record Row(String name, Double price, int number) {}

    @ParameterizedTest
    @CsvSource({"0,2", "1,1", "3000,2", "60000,1", "400000,3"})
    void rowsComeBackStablyWithOrWithoutRepeats(int count, int threads) {
        Random random = new Random(count);
        List<Row> rows = IntStream.range(0, count)
                .mapToObj(i -> new Row(
                        random.ints(random.nextInt(5), 0, 4)
                                .mapToObj(c -> "\0\1\2\177".substring(c, c + 1))
                                .collect(Collectors.joining()),
                        random.nextInt(9) == 0 ? null : Double.valueOf(random.nextInt(200) - 99.5),
                        i))
                .toList();
        Comparator<Row> order = Comparator.comparing(Row::name)
                .reversed()
                .thenComparing(Row::price, Comparator.nullsFirst(Comparator.naturalOrder()));
        List<Row> expected = rows.stream().sorted(order).toList();

        assertThat(sort(sorter(threads).sortRows(), rows).equals(expected)).isTrue();
        Set<List<Object>> seen = new HashSet<>();
        assertThat(sort(sorter(threads).sortDistinctRows(), rows))
                .isEqualTo(expected.stream()
                        .filter(row -> seen.add(Arrays.asList(row.name, row.price)))
                        .toList());
    }

    private static List<Row> sort(RowSort sort, List<Row> rows) {
        try (sort) {
            RowBatch batch = new RowBatch();
            for (Row row : rows) {
                byte[] name = row.name.getBytes(StandardCharsets.UTF_8);
                batch.addKey(name, 0, name.length, true).addNullFlag(row.price == null, true);
                if (row.price != null) {
                    batch.addKey(row.price, false);
                }
                // A few rows are longer than the memory.
                int length = row.number % 150_000 == 2999 ? 3 << 20 : Integer.BYTES;
                batch.addPayload(ByteBuffer.allocate(length).putInt(row.number).array(), 0, length)
                        .endRow();
                if (row.number % 9000 == 0) {
                    sort.add(batch);
                }
            }
            sort.add(batch);
            List<Row> sorted = new ArrayList<>();
            for (batch = sort.next(); batch.size() > 0; batch = sort.next()) {
                for (int row = 0; row < batch.size(); row++) {
                    int number = ByteBuffer.wrap(batch.payloads()).getInt(batch.payloadStart(row));
                    assertThat(batch.payloadStart(row + 1) - batch.payloadStart(row))
                            .isEqualTo(number % 150_000 == 2999 ? 3 << 20 : Integer.BYTES);
                    sorted.add(rows.get(number));
                }
            }
            return sorted;
        }
    }

    @Test
    void misuseIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ExternalSorter.of(SorterConfig.defaults().withMemoryLimit(1000)));
        try (KeySort keys = sorter(1).sortKeys(ElementType.INT, false, ElementType.INT, SortOptions.defaults());
                RowSort rows = sorter(1).sortRows()) {
            assertThatIllegalArgumentException().isThrownBy(() -> keys.add(Column.of(new int[1])));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> keys.add(Column.of(new int[1]), Column.of(new int[2])));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> rows.add(new RowBatch().addKey(1, false)))
                    .withMessageContaining("endRow");
            assertThatIllegalStateException().isThrownBy(keys::keys);
            assertThat(keys.next()).isFalse();
            assertThat(rows.next().size()).isZero();
            assertThatIllegalStateException().isThrownBy(() -> keys.add(Column.of(new int[1]), Column.of(new int[1])));
            assertThatIllegalStateException().isThrownBy(() -> rows.add(new RowBatch()));
        }
    }
}
