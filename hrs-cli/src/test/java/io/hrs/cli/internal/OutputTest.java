package io.hrs.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.SortException;
import io.hrs.cli.internal.io.Outputs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class OutputTest {
    @TempDir
    Path folder;

    private Path earlier;

    @BeforeEach
    void writeAnEarlierFile() throws IOException {
        earlier = Files.writeString(folder.resolve("earlier.txt"), "2\n1\n");
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }

    private void assertNothingChanged() throws IOException {
        assertThat(files()).containsExactly(earlier);
        assertThat(earlier).hasContent("2\n1\n");
    }

    @Test
    void aFailureLeavesTheEarlierFileAndNothingElse() throws IOException {
        Hrs.pipe("1\nx\n", "sort -o", earlier).failsWith("line 2");
        Hrs.pipe("1\n", "sort --backend none -o", earlier).failsWith("no backend named");
        Hrs.run("sort", earlier, "-o", earlier, "--values", earlier, "--values-out", folder.resolve("no/v.txt"))
                .failsWith("v.txt: cannot write: no such file or folder");
        Hrs.run("sort", earlier, "-o", earlier, "--values", earlier, "--values-out", folder.resolve("./earlier.txt"))
                .failsWith("both outputs");
        Hrs.run("sort", earlier, "-o", folder.resolve("sorted.npy")).failsWith("does not convert");
        Hrs.run("sort", earlier, "-o", folder).failsWith("is a folder");
        assertNothingChanged();
    }

    @Test
    void ifTheLastRenameFailsTheEarlierOnesAreUndone() throws IOException {
        Path last = folder.resolve("last");
        try (Outputs outputs = new Outputs(OutputStream.nullOutputStream())) {
            outputs.create(earlier.toString()).write(new byte[1]);
            outputs.create(folder.resolve("new").toString()).write(new byte[1]);
            outputs.create(last.toString()).write(new byte[1]);
            Files.createDirectory(last);

            assertThatThrownBy(outputs::commit)
                    .isInstanceOf(SortException.class)
                    .hasMessageContaining("last");
        }
        Files.delete(last);
        assertNothingChanged();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aFileSortedOntoItselfKeepsItsPermissionsAndItsLink() throws IOException {
        Files.setPosixFilePermissions(earlier, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(folder.resolve("link.txt"), earlier.getFileName());

        Hrs.run("sort", link, "-o", link).succeeds();

        assertThat(link).isSymbolicLink();
        assertThat(earlier).hasContent("1\n2\n");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(earlier)))
                .isEqualTo("rw-r-----");
        assertThat(files()).containsExactlyInAnyOrder(earlier, link);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aNewFileGetsThePermissionsOfAnyOther() throws IOException {
        Path fresh = folder.resolve("fresh.txt");
        Hrs.run("sort", earlier, "-o", fresh).succeeds();
        assertThat(Files.getPosixFilePermissions(fresh)).isEqualTo(Files.getPosixFilePermissions(earlier));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    @Tag("slow")
    void aSignalLeavesNoTemporaryFile() throws IOException, InterruptedException {
        Process process = Hrs.process("64m", "sort -o", earlier).start();
        try {
            while (files().size() == 1 && process.isAlive()) {
                Thread.sleep(10);
            }
            // SIGTERM takes the same path as SIGINT, which background jobs ignore. The handle leaves the pipe open.
            process.toHandle().destroy();
            assertThat(process.waitFor()).isEqualTo(128 + 15);
        } finally {
            process.destroyForcibly();
        }
        assertNothingChanged();
    }
}
