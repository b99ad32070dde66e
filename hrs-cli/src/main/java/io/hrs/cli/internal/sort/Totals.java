package io.hrs.cli.internal.sort;

import io.hrs.SortStats;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What all the sorts of one job cost, for {@code --stats}. Work adds up; depth and memory are peaks. */
public final class Totals {
    private final Set<String> backends = new LinkedHashSet<>();
    private final Map<String, Long> phases = new LinkedHashMap<>();
    private long phaseStart = System.nanoTime();
    private int countingPasses;
    private long kernelLaunches;
    private long bytesMoved;
    private long scratchBytes;
    private long deviceScratchBytes;

    /** Ends a phase, such as reading. */
    public void endPhase(String name) {
        long now = System.nanoTime();
        phases.merge(name, now - phaseStart, Long::sum);
        phaseStart = now;
    }

    synchronized void add(SortStats stats) {
        backends.add(stats.backend());
        countingPasses = Math.max(countingPasses, stats.countingPasses());
        kernelLaunches += stats.kernelLaunches();
        bytesMoved += stats.bytesMoved();
        scratchBytes = Math.max(scratchBytes, stats.scratchBytes());
        deviceScratchBytes = Math.max(deviceScratchBytes, stats.deviceScratchBytes());
    }

    /** Only sorts of numbers report their work. For others the backend is the one that was asked for. */
    public synchronized List<String> lines(long count, String askedFor) {
        List<String> lines = new ArrayList<>(
                List.of("keys: " + count, "backend: " + (backends.isEmpty() ? askedFor : String.join(", ", backends))));
        if (!backends.isEmpty()) {
            lines.addAll(List.of(
                    "counting passes: " + countingPasses,
                    "kernel launches: " + kernelLaunches,
                    "bytes moved: " + bytesMoved,
                    "scratch bytes: " + scratchBytes,
                    "device scratch bytes: " + deviceScratchBytes));
        }
        phases.forEach((phase, nanos) -> lines.add(seconds(phase, nanos)));
        lines.add(seconds(
                "total", phases.values().stream().mapToLong(Long::longValue).sum()));
        return lines;
    }

    private static String seconds(String phase, long nanos) {
        return String.format(Locale.ROOT, "%s seconds: %.3f", phase, (double) nanos / 1e9);
    }
}
