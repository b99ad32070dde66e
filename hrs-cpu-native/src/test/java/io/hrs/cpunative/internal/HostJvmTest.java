package io.hrs.cpunative.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The library is a good guest: it loads where it can, gives way in silence where it cannot, and leaves the JVM be. */
@Tag("slow")
@Timeout(120)
class HostJvmTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path folder;

    @BeforeEach
    void requireKernels() {
        KernelContract.kernels("on");
    }

    /** Returns the lines of both standard streams. */
    private static List<String> run(List<String> command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().keySet().removeAll(List.of("HRS_CPU_NATIVE", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.onExit().join().exitValue()).as(output).isZero();
        return output.lines().toList();
    }

    private List<String> java(String program, String... options) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin/java").toString(), "-Djava.io.tmpdir=" + folder));
        command.addAll(List.of(options));
        command.addAll(List.of("-cp", CLASS_PATH, HostJvm.class.getName(), program));
        return run(command);
    }

    private List<String> javaWithAccess(String program, String... options) throws IOException {
        List<String> all = new ArrayList<>(List.of(options));
        all.add("--enable-native-access=ALL-UNNAMED");
        return java(program, all.toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -Xcheck:jni              | native kernels (AVX
            -Dhrs.cpu.native=avx2    | native kernels (AVX2)
            -Dhrs.cpu.native=off     | Java (-Dhrs.cpu.native or HRS_CPU_NATIVE is off)
            -Dhrs.cpu.native=yes     | is "yes", not on, avx2 or off)
            -Dos.arch=riscv64        | Java (there are no kernels for Linux on riscv64)
            -Djava.io.tmpdir=/proc   | Java (the kernels cannot be loaded from /proc: java.
            """)
    void itSortsAndSaysWhatRunsAndWhy(String option, String description) throws IOException {
        assertThat(javaWithAccess("sort", option)).singleElement().asString().contains(description);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void withNativeAccessDeniedJavaRunsInSilence() throws IOException {
        assumeTrue(Runtime.version().feature() >= 24, "native access can be denied from JDK 24 on");
        assertThat(java("sort", "--illegal-native-access=deny"))
                .singleElement()
                .asString()
                .contains("Java (native access is denied");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aThreadThatAllocatesBesideASortFindsMemory() throws IOException {
        assertThat(javaWithAccess("allocate", "-Xmx64m", "-XX:+UseG1GC"))
                .hasSize(2)
                .endsWith("allocated")
                .first()
                .asString()
                .contains("native kernels");
    }

    @Test
    void overflowingTheStackAtEachDepthLosesNothing() throws IOException {
        assertThat(javaWithAccess(
                        "overflow",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:CompileCommand=quiet",
                        "-XX:CompileCommand=exclude,io.hrs.*::*"))
                .hasSize(2)
                .endsWith("whole");
    }

    @Test
    void severalClassLoadersEachLoadIt() throws Exception {
        List<URL> urls = new ArrayList<>();
        for (String entry : CLASS_PATH.split(File.pathSeparator, -1)) {
            urls.add(Path.of(entry).toUri().toURL());
        }
        for (int i = 0; i < 2; i++) {
            try (URLClassLoader loader =
                    new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
                Supplier<?> program = (Supplier<?>) loader.loadClass(HostJvm.class.getName())
                        .getConstructor()
                        .newInstance();
                assertThat(program.get()).asString().contains("native kernels");
            }
        }
    }

    @Test
    void itNeedsOnlyTheCLibrary() throws IOException {
        try (InputStream library = Library.class.getResourceAsStream("libhrs-linux-x86_64.so")) {
            Files.copy(library, folder.resolve("library"));
        }
        assertThat(run(List.of("readelf", "--dynamic", folder.resolve("library").toString())))
                .filteredOn(line -> line.contains("(NEEDED)"))
                .singleElement()
                .asString()
                .contains("[libc.");
    }
}
