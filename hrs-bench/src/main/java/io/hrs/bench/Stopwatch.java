package io.hrs.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hrs.ElementType;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.testkit.Distribution;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Times sorts in one long-lived JVM, as an application would meet them; JMH gives each case a JVM of its own, which
 * flatters code whose profile is polluted by other types. Reads one job a line from standard input, and answers with
 * nanoseconds per key:
 *
 * <pre>
 * warm-up                                   sorts every type and distribution with every contender; answers 0
 * UNIFORM,LONG,-,1000 HRS:2 JDK_SORT:1      an input, then contenders and their threads; the best time of each
 * cold UNIFORM,LONG,-,1000                  the first sort of this JVM, opening the sorter included
 * </pre>
 */
final class Stopwatch {
    private static final int MIN_ROUNDS = 4;
    /** Short sorts go on for this long in all, which lets the compiler settle. */
    private static final long MIN_NANOS = 60_000_000;
    /** A contender stops once it has run for this long in all, so the slowest run once. */
    private static final long ENOUGH_NANOS = 2_000_000_000;

    private Stopwatch() {}

    public static void main(String[] args) throws IOException {
        BufferedReader jobs = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = jobs.readLine(); line != null; line = jobs.readLine()) {
            List<String> words = List.of(line.split(" ", -1));
            double[] answer = switch (words.get(0)) {
                case "warm-up" -> warmUp();
                case "cold" -> cold(Input.parse(words.get(1)));
                default -> best(Input.parse(words.get(0)), words.subList(1, words.size()));
            };
            System.out.println(Arrays.stream(answer).mapToObj(Double::toString).collect(Collectors.joining(" ")));
        }
    }

    private static Sorter open(int threads) {
        return Sorters.open(SorterConfig.defaults().withBackend("cpu").withThreads(threads));
    }

    private static double[] warmUp() {
        try (Sorter sorter = open(2)) {
            for (ElementType type : List.of(ElementType.INT, ElementType.LONG, ElementType.FLOAT, ElementType.DOUBLE)) {
                for (Distribution distribution : Distribution.values()) {
                    Contender.HRS.sort(new Workload(distribution, type, type, 1 << 18), sorter);
                    for (int length : new int[] {10, 300, 30_000, 1 << 19}) {
                        Workload workload = new Workload(distribution, type, null, length);
                        for (Contender contender : Contender.values()) {
                            workload.reset();
                            contender.sort(workload, sorter);
                        }
                    }
                }
            }
        }
        return new double[1];
    }

    private static double[] cold(Input input) {
        Workload workload = input.workload();
        long start = System.nanoTime();
        try (Sorter sorter = open(2)) {
            Contender.HRS.sort(workload, sorter);
        }
        long nanos = System.nanoTime() - start;
        workload.verify();
        return new double[] {(double) nanos / input.length()};
    }

    /** Contenders take turns, so that a slow spell of the machine hits them alike. */
    private static double[] best(Input input, List<String> entrants) {
        Workload workload = input.workload();
        double[] best = new double[entrants.size()];
        long[] spent = new long[entrants.size()];
        Arrays.fill(best, Double.MAX_VALUE);
        boolean running = true;
        for (int round = 0; running; round++) {
            running = false;
            for (int i = 0; i < best.length; i++) {
                if (spent[i] < (round < MIN_ROUNDS ? ENOUGH_NANOS : MIN_NANOS)) {
                    running = true;
                    long nanos = time(workload, entrants.get(i));
                    spent[i] += nanos;
                    best[i] = Math.min(best[i], (double) nanos / (double) Workload.keyCount(input.length()));
                }
            }
        }
        return best;
    }

    private static long time(Workload workload, String entrant) {
        String[] parts = entrant.split(":", -1);
        Contender contender = Contender.valueOf(parts[0]);
        try (Sorter sorter = open(Integer.parseInt(parts[1]))) {
            workload.reset();
            long start = System.nanoTime();
            contender.sort(workload, sorter);
            long nanos = System.nanoTime() - start;
            workload.verify();
            return nanos;
        }
    }
}
