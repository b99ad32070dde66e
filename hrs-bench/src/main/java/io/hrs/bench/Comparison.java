package io.hrs.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hrs.ElementType;
import java.io.IOException;
import java.nio.file.Path;

/** The sections of scripts/bench that compare JDK 17 with JDK 25. */
public final class Comparison {
    private Comparison() {}

    /** Takes a section, the homes of the two JDKs and the program of the native peers, and prints the section's table. */
    public static void main(String[] args) throws IOException {
        CpuTables cpu = new CpuTables(Path.of(args[1]), Path.of(args[2]), Path.of(args[3]));
        System.out.print(
                switch (args[0]) {
                    case "peers" -> cpu.peers();
                    case "distributions" -> cpu.distributions();
                    case "sizes" -> cpu.sizes(ElementType.INT, ElementType.LONG);
                    case "float-sizes" -> cpu.sizes(ElementType.FLOAT, ElementType.DOUBLE);
                    case "scaling" -> cpu.scaling();
                    case "first-sort" -> FirstSort.table(cpu.jdk17());
                    case "skew" -> new MatchTables(cpu.jdk17(), cpu.jdk25()).playNatively(args[0]);
                    default -> new MatchTables(cpu.jdk17(), cpu.jdk25()).play(args[0]);
                });
    }

    static String outputOf(String... command) throws IOException {
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(String.join(" ", command) + " failed");
        }
        return output.strip();
    }
}
