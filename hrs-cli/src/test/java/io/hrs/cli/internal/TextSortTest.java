package io.hrs.cli.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextSortTest {
    private static String sort(String text) {
        return Hrs.pipe(text, "sort").succeeds().out;
    }

    static String lines(List<?> items) {
        return items.stream().map(item -> item + "\n").collect(Collectors.joining());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-Infinity -1e400 \u22127 -.5 -0 0 1e-400 +5 007 8. 1E3 1e+400 inf -nan",
                "-9223372036854775808 -1 0 9007199254740992 9007199254740993 9223372036854775807",
                "-9223372036854775809 -9223372036854775808 9223372036854775808 18446744073709551615",
                "0.1 0.10000000000000000000000000000000000001 9007199254740992.5 9007199254740993",
                "-1 -0 0 +1 02"
            })
    void numbersKeepTheirExactOrderAndTheirSpelling(String ascending) {
        List<String> numbers = Arrays.asList(ascending.split(" ", -1));
        String reversed = Hrs.pipe(lines(numbers), "sort -r").succeeds().out;

        assertThat(sort(reversed)).isEqualTo(lines(numbers));
        assertThat(reversed).startsWith(numbers.get(numbers.size() - 1) + "\n");
        Hrs.pipe(lines(numbers), "check").succeeds();
        assertThat(Hrs.pipe(reversed, "check").out).contains("first at line 2 ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyUnicodeEncodingIsReadWithOrWithoutItsMark(String encoding) {
        String text = "H\u00f6he \ud83d\ude00\r\n" + "20\r\n".repeat(40_000) + "3";
        for (String mark : List.of("", "\uFEFF")) {
            assertThat(Hrs.pipe((mark + text).getBytes(Charset.forName(encoding)), "sort")
                            .succeeds()
                            .out)
                    .isEqualTo("H\u00f6he \ud83d\ude00\n3\n" + "20\n".repeat(40_000));
        }
    }

    @Test
    void damagedUtf16IsRefused() {
        byte[] text = "\uFEFF12\n34".getBytes(UTF_16LE);
        Hrs.pipe(Arrays.copyOf(text, text.length - 1), "sort").failsWith("UTF-16LE", "cut short");
    }

    @Test
    void aHeaderInALegacyCodePageKeepsItsBytes() {
        assertThat(Hrs.pipe("H\u00f6he\n2\n1\n".getBytes(ISO_8859_1), "sort").bytes)
                .isEqualTo("H\u00f6he\n1\n2\n".getBytes(ISO_8859_1));
    }

    @Test
    void paddingQuotesAndBlankLinesGo() {
        assertThat(sort("\n Report 2024\n\n\"value\"\n  3\t\r\n\n\"2\"\r' 1.5 '\n \n\u00A04\u00A0\n\uFEFF0"))
                .isEqualTo(" Report 2024\n\"value\"\n0\n1.5\n2\n3\n4\n");
    }

    @Test
    void emptyColumnsOnTheRightGo() {
        assertThat(sort("value,\n2,\n\"1\";;\n")).isEqualTo("value,\n1\n2\n");
    }

    @Test
    void aLineThatMayBeDataIsAHeaderOnlyAboveAPlainOne() {
        assertThat(sort("2024 sales\n\"\"\nvalue\n2\n1\n")).isEqualTo("2024 sales\nvalue\n1\n2\n");
        assertThat(sort("Sales 2024\n# run 7\nco2\n2\n1\n")).isEqualTo("Sales 2024\n# run 7\nco2\n1\n2\n");
        Hrs.pipe("value\nabout 12\n1\n", "sort").failsWith("line 2 ", "start it with #");
        Hrs.pipe("12 kg\n1\n", "sort").failsWith("line 1 ", "start it with #");
    }

    @Test
    void inputWithoutNumbersIsEmptyOrALoneHeader() {
        assertThat(sort("")).isEmpty();
        assertThat(sort("value\n")).isEqualTo("value\n");
        Hrs.pipe("name,age\nann,3\nbob,4\n", "sort").failsWith("is a table", "-k name");
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            value = {
                "1,234 => tr -d ,",
                "1.234,5 => decimal comma",
                "1 234 => ambiguous",
                "1;2 => with -k",
                "1\t2 => with -k",
                "1,a => with -k",
                "1.5 2 => awk",
                "NA => missing value",
                "\"\" => missing value",
                "$5 => not a number",
                "0x1F => not a number",
                "1e => not a number",
                "2024-01-01 => not a number",
                "1e10000 => limit of 9999"
            })
    void whatIsNotOneNumberIsRefusedWithItsLineAndIsNeverAHeader(String line, String advice) {
        Hrs.pipe(line + "\n5\n", "sort").failsWith("line 1 ", advice);
        Hrs.pipe("value\r\n\r\n5\r\n" + line, "sort").failsWith("line 4 ", advice);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\n", "\n\n"})
    void linesAreCountedAcrossBlocksWhereverALineEndIsSplit(String shift) {
        String text = shift + "1\r\n".repeat(100_000);
        int next = shift.length() + 100_001;
        Hrs.pipe(text + "x\r\n1,2", "sort").failsWith("line " + next + " ");
        assertThat(Hrs.pipe(text + "0", "check").out).contains("first at line " + next + " ");
    }

    @ParameterizedTest
    @CsvSource({"7,longer than 2000 bytes", "' ',longer than 2000 bytes", "word|,at most 100 lines"})
    @Timeout(20)
    void endlessInputIsRefused(String unit, String message) {
        InputStream endless = new InputStream() {
            private long position;

            @Override
            public int read() {
                char next = unit.charAt((int) (position++ % unit.length()));
                return next == '|' ? '\n' : next;
            }

            @Override
            public int read(byte[] target, int offset, int length) {
                for (int i = 0; i < length; i++) {
                    target[offset + i] = (byte) read();
                }
                return length;
            }
        };
        Hrs.pipe(endless, "sort --memory 1m").failsWith(message);
    }

    @Test
    void theLineLimitIsExact() {
        assertThat(sort("9".repeat(2000) + "\n1\n")).isEqualTo("1\n" + "9".repeat(2000) + "\n");
        Hrs.pipe("1\n" + "9".repeat(2001), "sort").failsWith("line 2 is longer");
    }

    @ParameterizedTest
    @CsvSource({"7,1", "7,3", "+7,3", "7.5,3"})
    void blocksOfPlainIntegersJoinABlockOfAnyOtherKind(String odd, int threads) {
        SplittableRandom random = new SplittableRandom(3);
        List<String> numbers = new ArrayList<>();
        for (int i = 0; i < 50_000; i++) {
            numbers.add(i == 30_000 ? odd : Long.toString(random.nextLong() >> random.nextInt(64)));
        }
        List<BigDecimal> values = numbers.stream().map(BigDecimal::new).toList();
        List<Integer> order = IntStream.range(0, numbers.size())
                .boxed()
                .sorted(Comparator.comparing(values::get))
                .toList();

        assertThat(Hrs.pipe(lines(numbers), "sort --stable --threads", threads).out)
                .isEqualTo(lines(order.stream().map(numbers::get).toList()));
        assertThat(Hrs.pipe(lines(numbers), "sort --stable --argsort --threads", threads).out)
                .isEqualTo(lines(order));
    }

    @Test
    void textKeysMoveValuesAndGiveIndexesAsNpy(@TempDir Path folder) throws IOException {
        Path values = Files.write(folder.resolve("values.npy"), Npy.vector("<i4", 25, 10, 20));
        Path order = folder.resolve("order.npy");

        Hrs.pipe("key\n2.5\n\n1\n2\n", "sort --empty skip --values", values, "--values-out", values)
                .succeeds();
        Hrs.pipe("key\n2.5\n\n1\n2\n", "sort --empty skip --argsort -o", order).succeeds();

        assertThat(values).hasBinaryContent(Npy.vector("<i4", 10, 20, 25));
        assertThat(order).hasBinaryContent(Npy.vector("<i8", 1, 2, 0));
    }

    @Test
    void binaryInputIsNamed() {
        Hrs.pipe(Npy.vector("<i4", 1), "sort").failsWith("--format npy");
        Hrs.pipe(Npy.data("<i4", 1, 2), "sort").failsWith("binary data");
    }
}
