package io.hrs.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@Timeout(120)
class StandardOutputTest {
    /** What the jar's manifest does. */
    private static final String OPENS = "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED";

    @TempDir
    Path folder;

    private Path keys;

    @BeforeEach
    void writeKeys() throws IOException {
        keys = Files.writeString(folder.resolve("keys.txt"), "2\n1\n");
    }

    /** The command, with Java and C code that prints before it exits. */
    static final class Noisy {
        public static void main(String[] arguments) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                System.out.println("from Java");
                if (!Boolean.getBoolean("javaOnly")) {
                    NativeLibrary.getProcess().getFunction("puts").invokeInt(new Object[] {"from C"});
                }
            }));
            Main.main(arguments);
        }

        private Noisy() {}
    }

    private Hrs inShell(String script, List<String> options, Object... arguments) throws Exception {
        ProcessBuilder process = Hrs.process(Noisy.class, options, arguments).directory(folder.toFile());
        process.command().addAll(0, List.of("bash", "-c", script, "bash"));
        return Hrs.finish(process);
    }

    @Test
    @Tag("slow")
    void neitherJavaNorCNorTheJvmPrintsIntoAPipe() throws Exception {
        Hrs sort = inShell("\"$@\"", List.of(OPENS, "-Xlog:gc+exit*"), "sort", keys);
        assertThat(sort.out).isEqualTo("1\n2\n");
        assertThat(sort.err).contains("from Java", "from C", "Heap");
    }

    @Test
    @Tag("slow")
    void aFileThatTheShellGoesOnWritingKeepsItsOrder() throws Exception {
        inShell("{ echo before; \"$@\"; echo after; } >out", List.of(OPENS), "sort -o /dev/fd/1", keys);
        assertThat(folder.resolve("out")).usingCharset(UTF_8).hasContent("before\n1\n2\nafter\n");
    }

    @Test
    void everyNameOfStandardOutputLeadsToIt() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("link.txt"), Path.of("/dev/stdout"));
        for (Object name : List.of("/dev/stdout", "/dev/./stdout", "/dev/fd/1", "/proc/self/fd/1", link)) {
            assertThat(Hrs.run("sort", keys, "-o", name).succeeds().out).isEqualTo("1\n2\n");
        }
        assertThat(Hrs.run("sort", keys, "-o", folder.resolve("1")).succeeds().out)
                .isEmpty();
    }

    /** The JVM then has one of its own files on descriptor 1. */
    @Test
    @Tag("slow")
    void aClosedStandardOutputIsLeftAlone() throws Exception {
        assertThat(inShell("\"$@\" >&-", List.of(OPENS), "sort", keys, "-o", keys).exitCode)
                .isZero();
        assertThat(keys).hasContent("1\n2\n");
    }

    @Test
    @Tag("slow")
    void whereNativeCodeCannotBeKeptOutAutoLoadsNone() throws Exception {
        Files.writeString(keys, "2\n1\n".repeat(600_000));
        Hrs sort = inShell("\"$@\"", List.of("-DjavaOnly=true", "-Xlog:class+load:file=classes"), "sort", keys);
        assertThat(sort.out.equals("1\n".repeat(600_000) + "2\n".repeat(600_000)))
                .isTrue();
        assertThat(Files.readAllLines(folder.resolve("classes")))
                .anyMatch(line -> line.contains("CpuBackend"))
                .noneMatch(line -> line.matches(".* (org\\.jocl|jcuda|com\\.sun\\.jna)\\..*"));
    }
}
