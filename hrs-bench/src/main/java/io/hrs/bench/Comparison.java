package io.hrs.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hrs.ElementType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs each benchmark, puts what it prints in its place in the manual, and redraws the charts. See scripts/compare. */
public final class Comparison {
    private interface Section {
        Object measure() throws IOException;
    }

    private Comparison() {}

    /** Takes the homes of JDK 17 and 25, the program of the native peers, and the sections to run; none means all. */
    public static void main(String[] args) throws IOException {
        CpuTables cpu = new CpuTables(Path.of(args[0]), Path.of(args[1]), Path.of(args[2]));
        Map<String, Section> sections = new LinkedHashMap<>();
        sections.put("peers", cpu::peers);
        MatchTables matches = new MatchTables(Path.of(args[0]), Path.of(args[1]));
        for (String suite : List.of("sorts", "operations", "rows")) {
            sections.put(suite, () -> matches.play(suite));
        }
        sections.put("tables", TableRace::measure);
        sections.put("serial", SerialShare::measure);
        sections.put("distributions", cpu::distributions);
        sections.put("sizes", () -> cpu.sizes(ElementType.INT, ElementType.LONG));
        sections.put("float-sizes", () -> cpu.sizes(ElementType.FLOAT, ElementType.DOUBLE));
        sections.put("scaling", cpu::scaling);
        sections.put("boost", () -> outputOf("scripts/bench-opencl", "boost"));
        sections.put("traffic", () -> outputOf("scripts/bench-opencl", "traffic"));
        sections.put("ablation", () -> outputOf("scripts/bench-opencl", "ablation"));
        sections.put("chunks", () -> outputOf("scripts/bench-hetero"));
        sections.put("pipeline", () -> outputOf("scripts/bench-hetero", "model"));

        List<String> chosen = args.length > 3 ? List.of(args).subList(3, args.length) : List.copyOf(sections.keySet());
        if (!sections.keySet().containsAll(chosen)) {
            System.err.println("compare: the sections are " + String.join(", ", sections.keySet()));
            System.exit(2);
        }
        Path docs = Path.of("docs");
        Manual manual = new Manual(docs);
        for (Map.Entry<String, Section> section : sections.entrySet()) {
            String name = section.getKey();
            if (chosen.contains(name)) {
                System.err.println("== " + name);
                manual.write(name, section.getValue().measure().toString());
            }
        }
        Charts.drawAll(manual, docs.resolve("charts"));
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
