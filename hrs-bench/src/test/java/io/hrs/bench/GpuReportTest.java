package io.hrs.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The report of {@code scripts/test-gpu}, with mocks for the tools that it runs. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class GpuReportTest {
    @TempDir
    Path home;

    private Path project;

    @BeforeEach
    void checkOut() throws IOException {
        project = home.resolve("my hrs+");
        Files.createDirectories(project.resolve("scripts"));
        Files.copy(Path.of("../scripts/test-gpu"), project.resolve("scripts/test-gpu"));
        Files.createFile(
                Files.createDirectories(project.resolve("hrs-bench/target")).resolve("classpath"));
        Files.createDirectory(home.resolve("bin"));
        mock("mvn", "echo '[INFO] Tests run: 9'");
        mock("nvcc", "true");
        mock("nvidia-smi", "echo 'Mock 9000, 999.1'");
        mock("java", "case $* in *DeviceReport*) echo 'Device: Mock 9000';; *) echo $*;; esac");
    }

    private void mock(String tool, String script) throws IOException {
        Path file = Files.writeString(home.resolve("bin").resolve(tool), "#!/bin/bash\n" + script + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    private String report(int exitCode) throws IOException, InterruptedException {
        ProcessBuilder script = new ProcessBuilder("bash", project + "/scripts/test-gpu")
                .redirectErrorStream(true)
                .redirectOutput(home.resolve("output").toFile());
        script.environment().merge("PATH", home + "/bin:", (path, mocks) -> mocks + path);
        script.environment().put("JAVA_HOME", home.toString());
        script.environment().put("HOME", home.toString());
        script.environment().put("USER", "someone");
        assertThat(script.start().waitFor())
                .as(Files.readString(home.resolve("output")))
                .isEqualTo(exitCode);
        return Files.readString(project.resolve("target/gpu-report.md"));
    }

    @Test
    void itNamesTheDeviceAndHasEverySection() throws Exception {
        assertThat(report(0))
                .startsWith("# HRS GPU report\n\nDevice: Mock 9000\n")
                .contains("| Contract | passed |", "Tests run: 9", "EndToEnd 0", "AutoReport", "target/cub_sort")
                .doesNotContain("FAILED", "skipped", "no GPU");
    }

    @Test
    void itGoesOnAfterAFailureAndKeepsTheCauseButNoPersonalData() throws Exception {
        mock("nvcc", "echo 'no such architecture'; exit 3");
        mock("mvn", """
                [[ $* == *Contract* ]] || exit 0
                echo "[ERROR] wrong order, see $PWD/log and $HOME/.m2"
                echo "[ERROR] by $USER at $(uname -n), from https://name:secret@mirror.example/x"
                echo "Picked up JAVA_TOOL_OPTIONS: -Dpassword=secret"
                exit 1""");
        assertThat(report(1))
                .contains(
                        "| Contract | FAILED with exit code 1 |",
                        "wrong order, see .../log and .../.m2",
                        "by NAME at NAME, from URL",
                        "| Building CUB | FAILED with exit code 3 |",
                        "| In device memory | passed |")
                .doesNotContain("secret", home.toString(), "target/cub_sort");
    }

    @Test
    void withoutAGpuItSaysWhy() throws Exception {
        mock("java", "echo 'No device: no NVIDIA driver was found'; exit 1");
        assertThat(report(2))
                .contains("Device: none", "no NVIDIA driver was found")
                .doesNotContain("Contract");
    }
}
