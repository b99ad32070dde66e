package io.hrs.cli.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.cli.internal.text.Content;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files whose names do not tell their format. */
class TextOrRawTest {
    @TempDir
    Path folder;

    private Path file(String name, byte[] bytes) throws IOException {
        return Files.write(folder.resolve(name), bytes);
    }

    private Path file(String name, String text) throws IOException {
        return file(name, text.getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ids.dat", "ids.tsv", "ids"})
    void textIsSortedAndCheckedAsTextWhateverItsNameOrType(String name) throws IOException {
        Path ids = file(name, "300\n10\n2000\n7\n5\n");
        assertThat(Hrs.run("sort", ids).succeeds().out).isEqualTo("5\n7\n10\n300\n2000\n");
        assertThat(Hrs.run("check --type i64", ids).out).contains("count: 5", "first at line 2 ");
        assertThat(Hrs.run("sort --type i64 --format raw -o -", ids).succeeds().out)
                .isEqualTo("000\n7\n5\n300\n10\n2");

        Hrs.run("sort --type i64", ids, "-o", ids).succeeds();
        assertThat(Files.readString(ids)).isEqualTo("5\n7\n10\n300\n2000\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyEncodingIsRecognisedWithOrWithoutItsMark(String encoding) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            Path ids = file("ids", (mark + "H\u00f6he\r\n4\r\n3\r\n2\r\n1\r\n").getBytes(Charset.forName(encoding)));
            assertThat(Hrs.run("sort --type i32", ids).succeeds().out).isEqualTo("H\u00f6he\n1\n2\n3\n4\n");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void wideTextWithoutItsMarkMayStartInAnotherScript(String encoding) throws IOException {
        for (String header : List.of("\u5e74\u9f62\n", "\u0426\u0435\u043d\u0430\n")) {
            Path ids = file("ids", (header + "789\n456\n123\n0\n").getBytes(Charset.forName(encoding)));
            assertThat(Hrs.run("sort --type i32", ids).succeeds().out).isEqualTo(header + "0\n123\n456\n789\n");
        }
    }

    @Test
    void aFewIntegersThatSpellWideTextAreNotOverwritten() throws IOException {
        byte[] bytes = Npy.data("<i4", 655409, 655408);
        Path keys = file("keys", bytes);

        Hrs.run("sort --type i32", keys, "-o", keys).failsWith("--format raw");
        assertThat(keys).hasBinaryContent(bytes);
    }

    @Test
    void smallIntegersThatSpellUtf32StayRawValues() throws IOException {
        Path values = file("values.bin", Npy.data("<i4", 50, 10, 50, 10, 50, 10, 50, 10));

        Hrs.pipe("8\n7\n6\n5\n4\n3\n2\n1\n", "sort --values", values, "--values-out", values)
                .succeeds();
        assertThat(values).hasBinaryContent(Npy.data("<i4", 10, 50, 10, 50, 10, 50, 10, 50));
    }

    @Test
    void anArrayIsRecognisedByItsMagicNumber() throws IOException {
        Path sorted = folder.resolve("sorted.npy");

        Hrs.run("sort", file("array", Npy.vector("<i4", 2, 1)), "-o", sorted).succeeds();
        assertThat(sorted).hasBinaryContent(Npy.vector("<i4", 1, 2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2\n1\n", "2\r1", "value\n50", "H\u00f6he\n2\n1", "\"2\"\n\n\"1\""})
    void theShortestTextsAreRecognised(String text) throws IOException {
        byte[] bytes = text.getBytes(ISO_8859_1);
        assertThat(Hrs.run("sort --type i32", file("ids", bytes)).succeeds().bytes)
                .isEqualTo(Hrs.pipe(bytes, "sort").bytes);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "c,d\n1,2\n",
                "name\tage\nJ\u00f6rg\t31\nann\t400",
                "\u0096\u00bc\u0091O,age\n\u0093c\u0092\u0086,31\n\u008eR\u0096{,4\n",
                "name,age\nann\0,31\nbob,40\ncarla,57\ndee,22\n",
                "pear\nfig\napple\n\n",
                "1000\n2000\n3000\n4000\n500\n\0\n1\n",
                "87654321",
                "[30, 10, 20]"
            })
    void textThatCannotBeSortedIsNotShuffledEither(String text) throws IOException {
        byte[] bytes = text.getBytes(ISO_8859_1);
        assertThat(bytes.length % Integer.BYTES).isZero();
        Path table = file("table.dat", bytes);
        Hrs.run("sort --type i32", table, "-o", table).failsWith("--format raw");
        assertThat(table).hasBinaryContent(bytes);
    }

    /** In turn: UTF-32 text, printable floats, floats with line ends, and the marks of UTF-32 and UTF-16. */
    @Test
    void rawKeysThatLookLikeTextStayRaw() throws IOException {
        for (long[] keys : List.of(
                new long[] {50, 10, 49, 10},
                LongStream.range(0, 1000).map(i -> i % 2 == 0 ? 50 : 10).toArray(),
                new long[] {99, 10, 35, 42, 57, 63, 71, 88, 90, 100, 33, 10, 64, 77, 81, 48, 10},
                new long[] {Float.floatToIntBits(0.9f), Float.floatToIntBits(0.7f)},
                LongStream.range(0, 100)
                        .map(i -> Float.floatToIntBits(i % 2 == 0 ? 0.02f : 0.7f))
                        .toArray(),
                new long[] {0xFEFF, 3, 2},
                new long[] {-257, 50, 10},
                new long[] {0x34333231},
                new long[0])) {
            Path raw = file("keys", Npy.data("<i4", keys));
            Hrs.run("sort --type i32", raw, "-o", raw).succeeds();
            assertThat(raw)
                    .hasBinaryContent(
                            Npy.data("<i4", Arrays.stream(keys).sorted().toArray()));
        }
    }

    @Test
    void shortFilesOfEverydayNumbersAreNotText() {
        SplittableRandom random = new SplittableRandom(1);
        assertNotText("<i4", random::nextInt);
        assertNotText("<i4", () -> random.nextInt(128));
        assertNotText("<i8", () -> random.nextInt(100_000));
        assertNotText("<f4", () -> Float.floatToIntBits(random.nextInt(10_000) / 100f));
        assertNotText("<f8", () -> Double.doubleToLongBits(random.nextInt(10_000) / 100.0));
        assertNotText("<f4", () -> Float.floatToIntBits(random.nextInt(200) / 20f));
        assertNotText("<f8", () -> Double.doubleToLongBits(random.nextInt(50) / 10.0));
    }

    private static void assertNotText(String dtype, LongSupplier keys) {
        for (int trial = 0; trial < 5000; trial++) {
            byte[] raw = Npy.data(
                    dtype, LongStream.generate(keys).limit(2 + trial % 10).toArray());
            Content content = new Content(raw);
            assertThat(content.isText() || content.isOneLineOfNumbers())
                    .as(() -> Arrays.toString(raw))
                    .isFalse();
        }
    }

    @Test
    void textValuesAreMovedAsLines() throws IOException {
        // Eight bytes would pass for two values of four.
        Path values = file("ids.dat", "1\n23456\n");
        Hrs.pipe("2\n1\n", "sort --values", values, "--values-out", values).succeeds();
        assertThat(Files.readString(values)).isEqualTo("23456\n1\n");

        Hrs.pipe("2\n1\n", "sort --values-format raw --values", values, "--values-out", values)
                .succeeds();
        assertThat(Files.readString(values)).isEqualTo("6\n1\n2345");

        Hrs.pipe("2\n1\n", "sort --values", file("names", "Bartholomew\nAnn\n"), "--values-out", values)
                .failsWith("line 2", "--values-format raw");
        Hrs.pipe("2\n1\n", "sort --values", file("array", Npy.vector("<i4", 1, 2)), "--values-out", values)
                .failsWith("--values-format npy");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"0110", "MFFM", "(\n2", "2\nd2dd\n2d\ndd\n\nd22d\n", "The quick brown fox\njumps over a dog\n"})
    void bytesThatHappenToBePrintableStayRawValues(String bytes) throws IOException {
        Path values = file("values.bin", bytes);
        String keys =
                TextSortTest.lines(LongStream.range(0, bytes.length()).boxed().toList());
        Hrs.pipe(keys, "sort -r --values", values, "--values-out", values).succeeds();
        assertThat(Files.readString(values))
                .isEqualTo(new StringBuilder(bytes).reverse().toString());
    }

    @Test
    void anEmptyPartGoesWithEitherFormat() throws IOException {
        Path empty = file("part-0", "");
        Hrs.run("check --type i32", empty, file("part-1", "1\n2\n"), empty).succeeds();
        Hrs.run("check --type i32", empty, file("part-2", Npy.data("<i4", 1, 2)), empty)
                .succeeds();
        Hrs.run("check --type i32", folder.resolve("part-1"), folder.resolve("part-2"))
                .failsWith("them separately");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1g", "1m"})
    @DisabledOnOs(OS.WINDOWS)
    @Timeout(60)
    @Tag("slow")
    void aNamedPipeLosesNothingToBeingLookedAt(String memory) throws Exception {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        long[] keys = new SplittableRandom(2).longs(150_000).toArray();
        long[] sorted = Arrays.stream(keys).sorted().toArray();
        for (boolean isText : new boolean[] {true, false}) {
            CompletableFuture<Hrs> sort =
                    CompletableFuture.supplyAsync(() -> Hrs.run("sort --type i64 -o - --memory", memory, pipe));
            Files.write(pipe, spell(keys, isText));
            assertThat(Arrays.mismatch(sort.get().succeeds().bytes, spell(sorted, isText)))
                    .isEqualTo(-1);
        }
    }

    private static byte[] spell(long[] keys, boolean asText) {
        return asText
                ? TextSortTest.lines(Arrays.stream(keys).boxed().toList()).getBytes(UTF_8)
                : Npy.data("<i8", keys);
    }
}
