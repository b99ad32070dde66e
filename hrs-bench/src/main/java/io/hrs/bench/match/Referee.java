package io.hrs.bench.match;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Plays a suite in this JVM: {@code Referee SUITE [PATTERN]}. For each match whose task has the pattern it prints the
 * task, the peer, our time, the peer's time and their ratio, separated by tabs.
 */
public final class Referee {
    private static final Map<String, Consumer<Suite>> SUITES = Map.of(
            "sorts",
            SortMatches::addTo,
            "skew",
            SortMatches::addDistributionsTo,
            "operations",
            OperationMatches::addTo,
            "rows",
            RowMatches::addTo);

    private static final Duration WARM_UP = Duration.ofMillis(300);
    private static final Duration MATCH = Duration.ofMillis(1500);

    private Referee() {}

    public static void main(String[] args) {
        Pattern chosen = Pattern.compile(args.length > 1 ? args[1] : "");
        try (Suite suite = new Suite()) {
            Objects.requireNonNull(SUITES.get(args[0]), "no such suite").accept(suite);
            suite.entries.removeIf(entry -> !chosen.matcher(entry.task()).find());
            // Each match then meets code that was compiled for all of them, as in an application.
            for (Suite.Entry entry : suite.entries) {
                Side ours = entry.match().get().ours();
                for (long spent = 0; spent < WARM_UP.toNanos(); ) {
                    spent += ours.round();
                }
            }

            for (Suite.Entry entry : suite.entries) {
                double[] times = entry.match().get().play(MATCH);
                System.out.printf(
                        Locale.ROOT,
                        "%s\t%s\t%.3f\t%.3f\t%.2f%n",
                        entry.task(),
                        entry.peer(),
                        times[0],
                        times[1],
                        times[1] / times[0]);
            }
        }
    }
}
