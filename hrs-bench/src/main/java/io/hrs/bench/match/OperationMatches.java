package io.hrs.bench.match;

import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static io.hrs.testkit.Distribution.UNIFORM;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.testkit.Distribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The operations beside the plain sort: on one thread beside a peer, and on two beside one. */
final class OperationMatches {
    private static final int LENGTH = 3 << 21;
    private static final String ALONE = "HRS on one thread";
    private static final SortOptions PLAIN = SortOptions.defaults();

    private record Event(long time) {}

    private final Suite suite;

    private OperationMatches(Suite suite) {
        this.suite = suite;
    }

    static void addTo(Suite suite) {
        OperationMatches matches = new OperationMatches(suite);
        for (int length : new int[] {3, 8, 16, 128}) {
            matches.segments(length);
        }
        matches.topK("`topK` of 1% of longs", UNIFORM, LONG, LENGTH / 100);
        matches.topK("`topK` of 25% of longs", UNIFORM, LONG, LENGTH / 4);
        matches.topK("`topK` of 1% of ints", UNIFORM, INT, LENGTH / 100);
        matches.topK("`topK` of 25% of ints", UNIFORM, INT, LENGTH / 4);
        matches.topK("`topK` of 1,000 falling longs", Distribution.REVERSED, LONG, 1000);
        matches.topKBesideASort(75);
        matches.topKBesideASort(95);
        matches.median();
        matches.narrow(ElementType.BYTE, keys -> Arrays.sort((byte[]) keys));
        matches.narrow(ElementType.SHORT, keys -> Arrays.sort((short[]) keys));
        matches.objects();
        matches.permute();
    }

    private void addOnTwoThreads(String task, Supplier<Function<Sorter, Side>> sides) {
        suite.add(task + ", two threads", ALONE, () -> {
            Function<Sorter, Side> side = sides.get();
            return new Match(LENGTH, side.apply(suite.two), side.apply(suite.one));
        });
    }

    private void segments(int length) {
        String task = "`sortSegments` of " + length + " ints";
        suite.add(task, length < 16 ? "A loop of `Arrays.sort`" : "NumPy `sort(axis=1)`", () -> {
            Keys keys = new Keys(UNIFORM.generate(INT, LENGTH, 1), length);
            int[] array = (int[]) keys.work.array();
            Side peer = length >= 16
                    ? suite.numPy.side("a.reshape(-1, " + length + ").sort(axis=1)", keys.input)
                    : keys.sortedBy(() -> {
                        for (int from = 0; from < LENGTH; from += length) {
                            Arrays.sort(array, from, from + length);
                        }
                    });
            return new Match(LENGTH, segments(keys, length).apply(suite.one), peer);
        });
        if (length == 16) {
            addOnTwoThreads(task, () -> segments(new Keys(UNIFORM.generate(INT, LENGTH, 1), length), length));
        }
    }

    private static Function<Sorter, Side> segments(Keys keys, int length) {
        Column offsets = Column.of(
                IntStream.rangeClosed(0, LENGTH / length).map(i -> i * length).toArray());
        return sorter -> keys.sortedBy(() -> sorter.sortSegments(keys.work, offsets, PLAIN));
    }

    private void topK(String task, Distribution distribution, ElementType type, int k) {
        suite.add(task, "NumPy `partition` and `sort`", () -> {
            Column keys = distribution.generate(type, LENGTH, 1);
            return new Match(
                    LENGTH,
                    topK(keys, k).apply(suite.one),
                    suite.numPy.side("np.sort(np.partition(a, " + k + ")[:" + k + "])", keys));
        });
        if (type == LONG && distribution == UNIFORM) {
            addOnTwoThreads(task, () -> topK(UNIFORM.generate(type, LENGTH, 1), k));
        }
    }

    private Function<Sorter, Side> topK(Column keys, int k) {
        Column sorted = sortedCopy(keys);
        return sorter -> Side.of(
                () -> sorter.topK(keys, k, PLAIN),
                top -> top.length() == k && IntStream.range(0, k).allMatch(i -> top.getBits(i) == sorted.getBits(i)));
    }

    private Column sortedCopy(Column keys) {
        Column copy = Column.allocateArray(keys.type(), LENGTH);
        keys.copyTo(copy);
        suite.one.sort(copy);
        return copy;
    }

    private void topKBesideASort(int percent) {
        suite.add("`topK` of " + percent + "% of longs", "HRS's sort of a copy", () -> {
            Column keys = UNIFORM.generate(LONG, LENGTH, 1);
            return new Match(
                    LENGTH,
                    topK(keys, LENGTH / 100 * percent).apply(suite.one),
                    Side.of(() -> sortedCopy(keys), copy -> copy.length() == LENGTH));
        });
    }

    private void median() {
        String task = "`select` of the median of longs";
        suite.add(task, "NumPy `partition`", () -> {
            Column keys = UNIFORM.generate(LONG, LENGTH, 1);
            return new Match(LENGTH, median(keys).apply(suite.one), suite.numPy.side("a.partition(len(a) // 2)", keys));
        });
        addOnTwoThreads(task, () -> median(UNIFORM.generate(LONG, LENGTH, 1)));
    }

    private Function<Sorter, Side> median(Column keys) {
        long median = sortedCopy(keys).getBits(LENGTH / 2);
        Column work = Column.allocateArray(LONG, LENGTH);
        return sorter -> Side.of(
                () -> keys.copyTo(work),
                () -> sorter.select(work, LENGTH / 2, PLAIN),
                () -> work.getBits(LENGTH / 2) == median);
    }

    private void narrow(ElementType type, Consumer<Object> jdk) {
        int length = 8_000_000;
        String task = "8 million " + type.name().toLowerCase(Locale.ROOT) + "s";
        for (Sorter sorter : List.of(suite.one, suite.two)) {
            boolean alone = sorter.config().threads() == 1;
            suite.add(alone ? task : task + ", two threads", alone ? "`Arrays.sort`" : ALONE, () -> {
                Column input = Column.allocateArray(type, length);
                SplittableRandom random = new SplittableRandom(1);
                for (int i = 0; i < length; i++) {
                    input.setBits(i, random.nextLong());
                }
                Keys keys = new Keys(input, length);
                return new Match(
                        length,
                        keys.sortedBy(() -> sorter.sort(keys.work)),
                        keys.sortedBy(alone ? () -> jdk.accept(keys.work.array()) : () -> suite.one.sort(keys.work)));
            });
        }
    }

    private void objects() {
        int length = 1 << 21;
        for (Distribution distribution : List.of(Distribution.NEARLY_SORTED, UNIFORM)) {
            suite.add(
                    "`sortByLong` of " + (distribution == UNIFORM ? "random" : "nearly sorted") + " objects",
                    "`List.sort`",
                    () -> {
                        List<Event> input = Arrays.stream(
                                        distribution.generate(LONG, length, 1).toLongArray())
                                .mapToObj(Event::new)
                                .toList();
                        Comparator<Event> byTime = Comparator.comparingLong(Event::time);
                        List<Event> expected = input.stream().sorted(byTime).toList();
                        List<Event> work = new ArrayList<>(input);
                        Function<Runnable, Side> side = sort -> Side.of(
                                () -> {
                                    work.clear();
                                    work.addAll(input);
                                },
                                sort,
                                () -> work.equals(expected));
                        return new Match(
                                length,
                                side.apply(() -> suite.one.sortByLong(work, Event::time, PLAIN)),
                                side.apply(() -> work.sort(byTime)));
                    });
        }
    }

    private void permute() {
        addOnTwoThreads("`permute` of longs", () -> {
            Keys keys = new Keys(UNIFORM.generate(LONG, LENGTH, 1), LENGTH);
            int[] order = suite.two.argsort(keys.input);
            return sorter -> keys.sortedBy(() -> sorter.permute(order, keys.work));
        });
    }
}
