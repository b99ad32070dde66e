package io.hrs.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs the command in this JVM, and holds what it did. */
final class Hrs {
    final int exitCode;
    final byte[] bytes;
    final String out;
    final String err;

    private Hrs(int exitCode, byte[] bytes, String err) {
        this.exitCode = exitCode;
        this.bytes = bytes;
        this.out = new String(bytes, UTF_8);
        this.err = err;
    }

    static Hrs run(Object... arguments) {
        return pipe(new byte[0], arguments);
    }

    static Hrs pipe(String input, Object... arguments) {
        return pipe(input.getBytes(UTF_8), arguments);
    }

    static Hrs pipe(byte[] input, Object... arguments) {
        return pipe(new ByteArrayInputStream(input), arguments);
    }

    static Hrs pipe(InputStream input, Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exitCode = Main.run(new Console(input, out, err), words(arguments).toArray(String[]::new));
        return new Hrs(exitCode, out.toByteArray(), err.toString(UTF_8));
    }

    /** Returns the command in a JVM of its own. */
    static ProcessBuilder process(String heap, Object... arguments) {
        return process(Main.class, List.of("-Xmx" + heap), arguments);
    }

    static ProcessBuilder process(Class<?> main, List<String> options, Object... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        // As the manifest of the jar does.
        command.add("--enable-native-access=ALL-UNNAMED");
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(words(arguments));
        return new ProcessBuilder(command);
    }

    /** Runs a process that writes little to standard error. */
    static Hrs finish(ProcessBuilder builder) throws IOException, InterruptedException {
        Process process = builder.start();
        byte[] out = process.getInputStream().readAllBytes();
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Hrs(process.waitFor(), out, err);
    }

    /** A string may hold several words; a path is always one. */
    private static List<String> words(Object... arguments) {
        return Arrays.stream(arguments)
                .flatMap(argument -> Arrays.stream(
                        argument instanceof String words ? words.split(" ", -1) : new String[] {argument.toString()}))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    Hrs succeeds() {
        assertThat(err).isEmpty();
        assertThat(exitCode).isZero();
        return this;
    }

    void failsWith(String... parts) {
        assertThat(err).startsWith("hrs: ").hasLineCount(1).doesNotContain("internal error", "Exception", "heap");
        for (String part : parts) {
            assertThat(err).contains(part);
        }
        assertThat(exitCode).isEqualTo(2);
        assertThat(out).isEmpty();
    }

    String checksum() {
        return out.lines()
                .filter(line -> line.startsWith("checksum: "))
                .findFirst()
                .orElseThrow();
    }
}
