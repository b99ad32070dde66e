package io.hrs.hetero.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cuda.standin.StandInDriver;
import io.hrs.cuda.standin.Tool;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A program with every backend and no logging back end has standard output and standard error to itself. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class SilenceTest {
    /** From JDK 24 on, the JVM itself warns of native code without this. */
    private static final List<String> NATIVE_ACCESS = List.of("--enable-native-access=ALL-UNNAMED");

    @TempDir
    Path folder;

    @Test
    void lookingForDriversThatAreNotTherePrintsNothing() throws IOException {
        for (String name : List.of("libOpenCL.so", "libOpenCL.so.1", "libcuda.so.1")) {
            Files.createFile(folder.resolve(name));
        }
        assertThat(output(folder, NATIVE_ACCESS, "list", "auto")).isEqualTo("cpu");
    }

    @Test
    void sortingOnADevicePrintsNothing() {
        TestDevices.requireOpenCl();
        assertThat(output(StandInDriver.install(), NATIVE_ACCESS, "cuda", "opencl", "hetero"))
                .isEqualTo("cuda" + "opencl" + "hetero");
    }

    @Test
    void anOrdinarySortNeedsNoFlagToPrintNothing() {
        assertThat(output(folder, List.of(), "auto")).isEqualTo("cpu");
    }

    private static String output(Path libraries, List<String> options, String... steps) {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.contains("logback"))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp", classPath));
        command.addAll(options);
        command.add(Program.class.getName());
        command.addAll(List.of(steps));
        ProcessBuilder program = new ProcessBuilder(command);
        program.environment().put("LD_LIBRARY_PATH", libraries.toString());
        program.environment().remove("JAVA_TOOL_OPTIONS");
        return Tool.run(program);
    }

    /** Lists the backends, or sorts on one and prints which one that was. */
    static final class Program {
        private Program() {}

        public static void main(String[] steps) {
            for (String step : steps) {
                if (step.equals("list")) {
                    Sorters.backends();
                    Sorters.explainAuto(SorterConfig.defaults());
                    continue;
                }
                int[] keys =
                        new Random(1).ints(step.equals("auto") ? 1_200_000 : 50).toArray();
                try (Sorter sorter = Sorters.open(step)) {
                    System.out.print(sorter.sort(Column.of(keys)).backend());
                }
            }
        }
    }
}
