package io.hrs.bench.match;

import static io.hrs.ElementType.DOUBLE;
import static io.hrs.ElementType.FLOAT;
import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static io.hrs.testkit.Distribution.AND_3;
import static io.hrs.testkit.Distribution.GAUSSIAN;
import static io.hrs.testkit.Distribution.UNIFORM;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.testkit.Distribution;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The plain sort on one thread, beside NumPy's vectorised one, and beside the JDK's merge of runs. */
final class SortMatches {
    /** Short arrays are sorted one after another, up to this many keys. */
    private static final int MIN_KEYS = 1 << 22;

    private static final int SKEWED_LENGTH = 1 << 23;

    private final Suite suite;

    private SortMatches(Suite suite) {
        this.suite = suite;
    }

    static void addTo(Suite suite) {
        SortMatches matches = new SortMatches(suite);
        matches.besideNumPy("2^25 uniform ints", UNIFORM, INT, 1 << 25);
        matches.besideNumPy("2^25 uniform longs", UNIFORM, LONG, 1 << 25);
        matches.besideNumPy("2^24 Gaussian floats", GAUSSIAN, FLOAT, 1 << 24);
        matches.besideNumPy("2^24 Gaussian doubles", GAUSSIAN, DOUBLE, 1 << 24);
        matches.besideNumPy("Arrays of 2^16 uniform ints", UNIFORM, INT, 1 << 16);
        matches.besideNumPy("Arrays of 2^16 uniform longs", UNIFORM, LONG, 1 << 16);
        matches.besideNumPy("Arrays of 128 uniform ints", UNIFORM, INT, 128);
        matches.besideNumPy("Arrays of 2^13 Gaussian doubles", GAUSSIAN, DOUBLE, 1 << 13);
        matches.besideNumPy("2^24 longs, four random words ANDed", AND_3, LONG, 1 << 24);
        matches.besideNumPy("2^24 Zipf longs", Distribution.ZIPF, LONG, 1 << 24);
        matches.besideNumPy("2^23 prices in cents, as doubles", SortMatches::prices, SKEWED_LENGTH);
        matches.besideNumPy("2^23 timestamps that come in bursts", SortMatches::bursts, SKEWED_LENGTH);
        matches.stableArgsort();
        matches.besideTheJdk("2^22 sorted longs, rotated", i -> (i + MIN_KEYS / 3) % MIN_KEYS);
        matches.besideTheJdk("2^22 longs that rise, then fall", i -> Math.min(i, MIN_KEYS - i));
        matches.besideTheJdk("2^22 longs in a sawtooth of 8 runs", i -> i % (MIN_KEYS / 8));
    }

    /** Every distribution of the testkit, as ints and as longs. */
    static void addDistributionsTo(Suite suite) {
        for (Distribution distribution : Distribution.values()) {
            for (ElementType type : List.of(INT, LONG)) {
                String task = "`" + distribution + "` " + type.name().toLowerCase(Locale.ROOT) + "s";
                new SortMatches(suite).besideNumPy(task, distribution, type, MIN_KEYS);
            }
        }
    }

    /** Log-normal about 20.00, so that cheap prices repeat thousands of times and dear ones hardly. */
    private static Column prices() {
        SplittableRandom random = new SplittableRandom(1);
        return Column.of(DoubleStream.generate(() -> Math.rint(2000 * Math.exp(random.nextGaussian())) / 100)
                .limit(SKEWED_LENGTH)
                .toArray());
    }

    /** Unordered microseconds of a year, from 2,000 bursts that each die away within seconds. */
    private static Column bursts() {
        SplittableRandom random = new SplittableRandom(1);
        long[] starts = random.longs(2000, 0, TimeUnit.DAYS.toMicros(365)).toArray();
        return Column.of(LongStream.generate(
                        () -> starts[random.nextInt(starts.length)] + (long) (1e6 * random.nextExponential()))
                .limit(SKEWED_LENGTH)
                .toArray());
    }

    private void stableArgsort() {
        suite.add("Stable `argsort` of 2^22 uniform longs", "NumPy's, stable", () -> {
            Column keys = UNIFORM.generate(LONG, MIN_KEYS, 1);
            Side ours = Side.of(
                    () -> suite.one.argsort(keys, SortOptions.defaults().stable()),
                    rows -> IntStream.range(1, MIN_KEYS)
                            .allMatch(i -> keys.getBits(rows[i - 1]) < keys.getBits(rows[i])));
            return new Match(MIN_KEYS, ours, suite.numPy.side("a.argsort(kind='stable')", keys));
        });
    }

    private void besideNumPy(String task, Distribution distribution, ElementType type, int length) {
        besideNumPy(task, () -> distribution.generate(type, Math.max(length, MIN_KEYS), 1), length);
    }

    private void besideNumPy(String task, Supplier<Column> input, int length) {
        suite.add(task, "NumPy `sort`", () -> {
            Keys keys = new Keys(input.get(), length);
            Side ours = keys.sortedBy(() -> {
                for (int from = 0; from < keys.length(); from += length) {
                    suite.one.sort(keys.work.slice(from, from + length));
                }
            });
            return new Match(keys.length(), ours, suite.numPy.side("a.reshape(-1, " + length + ").sort()", keys.input));
        });
    }

    private void besideTheJdk(String task, IntToLongFunction key) {
        suite.add(task, "`Arrays.sort`", () -> {
            Keys keys = new Keys(
                    Column.of(IntStream.range(0, MIN_KEYS).mapToLong(key).toArray()), MIN_KEYS);
            long[] array = (long[]) keys.work.array();
            return new Match(
                    MIN_KEYS, keys.sortedBy(() -> suite.one.sort(array)), keys.sortedBy(() -> Arrays.sort(array)));
        });
    }
}
