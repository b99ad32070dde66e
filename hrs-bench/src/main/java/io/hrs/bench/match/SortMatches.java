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
import io.hrs.testkit.Distribution;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** The plain sort on one thread, beside NumPy's vectorised one, and beside the JDK's merge of runs. */
final class SortMatches {
    /** Short arrays are sorted one after another, up to this many keys. */
    private static final int MIN_KEYS = 1 << 22;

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
        matches.besideNumPy("Arrays of 2^13 Gaussian doubles", GAUSSIAN, DOUBLE, 1 << 13);
        matches.besideNumPy("2^24 longs, four random words ANDed", AND_3, LONG, 1 << 24);
        matches.besideTheJdk("2^22 longs that rise, then fall", i -> Math.min(i, MIN_KEYS - i));
        matches.besideTheJdk("2^22 longs in a sawtooth of 8 runs", i -> i % (MIN_KEYS / 8));
    }

    private void besideNumPy(String task, Distribution distribution, ElementType type, int length) {
        suite.add(task, "NumPy `sort`", () -> {
            Keys keys = new Keys(distribution.generate(type, Math.max(length, MIN_KEYS), 1), length);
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
