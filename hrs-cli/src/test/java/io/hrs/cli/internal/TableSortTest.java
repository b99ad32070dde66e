package io.hrs.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableSortTest {
    @TempDir
    Path folder;

    /** In both texts a bar stands for a line end. */
    private static void assertSorts(String input, String flags, String expected) {
        String sorted = Hrs.pipe(input.replace('|', '\n'), "sort", flags).succeeds().out;
        assertThat(sorted.replace('\n', '|')).isEqualTo(expected);
        Hrs.pipe(sorted, "check", flags.replace("-u ", "").replace("-s ", "")).succeeds();
    }

    private static void assertStops(String input, String flags, String... message) {
        Hrs.pipe(input.replace('|', '\n'), "sort", flags).failsWith(message);
    }

    @Test
    void rowsMoveWholeUnderTheirHeaderBySeveralKeys() {
        assertSorts(
                "region,price|w,9|e,\"10\"|w,10.0|e,9",
                "-k region -k price:desc",
                "region,price|e,\"10\"|e,9|w,10.0|w,9|");
        assertSorts("a,b|x,2|y,1|x,1|", "-r -k 1 -k B:desc", "a,b|y,1|x,1|x,2|");
        assertSorts("n:desc,2nd|1,9|2,8|", "-k 2nd -k n:desc", "n:desc,2nd|2,8|1,9|");
        assertSorts("a,b|", "-k b", "a,b|");
        assertSorts("", "-k b", "");
    }

    @Test
    void numbersCompareExactlyAndMissingValuesGoLast() {
        String table = "n,i|NA,a|9007199254740993,b|,c|9007199254740992,d|0,e|-0.0,f| -1e3 ,g|-,h|";
        assertSorts(table, "-k n", "n,i| -1e3 ,g|0,e|-0.0,f|9007199254740992,d|9007199254740993,b|NA,a|,c|-,h|");
        assertSorts(table, "-k n:desc", "n,i|9007199254740993,b|9007199254740992,d|0,e|-0.0,f| -1e3 ,g|NA,a|,c|-,h|");
        assertSorts("w,i|NA,1|b,2|,3|None,4|", "-k w:desc", "w,i|b,2|None,4|NA,1|,3|");
        assertSorts("w,i|NA,1|b,2|,3|10,4|9,5|", "-k w:text", "w,i|10,4|9,5|NA,1|b,2|,3|");
    }

    @Test
    void codesOfOneLengthAmongManyWordsAreWords() {
        assertSorts("c,i|70,1|A1,2|12,3|", "-k c", "c,i|12,3|70,1|A1,2|");
        assertStops("c,i|7,1|Oslo,2|12,3|", "-k c", "line 3", ":text");
        assertStops("c,i|70,1|Oslo,2|12,3|13,4|", "-k c", "line 3", ":text");
    }

    @Test
    void datesCompareAsMoments() {
        assertSorts(
                "t,i|2024-01-01T00:30:00+01:00,1|2023-12-31 23:45:00,2|2023-2-1,3|5 Mar 2023,4|2023-12-31T23:30:00.5Z,5|",
                "-k t",
                "t,i|2023-2-1,3|5 Mar 2023,4|2024-01-01T00:30:00+01:00,1|2023-12-31T23:30:00.5Z,5|2023-12-31 23:45:00,2|");
        assertSorts("t|1:05 PM|9:30 AM|12:10 AM|", "-k t", "t|12:10 AM|9:30 AM|1:05 PM|");
        String table = "d,i|03/04/2024,1|04/03/2024,2|";
        assertStops(table, "-k d", "line 2", "03/04/2024", "--dates dmy");
        assertSorts(table, "-k d --dates mdy", table);
        assertSorts(table, "-k d --dates dmy", "d,i|04/03/2024,2|03/04/2024,1|");
        assertStops("d|2024-02-28|2024-02-30|", "-k d", "line 3", "no day");
    }

    @Test
    void spellingsThatCouldMisorderNeedAFlag() {
        assertStops("a;n|x;10,5|y;9,25|", "-k n", "line 2", "--decimal comma");
        assertSorts("a;n|x;1.010,5|y;9,25|z;-1 000|", "-k n --decimal comma", "a;n|z;-1 000|y;9,25|x;1.010,5|");
        assertStops("a;n|x;999|y;1.234|", "-k n", "line 3", "--decimal");
        assertStops("n|10,5|10,25|9,1|", "-k n", "line 2", "--decimal");
        assertSorts("n,a|\"1,200\",x|300,y|", "-k n --decimal point", "n,a|300,y|\"1,200\",x|");
        assertStops("n,a|$12,x|$3,y|", "-k n", "line 2", ":number");
        assertSorts("n,a|$12,x|($5),z|$3,y|", "-k n:number", "n,a|($5),z|$3,y|$12,x|");
    }

    @Test
    void aStrayWordFarDownNamesItsLine() {
        String table = "n,note|" + "1,\"two|lines\"|".repeat(40_000) + "soon,x|0,y|";
        assertStops(table, "-k n", "line 80002", "\"soon\"", ":number", ":text");
        assertThat(Hrs.pipe(table.replace('|', '\n'), "sort -k n:number").succeeds().out)
                .startsWith("n,note\n0,y\n")
                .endsWith("soon,x\n");
        assertThat(Hrs.pipe("a,n\n" + "x,\n".repeat(500_000) + "y,10\nz,9\n", "sort -k n")
                        .succeeds()
                        .out)
                .startsWith("a,n\nz,9\ny,10\n");
    }

    @Test
    void titlesHeadersAndRaggedRowsAreTold() {
        assertSorts(
                "Sales, by day||name;n;x|b;2;1|a;10;1;more|c|",
                "-k 2:desc",
                "Sales, by day||name;n;x|a;10;1;more|b;2;1|c|");
        assertSorts("Report,,|,,|id,n,x|b,2,1|a,1,1|", "-k n", "Report,,|,,|id,n,x|a,1,1|b,2,1|");
        assertSorts("b\t2|a\t1|", "-k 1", "a\t1|b\t2|");
        assertSorts("land,2020,2021|b,1,2|a,3,4|", "-k 2021:desc", "land,2020,2021|a,3,4|b,1,2|");
        assertStops("name,city|bo,Oslo|al,Rome|", "-k 1", "--header or --no-header");
        assertSorts("name,city|bo,Oslo|al,Rome|", "-k 1 --header", "name,city|al,Rome|bo,Oslo|");
        assertSorts("name,city|bo,Oslo|al,Rome|", "-k 1 --no-header", "al,Rome|bo,Oslo|name,city|");
        assertSorts("x,y|n,m|2,2|1,1|", "-k n --title-rows 1", "x,y|n,m|1,1|2,2|");
        assertStops("a,b|1,2|", "-k c", "no column \"c\"", "1 \"a\", 2 \"b\"");
        assertStops("a,b|1,2|", "-k 3", "no column 3");
        assertStops("a,a|1,2|", "-k a", "several columns");
        assertStops("a,b|r1,1,2|r2,3,4|", "-k a", "one more cell");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void theEncodingItsMarkAndLineEndsStay(Charset encoding) {
        for (String header : List.of("", "näme,n\r\n")) {
            byte[] input = ("\uFEFF" + header + "é,2\r\n\"b\nc\",1").getBytes(encoding);
            assertThat(Hrs.pipe(input, "sort -k 2").succeeds().bytes)
                    .isEqualTo(("\uFEFF" + header + "\"b\nc\",1\r\né,2\r\n").getBytes(encoding));
        }
    }

    @Test
    void aLoneCarriageReturnEndsARowInEveryChunk() {
        String rows = "2,\"x\ny\"\r1,z\r";
        assertThat(Hrs.pipe("n,a\r" + rows.repeat(30_000), "sort -k n")
                        .succeeds()
                        .out
                        .equals("n,a\r" + "1,z\r".repeat(30_000) + "2,\"x\ny\"\r".repeat(30_000)))
                .isTrue();
    }

    @Test
    void brokenQuotesAndEndlessRowsStopAtTheirLine() {
        assertStops("a,b|1,x|2,\"y|3,z|", "-k a", "line 3", "quote", "--no-quotes");
        assertStops("a,b|1,x|2,\"y|3,\"z\"|", "-k a", "line 3", "quote");
        assertStops("a,b|1,x|2,\"y|" + "3,z|".repeat(2_000_000), "-k a", "line 3", "quote");
        assertStops("a,b|1,x|2," + "y".repeat(5 << 20), "-k a", "line 3", "4 MiB");
        assertSorts("a,b|2,\"y|1,z|", "-k a --no-quotes", "a,b|1,z|2,\"y|");
    }

    @Test
    void theHabitsOfSortWorkOrAreRefused() {
        assertSorts("b,10|a,9|c,9|", "-t, -k2,2n -k1,1r", "c,9|a,9|b,10|");
        assertSorts("b  10|a\t9|", "-k2,2n", "a\t9|b  10|");
        assertSorts("  9 b| 10 a|", "-rn -k1", " 10 a|  9 b|");
        assertSorts("b:10|a:9|", "-t: -k2,2", "b:10|a:9|");
        assertSorts("b,1|a,1.0|c,0|", "-s -u -t, -k2,2g", "c,0|b,1|");
        assertThat(Hrs.pipe("2\n10\n2.0\n", "sort -rnu -S 64 --parallel=2 --output=- -T", folder)
                        .succeeds()
                        .out)
                .isEqualTo("10\n2\n");
        for (String flags : List.of("-k1,2", "-k1.2,1.3", "-k1,1V", "-k1r", "-r -k2,2n", "-h -k1", "-t ab -k1")) {
            assertStops("1,2|3,4|", flags);
        }
    }

    @Test
    void withoutAKeyATableListsItsColumns() {
        assertStops("name,price|a,2|b,1|", "", "is a table", "1 \"name\", 2 \"price\"", "hrs sort -k name");
        Hrs.pipe("1;2\n3;4\n", "check").failsWith("hrs check -k 1");
    }

    @Test
    void indexesCountRowsAndBlankLinesAreKept() {
        assertThat(Hrs.pipe("n,a\n3,\"x\ny\"\n1,z\n\n", "sort -k n --argsort").succeeds().out)
                .isEqualTo("1\n0\n");
        assertStops("n,a|3,x||1,z|", "-k n --argsort", "line 3", "--empty");
        assertSorts("n,a|3,x||1,z|", "-k n", "n,a|1,z|3,x||");
        assertThat(Hrs.pipe("n,a\n1,\"x\ny\"\n3,z\n2,w\n", "check -k n").out).contains("count: 3", "first at line 5");
    }

    @Test
    void severalInputsAreOne() throws IOException {
        Path first = Files.writeString(folder.resolve("a.csv"), "n,a\n3,x");
        Path second = Files.writeString(folder.resolve("b.csv"), "n,a\n1,y\n");
        Path empty = Files.writeString(folder.resolve("c.csv"), "");
        assertThat(Hrs.run("sort -k n", empty, first, second).succeeds().out).isEqualTo("n,a\n1,y\n3,x\n");
        Hrs.run("sort -k 1", first, Files.writeString(folder.resolve("d.csv"), "m,a\n1,y\n"))
                .failsWith("d.csv", "another header");
        assertThat(Hrs.pipe("5\n1\n", "sort -", Files.writeString(folder.resolve("e.txt"), "2.5\n"))
                        .succeeds()
                        .out)
                .isEqualTo("1\n2.5\n5\n");
        Path raw = Files.write(folder.resolve("f.bin"), new byte[] {2, 0, 0, 0, 1, 0, 0, 0});
        assertThat(Hrs.run("sort --format raw --type i32 -o -", raw, raw).succeeds().bytes)
                .containsExactly(1, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0);
    }

    @Test
    void aTableLargerThanMemoryGivesTheSameResult() {
        Random random = new Random(1);
        byte[] table = IntStream.range(0, 200_000)
                .mapToObj(i -> "r" + random.nextInt(30) + ",\"" + i + "\r\n\"," + random.nextInt(9999) / 100.0 + "\r\n")
                .collect(Collectors.joining("", "region,id,price\r\n", ""))
                .getBytes(UTF_8);
        String keys = "-k region -k price:desc";
        byte[] sorted = Hrs.pipe(table, "sort --memory 1m", keys, "-T", folder).succeeds().bytes;

        assertThat(Arrays.mismatch(sorted, Hrs.pipe(table, "sort", keys).bytes)).isEqualTo(-1);
        assertThat(Hrs.pipe(sorted, "check", keys).succeeds().checksum())
                .isEqualTo(Hrs.pipe(table, "check", keys).checksum());
        assertThat(folder).isEmptyDirectory();
    }
}
