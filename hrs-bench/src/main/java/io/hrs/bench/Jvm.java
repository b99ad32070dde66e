package io.hrs.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;

/** A {@link Stopwatch} in a JVM of its own, with default flags but for the heap and the size of the peers' pool. */
final class Jvm implements AutoCloseable {
    /** Switches the native kernels off. */
    static final String JAVA_ALONE = "-Dhrs.cpu.native=off";

    static final String WITH_KERNELS = "-Dhrs.cpu.native=on";

    private final Process process;
    private final Writer jobs;
    private final BufferedReader answers;

    Jvm(Path home, String kernels) throws IOException {
        process = new ProcessBuilder(
                        home.resolve("bin/java").toString(),
                        "-Xmx10g",
                        kernels,
                        "-Djava.util.concurrent.ForkJoinPool.common.parallelism=2",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Stopwatch.class.getName())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        jobs = process.outputWriter(UTF_8);
        answers = process.inputReader(UTF_8);
    }

    /** Returns a JVM that has sorted every key type with every contender. */
    static Jvm warm(Path home, String kernels) throws IOException {
        Jvm jvm = new Jvm(home, kernels);
        jvm.ask("warm-up");
        return jvm;
    }

    /** Returns the best nanoseconds per key of each entrant, which is a contender and its threads: {@code HRS:2}. */
    double[] best(Input input, String... entrants) throws IOException {
        return ask(input.format() + " " + String.join(" ", entrants));
    }

    double cold(Input input) throws IOException {
        return ask("cold " + input.format())[0];
    }

    private double[] ask(String job) throws IOException {
        jobs.append(job).append('\n').flush();
        String answer = answers.readLine();
        if (answer == null) {
            throw new IOException("the measuring JVM failed on: " + job);
        }
        return Arrays.stream(answer.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
