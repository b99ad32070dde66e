package io.hrs.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the {@code hrs} script in a project of its own, with scripts in place of Java and Maven. */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class LauncherTest {
    @TempDir
    Path folder;

    private Path project;
    private Path jdk;
    private Path link;
    private final Map<String, String> environment = new HashMap<>();

    private record Result(int exitCode, String out, String err) {}

    @BeforeEach
    void createProject() throws IOException {
        project = Files.createDirectories(folder.toRealPath().resolve("my project"));
        Files.createDirectories(project.resolve("hrs-cli/src/main"));
        Files.copy(Path.of("../hrs"), project.resolve("hrs"), COPY_ATTRIBUTES);
        Files.copy(
                Path.of("../scripts/lib/build.sh"),
                Files.createDirectories(project.resolve("scripts/lib")).resolve("build.sh"));
        Files.copy(Path.of("../scripts/lib/kernels.sh"), project.resolve("scripts/lib/kernels.sh"));
        link = Files.createSymbolicLink(folder.resolve("link"), Path.of("my project/hrs"));
        jdk = folder.resolve("my jdk");
        tool("java", "case $1 in --list-modules) echo jdk.compiler ;; *) printf '%s\\n' \"$@\"; cat ;; esac");
        tool("mvn", "echo chatter; cat; touch hrs-cli/target/hrs.jar");
        Files.writeString(jdk.resolve("release"), "JAVA_VERSION=\"17.0.1\"\n");
    }

    private void tool(String name, String script) throws IOException {
        Path tool = Files.createDirectories(jdk.resolve("bin")).resolve(name);
        Files.writeString(tool, "#!/bin/sh\n" + script + "\n");
        Files.setPosixFilePermissions(tool, PosixFilePermissions.fromString("rwx------"));
    }

    private Result launch() throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(link.toString(), "two words").directory(jdk.toFile());
        builder.environment().keySet().removeIf(name -> name.matches(".*JAVA.*_OPTIONS"));
        builder.environment().putAll(environment);
        builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
        builder.environment().put("JAVA_HOME", jdk.toString());
        builder.environment().merge("PATH", jdk.resolve("bin").toString(), (path, tools) -> tools + ":" + path);
        Process process = builder.redirectInput(
                        Files.writeString(folder.resolve("in"), "piped\n").toFile())
                .start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Result(process.waitFor(), out, err);
    }

    @Test
    void itBuildsOnceAndAgainOnlyWhenTheJarsSourcesChange() throws Exception {
        Result first = launch();
        assertThat(first.err).contains("building");
        assertThat(first.out.lines().toList())
                .doesNotContain("chatter")
                .endsWith("-jar", project + "/hrs-cli/target/hrs.jar", "two words", "piped");

        for (String source : List.of("hrs-spark/src/main/A.java", "hrs-cli/src/main/A.java")) {
            assertThat(launch().err).isEmpty();
            Path file = project.resolve(source);
            Files.createDirectories(file.getParent());
            Files.setLastModifiedTime(
                    Files.createFile(file), FileTime.from(Instant.now().plusSeconds(60)));
        }
        assertThat(launch().err).contains("building");
    }

    @Test
    void withoutACompilerItBuildsAndSaysWhatItLeavesOut() throws Exception {
        environment.put("CXX", "no-such-compiler");
        Result result = launch();
        assertThat(result.exitCode).isZero();
        assertThat(result.err).contains("leaving out the native kernels");
    }

    @Test
    void theJarOfAFailedBuildIsNeverRun() throws Exception {
        tool("mvn", "touch hrs-cli/target/hrs.jar; echo broken; exit 1");
        for (int attempt = 0; attempt < 2; attempt++) {
            Result result = launch();
            assertThat(result.exitCode).isEqualTo(2);
            assertThat(result.out).isEmpty();
            assertThat(result.err).contains("broken", "the build failed");
        }
    }

    /** This JVM stands in for the launcher's, and fails or reports its memory as any would. */
    private void useRealJavaForTheTrial(String options) throws IOException {
        environment.put("JDK_JAVA_OPTIONS", "-Xshare:auto");
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        tool(
                "java",
                "case $* in --list-modules) echo jdk.compiler ;; *--dry-run*) exec '" + java + "' " + options
                        + " \"$1\" -XX:+PrintCommandLineFlags -version ;; *) printf '%s\\n' \"$@\" ;; esac");
    }

    @ParameterizedTest
    @CsvSource({"-Xmx1k,Too small maximum heap", "-Xnonsense,Unrecognized option: -Xnonsense"})
    void aJvmThatCannotStartGivesOneLineAndExitCode2(String option, String cause) throws Exception {
        launch();
        useRealJavaForTheTrial(option);
        Result result = launch();
        assertThat(result.exitCode).isEqualTo(2);
        assertThat(result.out).isEmpty();
        assertThat(result.err).hasLineCount(1).startsWith("hrs: Java cannot start: " + cause);
    }

    @ParameterizedTest
    @CsvSource({"128m,30,16m", "384m,50,32m", "512m,62,40m", "16g,75,1032m"})
    void aSmallMemoryLeavesTheHeapASmallerShare(String memory, int share, String direct) throws Exception {
        useRealJavaForTheTrial("-XX:MaxRAM=" + memory);
        List<String> words = launch().out.lines().toList();
        assertThat(words).contains("-XX:MaxDirectMemorySize=" + direct);
        assertThat(words)
                .filteredOn(word -> word.startsWith("-XX:MaxRAMPercentage="))
                .endsWith("-XX:MaxRAMPercentage=" + share);
    }

    @Test
    void theJvmTakesTheLaunchersPlaceAndSoItsSignalsAndExitCode() throws Exception {
        tool("java", "case $* in --list-modules) echo jdk.compiler ;; *--dry-run*) ;; *) echo $PPID; exit 1 ;; esac");
        Result result = launch();
        assertThat(result.out).isEqualTo(ProcessHandle.current().pid() + "\n");
        assertThat(result.exitCode).isEqualTo(1);
    }

    /** Returns the file in which a stand-in JVM, whose dump runs the given command on $file, notes each of its starts. */
    private Path countStarts(String dump) throws IOException {
        Path starts = folder.resolve("starts");
        tool(
                "java",
                "echo start >>'" + starts + "'; for word; do case $word in --list-modules) echo jdk.compiler ;;"
                        + " -XX:DumpLoadedClassList=*) : >\"${word#*=}\" ;; -XX:SharedArchiveFile=*) file=${word#*=} ;; esac; done;"
                        + " case $* in *-Xshare:dump*) " + dump + " ;; *) printf '%s\\n' \"$@\" ;; esac");
        return starts;
    }

    @Test
    void anArchiveIsMadeOnceAndAgainForAnotherJarEvenAnOlderOne() throws Exception {
        Path starts = countStarts("echo classes >\"$file\"");
        assertThat(launch().out).contains("-XX:SharedArchiveFile=" + folder.resolve("cache/hrs"));
        Files.delete(starts);
        assertThat(launch().out).contains("-XX:SharedArchiveFile=");
        assertThat(Files.readAllLines(starts)).hasSize(1);

        Path installed =
                Files.createDirectories(folder.resolve("installed/bin")).resolve("hrs");
        link = Files.copy(project.resolve("hrs"), installed, COPY_ATTRIBUTES);
        assertThat(launch().err).contains("lib/hrs.jar is missing");
        Path jar = Files.createFile(
                Files.createDirectories(folder.resolve("installed/lib")).resolve("hrs.jar"));
        launch();
        Files.setLastModifiedTime(jar, FileTime.fromMillis(1_000_000));
        Files.delete(starts);
        assertThat(launch().out).contains(jar.toRealPath().toString());
        assertThat(Files.readAllLines(starts)).hasSizeGreaterThan(1);
    }

    @Test
    void anArchiveThatCannotBeMadeIsNotTriedAgain() throws Exception {
        Path starts = countStarts("echo half >\"$file\"; echo broken >&2; exit 1");
        Result first = launch();
        assertThat(first.out).contains("two words").doesNotContain("SharedArchiveFile");
        assertThat(first.err).doesNotContain("broken");
        Files.delete(starts);
        assertThat(launch().out).contains("two words").doesNotContain("SharedArchiveFile");
        assertThat(Files.readAllLines(starts)).hasSize(1);
    }

    @Test
    void aCacheThatCannotBeWrittenOnlyCostsTime() throws Exception {
        launch();
        Files.move(folder.resolve("cache"), folder.resolve("moved"));
        Files.createFile(folder.resolve("cache"));
        Result result = launch();
        assertThat(result.err).isEmpty();
        assertThat(result.out.lines().toList()).endsWith("two words", "piped");
    }

    @Test
    void anOldOrMissingJdkIsNamed() throws Exception {
        Files.writeString(jdk.resolve("release"), "JAVA_VERSION=\"1.8.0_402\"\n");
        assertThat(launch().err).contains("older than Java 17");
        Files.delete(jdk.resolve("bin/java"));
        assertThat(launch().err).contains("JAVA_HOME", "JDK 17");
    }
}
