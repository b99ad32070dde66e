package io.hrs.bench;

import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/** Times the first sort of a new JVM on one thread, opening the sorter included. That JVM has done nothing else. */
public final class FirstSort {
    private static final int LENGTH = 1 << 21;
    private static final int RUNS = 11;

    /** What a program that depends on hrs-cpu-native has on its class path. */
    private static final String NEEDED =
            ".*/(hrs-bench/target/classes|(hrs-api|hrs-cpu|hrs-cpu-native|slf4j-api)-[0-9][^/]*)";

    private FirstSort() {}

    /** Takes {@code hrs} or {@code jdk}, and prints nanoseconds. */
    public static void main(String[] args) {
        long[] keys = new long[LENGTH];
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < LENGTH; i++) {
            keys[i] = random.nextLong();
        }
        long[] expected = keys.clone();
        long start = System.nanoTime();
        if (args[0].equals("jdk")) {
            Arrays.sort(keys);
        } else {
            try (Sorter sorter = Sorters.open(SorterConfig.defaults().withThreads(1))) {
                sorter.sort(keys);
            }
        }
        long nanos = System.nanoTime() - start;
        Arrays.sort(expected);
        if (!Arrays.equals(keys, expected)) {
            throw new IllegalStateException("the result is wrong");
        }
        System.out.println(nanos);
    }

    static Table table(Path jdk) throws IOException {
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> Path.of(entry).toAbsolutePath().toString().matches(NEEDED))
                .collect(Collectors.joining(File.pathSeparator));
        String[][] entrants = {
            {"`Arrays.sort`", Jvm.JAVA_ALONE, "jdk"},
            {"Native", Jvm.WITH_KERNELS, "hrs"},
            {"Java", Jvm.JAVA_ALONE, "hrs"}
        };
        double[][] times = new double[entrants.length][RUNS];
        for (int run = 0; run < RUNS; run++) {
            for (int i = 0; i < entrants.length; i++) {
                times[i][run] = 1e-6
                        * Long.parseLong(Comparison.outputOf(
                                jdk.resolve("bin/java").toString(),
                                entrants[i][1],
                                "-cp",
                                classPath,
                                FirstSort.class.getName(),
                                entrants[i][2]));
            }
        }
        Table table = new Table("Sort", "Milliseconds", "Speed-up");
        for (int i = 0; i < entrants.length; i++) {
            Arrays.sort(times[i]);
            table.add(entrants[i][0], times[i][RUNS / 2], Table.ratio(times[0][RUNS / 2] / times[i][RUNS / 2]));
        }
        return table;
    }
}
