package io.hrs.gpu.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * The one kernel source. A translation unit is a backend's dialect header followed by {@link #text()}, compiled with a
 * variant's {@link KernelVariant#defines() macros}. The resource {@code dialect_contract.h} lists what a dialect defines.
 */
public final class KernelSource {
    /** In the order in which they build on each other. None includes another, because OpenCL has no files to include. */
    private static final List<String> FILES = List.of(
            "dialect_contract.h",
            "loops.h",
            "keys.h",
            "block.h",
            "stable_rank.h",
            "buckets.h",
            "splitter.h",
            "plan.h",
            "histogram.h",
            "prefix_sum.h",
            "segments.h",
            "block_order.h",
            "scatter_place.h",
            "scatter.h",
            "local_place.h",
            "local_sort.h");

    private KernelSource() {}

    /** Returns the source files joined into one text. */
    public static String text() {
        StringBuilder text = new StringBuilder();
        for (String file : FILES) {
            text.append("#line 1 \"").append(file).append("\"\n").append(resource(KernelSource.class, file));
        }
        return text.toString();
    }

    /** Returns a text resource from the package of {@code owner}. */
    public static String resource(Class<?> owner, String name) {
        try (InputStream in = owner.getResourceAsStream(name)) {
            if (in == null) {
                throw new IllegalStateException(name + " is missing beside " + owner + "; keep the jar's resources");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + name, e);
        }
    }
}
