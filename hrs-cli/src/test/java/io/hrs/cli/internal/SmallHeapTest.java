package io.hrs.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Sorts inputs that nearly fill the heap, under each collector, and compares with the result of an ample heap. */
@Tag("slow")
class SmallHeapTest {
    @TempDir
    Path folder;

    /**
     * A way to sort.
     *
     * @param rowBytes the memory that a row takes
     * @param numbers how many generated numbers make a row
     */
    private record Kind(String type, String extension, int rowBytes, int numbers, String flags) {}

    private static final List<Kind> KINDS = List.of(
            new Kind("i64", ".bin", 8, 1, "IN --type i64"),
            new Kind("f64", ".npy", 12, 1, "IN --argsort"),
            new Kind("i64", ".npy", 16, 1, "IN --values IN --values-out MOVED"),
            new Kind("i64", ".dat", 1013, 125, "IN --record-size 1000"),
            new Kind("i32", ".txt", 16, 1, "IN"),
            new Kind("f64", ".txt", 56, 1, "- --argsort"),
            new Kind("f64", ".csv", 96, 1, "IN --values IN --values-out MOVED"));

    /** An old generation of 24 MiB has no room for an array of 25, though the heap has. */
    @Test
    @Timeout(300)
    void anInputThatFitsTheHeapButNoGenerationSpills() throws Exception {
        sweep(List.of("-Xmx48m", "-XX:NewRatio=1"), 25);
    }

    @Test
    @Tag("large")
    void everySizeAroundTheHeapsIsSorted() throws Exception {
        sweep(List.of("-Xmx48m"), 12, 16, 20, 22, 24, 26, 28, 30, 32, 48, 64);
        sweep(List.of("-Xmx160m"), 104, 120, 136);
    }

    private void sweep(List<String> heap, int... mebibytes) throws Exception {
        for (int size : mebibytes) {
            List<Path> inputs = new ArrayList<>();
            for (Kind kind : KINDS) {
                Path input = folder.resolve(inputs.size() + kind.extension);
                long count = ((long) size << 20) / kind.rowBytes * kind.numbers;
                Hrs.run("generate --type", kind.type, "--count", count, input).succeeds();
                inputs.add(input);
                Sorts.run(kind, input, "expected");
            }
            for (String collector : List.of("Serial", "Parallel", "G1")) {
                List<String> options = new ArrayList<>(heap);
                options.add("-XX:+Use" + collector + "GC");
                Hrs child = Hrs.finish(Hrs.process(Sorts.class, options, inputs.toArray()));
                assertThat(child.err).as("%d MiB under %s", size, options).isEmpty();
                assertThat(child.exitCode).isZero();
            }
        }
    }

    /** Sorts one input of each kind in one JVM, and compares the outputs with those expected. */
    static final class Sorts {
        public static void main(String[] inputs) throws IOException {
            for (int i = 0; i < inputs.length; i++) {
                Path input = Path.of(inputs[i]);
                run(KINDS.get(i), input, "actual");
                for (String part : KINDS.get(i).flags.contains("MOVED") ? List.of("", "-moved") : List.of("")) {
                    if (Files.mismatch(output(input, "actual" + part), output(input, "expected" + part)) >= 0) {
                        throw new AssertionError(KINDS.get(i) + " gave another result");
                    }
                }
            }
        }

        static void run(Kind kind, Path input, String name) throws IOException {
            List<String> words = new ArrayList<>(List.of("sort", "--stable", "--backend", "cpu", "-o"));
            words.add(output(input, name).toString());
            for (String word : kind.flags.split(" ", -1)) {
                words.add(
                        switch (word) {
                            case "IN" -> input.toString();
                            case "MOVED" -> output(input, name + "-moved").toString();
                            default -> word;
                        });
            }
            try (InputStream in = Files.newInputStream(input)) {
                Console console = new Console(in, OutputStream.nullOutputStream(), System.err);
                if (Main.run(console, words.toArray(String[]::new)) != 0) {
                    throw new AssertionError(kind + " failed");
                }
            }
        }

        private static Path output(Path input, String name) {
            return input.resolveSibling(name + "-" + input.getFileName());
        }

        private Sorts() {}
    }
}
