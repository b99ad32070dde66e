package io.hrs.bench.match;

import io.hrs.Column;
import io.hrs.RecordLayout;
import io.hrs.SortKey;
import io.hrs.Sorter;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The row sort: several keys, strings, and the keys that are hardest on it. */
final class RowMatches {
    private static final int HARD_ROWS = 100_000;
    private static final int KEY_BYTES = 256;

    private final Suite suite;

    private RowMatches(Suite suite) {
        this.suite = suite;
    }

    static void addTo(Suite suite) {
        RowMatches matches = new RowMatches(suite);
        matches.twoInts();
        matches.urls();
        suite.add("An Arrow vector of 2^22 longs, 0.1% null", "Arrow's `IndexSorter`", () -> ArrowMatch.of(suite.one));
        for (int distinct : new int[] {1, 100, HARD_ROWS}) {
            String kind = distinct == 1 ? "all equal" : distinct == 100 ? "100 distinct" : "248 bytes shared";
            matches.records("100,000 records with 256-byte keys, " + kind, distinct);
            matches.longStrings("100,000 strings of 256 characters, " + kind.replace("bytes ", ""), distinct);
        }
    }

    private void twoInts() {
        int length = 1 << 22;
        suite.add("2^22 rows of two int keys", "NumPy `lexsort`", () -> {
            int[] first = new SplittableRandom(1).ints(length, 0, 200_000).toArray();
            int[] second = new SplittableRandom(2).ints(length, 0, 200_000).toArray();
            List<SortKey> keys = List.of(SortKey.ascending(Column.of(first)), SortKey.ascending(Column.of(second)));
            IntToLongFunction rank = row -> ((long) first[row] * 200_000 + second[row]) * length + row;
            Side ours = Side.of(
                    () -> suite.one.argsort(keys),
                    order -> IntStream.range(1, length)
                            .allMatch(i -> rank.applyAsLong(order[i - 1]) < rank.applyAsLong(order[i])));
            return new Match(length, ours, suite.numPy.side("np.lexsort((b, a))", Column.of(first), Column.of(second)));
        });
    }

    /** Hosts are as popular as Zipf's law has it, and paths come from a small vocabulary. */
    private void urls() {
        int length = 5_000_000;
        suite.add("5 million URLs, two threads", "`Arrays.parallelSort`", () -> {
            SplittableRandom random = new SplittableRandom(1);
            String[] words = Stream.generate(() -> Long.toString(random.nextLong(1L << 20, 1L << 42), 36))
                    .limit(100_000)
                    .toArray(String[]::new);
            String[] urls = new String[length];
            Arrays.setAll(
                    urls,
                    i -> "https://www." + words[(int) Math.pow(words.length, random.nextDouble()) - 1] + ".example/"
                            + words[random.nextInt(200)] + "/" + words[random.nextInt(words.length)] + "?id="
                            + random.nextInt(1_000_000));
            return strings(urls, suite.two, Arrays::parallelSort);
        });
    }

    private static Match strings(String[] input, Sorter sorter, Consumer<String[]> peer) {
        String[] work = input.clone();
        long hashes = Arrays.stream(input).mapToLong(String::hashCode).sum();
        Function<Consumer<String[]>, Side> side = sort -> Side.of(
                () -> System.arraycopy(input, 0, work, 0, input.length),
                () -> sort.accept(work),
                () -> IntStream.range(1, work.length).allMatch(i -> work[i - 1].compareTo(work[i]) <= 0)
                        && Arrays.stream(work).mapToLong(String::hashCode).sum() == hashes);
        return new Match(input.length, side.apply(sorter::sort), side.apply(peer));
    }

    private static byte[] hardKeys(int distinct) {
        ByteBuffer keys = ByteBuffer.allocate(HARD_ROWS * KEY_BYTES);
        SplittableRandom random = new SplittableRandom(1);
        for (int row = 0; row < HARD_ROWS; row++) {
            SplittableRandom content = new SplittableRandom(random.nextInt(distinct));
            for (int at = Long.BYTES; at <= KEY_BYTES; at += Long.BYTES) {
                keys.putLong(distinct == HARD_ROWS && at < KEY_BYTES ? -1 : content.nextLong());
            }
        }
        return keys.array();
    }

    private void longStrings(String task, int distinct) {
        suite.add(task, "`Arrays.sort`", () -> {
            byte[] keys = hardKeys(distinct);
            String[] strings = new String[HARD_ROWS];
            Arrays.setAll(strings, row -> new String(keys, row * KEY_BYTES, KEY_BYTES, StandardCharsets.ISO_8859_1));
            return strings(strings, suite.one, Arrays::sort);
        });
    }

    /** The peer only orders row numbers, and so does HRS. */
    private void records(String task, int distinct) {
        suite.add(task, "`Arrays.sort` with a comparator", () -> {
            byte[] keys = hardKeys(distinct);
            Supplier<int[]> compared = () -> {
                Integer[] rows = IntStream.range(0, HARD_ROWS).boxed().toArray(Integer[]::new);
                Arrays.sort(
                        rows,
                        (a, b) -> Arrays.compareUnsigned(
                                keys, a * KEY_BYTES, (a + 1) * KEY_BYTES, keys, b * KEY_BYTES, (b + 1) * KEY_BYTES));
                return Arrays.stream(rows).mapToInt(row -> row).toArray();
            };
            int[] expected = compared.get();
            SortKey key = SortKey.ascending(Column.of(keys), RecordLayout.withByteKey(KEY_BYTES, 0, KEY_BYTES));
            return new Match(
                    HARD_ROWS,
                    Side.of(() -> suite.one.argsort(List.of(key)), order -> Arrays.equals(order, expected)),
                    Side.of(compared, order -> Arrays.equals(order, expected)));
        });
    }
}
