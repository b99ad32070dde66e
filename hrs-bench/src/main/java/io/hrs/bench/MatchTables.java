package io.hrs.bench;

import io.hrs.bench.match.Referee;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Plays a suite of matches in each kind of JVM. */
record MatchTables(Path jdk17, Path jdk25) {
    Table play(String suite) throws IOException {
        List<String[]> kernels = results(jdk17, suite);
        List<String[]> old = results(jdk17, suite, Jvm.JAVA_ALONE);
        List<String[]> recent = results(jdk25, suite, Jvm.JAVA_ALONE);
        Table table = new Table("Task", "Peer", "Native", "ns an item", "Java, JDK 17", "Java, JDK 25");
        for (int i = 0; i < old.size(); i++) {
            table.add(
                    old.get(i)[0],
                    old.get(i)[1],
                    speedUp(kernels.get(i)),
                    Double.valueOf(kernels.get(i)[2]),
                    speedUp(old.get(i)),
                    speedUp(recent.get(i)));
        }
        return table;
    }

    /** The same with the native kernels only. */
    Table playNatively(String suite) throws IOException {
        Table table = new Table("Task", "Peer", "Native", "ns an item");
        for (String[] result : results(jdk17, suite)) {
            table.add(result[0], result[1], speedUp(result), Double.valueOf(result[2]));
        }
        return table;
    }

    private static String speedUp(String[] result) {
        return Table.ratio(Double.parseDouble(result[4]));
    }

    private static List<String[]> results(Path jdk, String suite, String... flags) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                jdk.resolve("bin/java").toString(),
                "-Xms4g",
                "-Xmx4g",
                "-XX:+AlwaysPreTouch",
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "-Djava.util.concurrent.ForkJoinPool.common.parallelism=2"));
        command.addAll(List.of(flags));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Referee.class.getName(), suite));
        return Comparison.outputOf(command.toArray(String[]::new))
                .lines()
                .map(line -> line.split("\t", -1))
                .toList();
    }
}
