package io.hrs.bench;

import static io.hrs.ElementType.DOUBLE;
import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static io.hrs.bench.Table.ratio;
import static io.hrs.testkit.Distribution.UNIFORM;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.bench.match.NumPy;
import io.hrs.testkit.Distribution;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;

/** Measures the tables of {@code cpu} beside the JDK and native sorts. Times are nanoseconds per key. */
record CpuTables(Path jdk17, Path jdk25, Path nativePeers) {
    private static final int LENGTH = 1 << 25;
    private static final int DISTRIBUTION_LENGTH = 1 << 23;
    private static final int LONGEST = 1 << 28;
    private static final int TURNS = 3;
    private static final int COLD_RUNS = 5;
    private static final String HRS = "HRS:2";
    private static final String HRS_ALONE = "HRS:1";
    private static final String SORT = "JDK_SORT:1";
    private static final String PARALLEL_SORT = "JDK_PARALLEL_SORT:2";
    private static final List<ElementType> WIDTHS = List.of(INT, LONG);

    private static final List<Integer> LENGTHS = List.of(10, 1000, 8192, 40_000, 1 << 18, 1 << 20);

    private interface Measurement {
        double[] times() throws IOException;
    }

    /** The machine has slow spells of many seconds, so measurements that cannot share their rounds also take turns. */
    private static double[][] bestOfTurns(Measurement... measurements) throws IOException {
        double[][] best = new double[measurements.length][];
        for (int turn = 0; turn < TURNS; turn++) {
            for (int i = 0; i < best.length; i++) {
                double[] times = measurements[i].times();
                double[] before = turn == 0 ? times : best[i];
                Arrays.setAll(times, entrant -> Math.min(times[entrant], before[entrant]));
                best[i] = times;
            }
        }
        return best;
    }

    /** HRS runs on JDK 17, with its native kernels and in Java alone. */
    Table peers() throws IOException {
        Table table = new Table("Keys", "Peer", "Threads", "Peer's time", "Native time", "Native", "Java");
        Path file = Files.createTempFile("hrs-keys", ".bin");
        try (Jvm kernels = Jvm.warm(jdk17, Jvm.WITH_KERNELS);
                Jvm old = Jvm.warm(jdk17, Jvm.JAVA_ALONE);
                Jvm recent = Jvm.warm(jdk25, Jvm.JAVA_ALONE);
                NumPy numPy = new NumPy()) {
            for (ElementType type : WIDTHS) {
                Input input = Input.keys(UNIFORM, type, LENGTH);
                writeKeys(input, file);
                LongSupplier numPySort =
                        numPy.sortOf(input.workload().items().get(0).input());
                double[][] best = bestOfTurns(
                        () -> kernels.best(input, HRS_ALONE, HRS),
                        () -> old.best(input, HRS_ALONE, HRS, SORT, PARALLEL_SORT, "FASTUTIL_PARALLEL_RADIX:2"),
                        () -> timeNativePeers("i" + type.bits(), file),
                        () -> recent.best(input, SORT, PARALLEL_SORT),
                        () -> new double[] {(double) numPySort.getAsLong() / LENGTH});
                String keys = type.bits() + "-bit";
                addPeer(table, keys, "`Arrays.parallelSort`, JDK 17", 2, best[1][3], best);
                addPeer(table, keys, "`Arrays.parallelSort`, JDK 25", 2, best[3][1], best);
                addPeer(table, keys, "`Arrays.sort`, JDK 17", 1, best[1][2], best);
                addPeer(table, keys, "`Arrays.sort`, JDK 25", 1, best[3][0], best);
                addPeer(table, keys, "fastutil `parallelRadixSort`", 2, best[1][4], best);
                addPeer(table, keys, "NumPy", 1, best[4][0], best);
                addNativePeers(table, keys, best);
            }
            Input pairs = new Input(UNIFORM, LONG, LONG, LENGTH);
            writeKeys(pairs, file);
            addNativePeers(
                    table,
                    "64/64 pairs",
                    bestOfTurns(
                            () -> kernels.best(pairs, HRS_ALONE, HRS),
                            () -> old.best(pairs, HRS_ALONE, HRS),
                            () -> timeNativePeers("pairs", file)));
        } finally {
            Files.delete(file);
        }
        return table;
    }

    /** The first two measurements are HRS's, with kernels and without, on one thread and then on two. */
    private static void addPeer(Table table, String keys, String peer, int threads, double theirs, double[][] best) {
        double ours = best[0][threads - 1];
        table.add(keys, peer, threads, theirs, ours, ratio(theirs / ours), ratio(theirs / best[1][threads - 1]));
    }

    private static void addNativePeers(Table table, String keys, double[][] best) {
        addPeer(table, keys, "VQSort", 1, best[2][0], best);
        addPeer(table, keys, "IPS4o", 2, best[2][1], best);
    }

    private static void writeKeys(Input input, Path file) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(input.length() * input.keyType().bytes());
        input.workload()
                .items()
                .get(0)
                .input()
                .copyTo(Column.of(bytes.order(ByteOrder.LITTLE_ENDIAN), input.keyType()));
        Files.write(file, bytes.array());
    }

    private double[] timeNativePeers(String type, Path file) throws IOException {
        return new double[] {timeNative("vqsort", type, "1", file), timeNative("ips4o", type, "2", file)};
    }

    private double timeNative(String peer, String type, String threads, Path file) throws IOException {
        return Double.parseDouble(Comparison.outputOf(nativePeers.toString(), peer, type, threads, file.toString()));
    }

    /** Keys alone beside the JDK; for the entropy ladder, also pairs, as in the paper's Figure 6. */
    Table distributions() throws IOException {
        Table table = new Table(
                "Distribution",
                "int",
                "int speed-up",
                "int, JDK 25",
                "long",
                "long speed-up",
                "long, JDK 25",
                "double",
                "double speed-up",
                "32/32",
                "64/64");
        EnumSet<Distribution> reals =
                EnumSet.of(UNIFORM, Distribution.GAUSSIAN, Distribution.HEAVY_TAILED, Distribution.SORTED);
        try (Jvm jvm = Jvm.warm(jdk17, Jvm.JAVA_ALONE);
                Jvm recent = Jvm.warm(jdk25, Jvm.JAVA_ALONE)) {
            for (Distribution distribution : Distribution.values()) {
                List<Object> row = new ArrayList<>(List.of("`" + distribution + "`"));
                for (ElementType type : List.of(INT, LONG, DOUBLE)) {
                    if (type == DOUBLE && !reals.contains(distribution)) {
                        row.addAll(List.of("", ""));
                    } else {
                        double[] times =
                                jvm.best(Input.keys(distribution, type, DISTRIBUTION_LENGTH), HRS, PARALLEL_SORT);
                        row.addAll(List.of(times[0], ratio(times[1] / times[0])));
                    }
                    if (type != DOUBLE) {
                        double[] times =
                                recent.best(Input.keys(distribution, type, DISTRIBUTION_LENGTH), HRS, PARALLEL_SORT);
                        row.add(ratio(times[1] / times[0]));
                    }
                }
                for (ElementType type : WIDTHS) {
                    boolean onLadder = distribution.compareTo(Distribution.CONSTANT) <= 0;
                    row.add(onLadder ? jvm.best(new Input(distribution, type, type, DISTRIBUTION_LENGTH), HRS)[0] : "");
                }
                table.add(row.toArray());
            }
        }
        return table;
    }

    /** Beside the faster of the same JDK's two sorts: on uniform keys, and at worst over all the others. */
    Table sizes(ElementType narrow, ElementType wide) throws IOException {
        String first = narrow.name().toLowerCase(Locale.ROOT);
        String second = wide.name().toLowerCase(Locale.ROOT);
        Table table = new Table(
                "Keys",
                first,
                second,
                first + ", JDK 17",
                second + ", JDK 17",
                first + ", JDK 25",
                second + ", JDK 25");
        try (Jvm old = Jvm.warm(jdk17, Jvm.JAVA_ALONE);
                Jvm recent = Jvm.warm(jdk25, Jvm.JAVA_ALONE)) {
            for (int length : LENGTHS) {
                List<Object> times = new ArrayList<>(List.of(String.format(Locale.ROOT, "%,d", length)));
                List<Object> ratios = new ArrayList<>();
                for (Jvm jvm : List.of(old, recent)) {
                    for (ElementType type : List.of(narrow, wide)) {
                        double[] uniform = besideTheJdk(jvm, Input.keys(UNIFORM, type, length));
                        if (jvm == old) {
                            times.add(uniform[0]);
                        }
                        ratios.add(ratio(uniform[1] / uniform[0]) + "; " + worstKind(jvm, type, length));
                    }
                }
                times.addAll(ratios);
                table.add(times.toArray());
            }
        }
        return table;
    }

    private static String worstKind(Jvm jvm, ElementType type, int length) throws IOException {
        double worst = Double.MAX_VALUE;
        Distribution worstKind = UNIFORM;
        for (Distribution kind : EnumSet.complementOf(EnumSet.of(UNIFORM))) {
            double[] times = besideTheJdk(jvm, Input.keys(kind, type, length));
            if (times[1] / times[0] < worst) {
                worst = times[1] / times[0];
                worstKind = kind;
            }
        }
        return ratio(worst) + " `" + worstKind + "`";
    }

    private static double[] besideTheJdk(Jvm jvm, Input input) throws IOException {
        // The JDK's parallel sort is its plain one up to 4,096 keys.
        if (input.length() <= 4096) {
            return jvm.best(input, HRS, SORT);
        }
        double[] times = jvm.best(input, HRS, SORT, PARALLEL_SORT);
        return new double[] {times[0], Math.min(times[1], times[2])};
    }

    Table scaling() throws IOException {
        Table table = new Table("Keys", "2^25", "One thread", "First sort of a JVM", "2^28", "`parallelSort` at 2^28");
        for (ElementType type : WIDTHS) {
            Input input = Input.keys(UNIFORM, type, LENGTH);
            double[] cold = new double[COLD_RUNS];
            for (int run = 0; run < COLD_RUNS; run++) {
                try (Jvm jvm = new Jvm(jdk17, Jvm.JAVA_ALONE)) {
                    cold[run] = jvm.cold(input);
                }
            }
            Arrays.sort(cold);
            try (Jvm jvm = Jvm.warm(jdk17, Jvm.JAVA_ALONE)) {
                Input longest = Input.keys(UNIFORM, type, LONGEST);
                double[][] best = bestOfTurns(() -> jvm.best(input, HRS, HRS_ALONE), () -> jvm.best(longest, HRS));
                double[] warm = best[0];
                table.add(
                        type.bits() + "-bit",
                        warm[0],
                        ratio(warm[1] / warm[0]),
                        ratio(cold[COLD_RUNS / 2] / warm[0]),
                        ratio(best[1][0] / warm[0]),
                        ratio(jvm.best(longest, PARALLEL_SORT)[0] / warm[0]));
            }
        }
        return table;
    }
}
