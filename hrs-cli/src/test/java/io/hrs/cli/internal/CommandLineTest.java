package io.hrs.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.testkit.Distribution;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"", "sort", "check", "generate", "demo", "bench", "backends"})
    void everyCommandHasHelpWithExamples(String command) {
        assertThat(Hrs.run(command, "--help").succeeds().out).containsPattern("Examples:\\R(.*\\R)*  hrs " + command);
    }

    @ParameterizedTest
    @CsvSource({
        "'', name a command",
        "srot, srot",
        "sort --fast, hrs sort --help",
        "sort absent.npy -o -, absent.npy: cannot read: no such file",
        "sort --format npy, -o",
        "sort --type i128, 'i32, u32'",
        "sort --memory lots, 512m",
        "sort --threads 0, at least 1",
        "sort --backend none, reference",
        "sort --values v, --values-out",
        "sort --values v --values-out w --argsort, --argsort",
        "sort --values - --values-out w, standard input",
        "sort --values v --values-out -, standard output",
        "generate - --type i32, --count",
        "generate - --type i32 --count -1, negative",
        "generate - --type i32 --count 1 --distribution odd, nearly-sorted"
    })
    void misuseGetsOneLine(String arguments, String message) {
        Hrs.run(arguments).failsWith(message);
    }

    @Test
    void backendsAreListed() {
        assertThat(Hrs.run("backends").out)
                .containsPattern("(?m)^reference +available +\\S")
                .containsPattern("(?m)^cpu +available +\\S")
                .containsPattern("(?m)^auto +available +would sort 2\\^28 random ints on \\w+: \\S");
    }

    @Test
    void statsGoToStandardErrorAndNameTheBackend() {
        Hrs sort = Hrs.pipe("2\n1\n", "sort --stats --backend reference");
        assertThat(sort.out).isEqualTo("1\n2\n");
        assertThat(sort.err).contains("keys: 2", "backend: reference", "sort seconds: ");
    }

    @Test
    void theBenchmarkHasARowForEachBackendAndKindOfKey() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Console console = new Console(InputStream.nullInputStream(), out, out);
        assertThat(new BenchCommand(console, 5000, List.of("cuda", "opencl", "hetero")).call())
                .isZero();
        assertThat(out.toString(UTF_8))
                .containsPattern("zipf long +cpu .*x\\Rzipf long +reference ")
                .contains("Verified");
    }

    @Test
    void theDemoVerifiesEachType() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        assertThat(new DemoCommand(new Console(InputStream.nullInputStream(), out, out), 20_000).call())
                .isZero();
        assertThat(out.toString(UTF_8)).contains("uniform int", "uniform long", "gaussian double", "Verified");
    }

    @ParameterizedTest
    @EnumSource(Distribution.class)
    void generateWritesTheTestkitsKeys(Distribution distribution) {
        Path file = folder.resolve("keys.npy");
        String name = distribution.name().toLowerCase(Locale.ROOT).replace('_', '-');

        Hrs.run("generate --type i64 --count 33000 --seed 9 --distribution", name, file)
                .succeeds();

        long[] expected = new long[33_000];
        distribution.fill(Column.of(expected), 9);
        assertThat(file).hasBinaryContent(Npy.vector("<i8", expected));
    }

    @ParameterizedTest
    @EnumSource(KeyType.class)
    void generatedSortedKeysAreSortedInEveryFormat(KeyType type) {
        for (String name : new String[] {"keys.npy", "keys.bin", "keys.txt"}) {
            Path file = folder.resolve(name);
            Hrs.run("generate --count 500 --distribution sorted --type", type, file)
                    .succeeds();
            assertThat(Hrs.run("check --type", type, file).succeeds().out).contains("count: 500");
        }
    }

    @Test
    void severalFilesAreOneSequence() throws IOException {
        Path low = Files.write(folder.resolve("low.npy"), Npy.vector("<i4", 1, 2));
        Path high = Files.write(folder.resolve("high.npy"), Npy.vector(">i4", 2, 3));
        Path lowText = Files.writeString(folder.resolve("low.txt"), "id\n1\n2.000000000000000000001\n");
        Path highText = Files.writeString(folder.resolve("high.txt"), "id\n2\n3\n");

        assertThat(Hrs.run("check", low, high).succeeds().out)
                .isEqualTo(Hrs.pipe(Npy.data("<i4", 1, 2, 2, 3), "check --format raw --type i32").out);
        assertThat(Hrs.run("check", high, low).out).contains("first at element 0 of " + low);
        assertThat(Hrs.run("check", lowText, highText).out).contains("first at line 2 of " + highText);
        Hrs.run("check", low, highText).failsWith("them separately");
        Hrs.run("check", low, Files.write(high, Npy.vector("<i8", 3))).failsWith("holds int64");
    }

    @Test
    void theChecksumNoticesAChangedNumber() {
        assertThat(Hrs.pipe("1\n2\n", "check").checksum())
                .isEqualTo(Hrs.pipe("id\r\n\"2\"\r\n 1", "check").checksum())
                .isNotEqualTo(Hrs.pipe("1\n3\n", "check").checksum());
    }

    @Test
    void everySortOfTheRehearsalSucceeds(@TempDir Path files) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Rehearsal.run(new Console(InputStream.nullInputStream(), out, err), files);
        assertThat(err.toString(UTF_8)).isEmpty();
        assertThat(out.toString(UTF_8).lines().toList()).startsWith("2.5", "1").endsWith("sorted");
    }
}
