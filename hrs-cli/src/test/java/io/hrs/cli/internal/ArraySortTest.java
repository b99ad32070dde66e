package io.hrs.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArraySortTest {
    private static final long NOT_A_TIME = Long.MIN_VALUE;

    @TempDir
    Path folder;

    private static Hrs sort(byte[] npy, String flags) {
        return Hrs.pipe(npy, "sort --format npy -o -", flags);
    }

    private static Comparator<Long> order(String dtype) {
        int unused = 64 - 8 * (dtype.charAt(2) - '0');
        return switch (dtype.charAt(1)) {
            case 'i' -> Comparator.comparingLong(bits -> bits << unused);
            case 'u' -> (a, b) -> Long.compareUnsigned(a << unused, b << unused);
            default ->
                Comparator.comparingDouble(
                        bits -> unused > 0 ? Float.intBitsToFloat(bits.intValue()) : Double.longBitsToDouble(bits));
        };
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "|i1", "|u1", "<i2", ">i2", "<u2", ">u2", "<i4", ">i4", "<u4", ">u4", "<i8", ">i8", "<u8", ">u8", "<f4",
                ">f4", "<f8", ">f8"
            })
    void everyDtypeIsSortedAndKept(String dtype) {
        long[] bits = new SplittableRandom(1).longs(40_000).toArray();
        long[] expected = Arrays.stream(bits)
                .boxed()
                .sorted(order(dtype))
                .mapToLong(Long::longValue)
                .toArray();

        byte[] sorted = sort(Npy.vector(dtype, bits), "--stable").succeeds().bytes;

        assertThat(sorted).isEqualTo(Npy.vector(dtype, expected));
        Hrs before = Hrs.pipe(Npy.vector(dtype, bits), "check --format npy");
        assertThat(before.exitCode).isEqualTo(1);
        assertThat(Hrs.pipe(sorted, "check --format npy").succeeds().checksum()).isEqualTo(before.checksum());
    }

    @ParameterizedTest
    @CsvSource({"i32,<i4", "u32,<u4", "i64,<i8", "u64,<u8", "f32,<f4", "f64,<f8"})
    void rawFilesSortInReverse(String type, String dtype) throws IOException {
        long[] bits = new SplittableRandom(2).longs(1000).toArray();
        Path file = Files.write(folder.resolve("keys.bin"), Npy.data(dtype, bits));

        Hrs.run("sort -r --stable --type", type, file, "-o", file).succeeds();

        long[] expected = Arrays.stream(bits)
                .boxed()
                .sorted(order(dtype).reversed())
                .mapToLong(Long::longValue)
                .toArray();
        assertThat(file).hasBinaryContent(Npy.data(dtype, expected));
        Hrs.run("check -r --type", type, file).succeeds();
    }

    @Test
    void negativeZeroComesFirstAndNansLast() {
        assertThat(sort(Npy.vector("<f8", Npy.doubles(Double.NaN, 0.0, -0.0, -1)), "").bytes)
                .isEqualTo(Npy.vector("<f8", Npy.doubles(-1, -0.0, 0.0, Double.NaN)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"<M8[ns]", ">M8[D]", "<m8[25us]", "<m8"})
    void notATimeComesLast(String dtype) {
        byte[] times = Npy.vector(dtype, NOT_A_TIME, Long.MAX_VALUE, NOT_A_TIME + 1, 0);
        byte[] sorted = Npy.vector(dtype, NOT_A_TIME + 1, 0, Long.MAX_VALUE, NOT_A_TIME);

        assertThat(sort(times, "").bytes).isEqualTo(sorted);
        assertThat(sort(times, "--argsort").bytes).isEqualTo(Npy.vector("<i8", 2, 3, 1, 0));
        Hrs.pipe(sorted, "check --format npy").succeeds();
    }

    @Test
    void stableArgsortKeepsTiesInInputOrderInBothDirections() {
        byte[] keys = Npy.vector("<i4", 5, 1, 5, 1);
        assertThat(sort(keys, "--argsort --stable").bytes).isEqualTo(Npy.vector("<i8", 1, 3, 0, 2));
        assertThat(sort(keys, "--argsort --stable -r").bytes).isEqualTo(Npy.vector("<i8", 0, 2, 1, 3));
    }

    @Test
    void arraysSortAlongTheLastAxisInEitherOrder() {
        byte[] rows = Npy.of("<i2", "(2, 3)", 9, 7, 8, 3, 2, 1);
        byte[] columns = Npy.fortran("<i2", "(2, 3)", 9, 3, 7, 2, 8, 1);

        assertThat(sort(rows, "").bytes).isEqualTo(Npy.of("<i2", "(2, 3)", 7, 8, 9, 1, 2, 3));
        assertThat(sort(columns, "").bytes).isEqualTo(Npy.fortran("<i2", "(2, 3)", 7, 1, 8, 2, 9, 3));
        assertThat(sort(columns, "--argsort").bytes).isEqualTo(Npy.fortran("<i8", "(2, 3)", 1, 2, 2, 1, 0, 0));
        for (byte[] array : new byte[][] {rows, columns}) {
            assertThat(Hrs.pipe(array, "check --format npy").exitCode).isEqualTo(1);
            Hrs.pipe(sort(array, "").bytes, "check --format npy").succeeds();
        }
    }

    @Test
    void valuesInFortranOrderFollowKeysInCOrder() throws IOException {
        // Only the lane [0, 1] is out of order.
        byte[] keys = Npy.of("<i4", "(2, 2, 2)", 0, 1, 1, 0, 0, 1, 0, 1);
        Path values = Files.write(folder.resolve("v.npy"), Npy.fortran("|u1", "(2, 2, 2)", 0, 1, 2, 3, 4, 5, 6, 7));

        Hrs.pipe(keys, "sort --format npy -o - --values", values, "--values-out", values)
                .succeeds();

        assertThat(values).hasBinaryContent(Npy.fortran("|u1", "(2, 2, 2)", 0, 1, 6, 3, 4, 5, 2, 7));
    }

    @Test
    void rawAndTextValuesFollowTheirKeys() throws IOException {
        byte[] keys = Npy.vector("<f8", Npy.doubles(3, 1, 2));
        Path raw = Files.write(folder.resolve("v.bin"), Npy.data("<i2", 30, 10, 20));
        Path text = Files.writeString(folder.resolve("v.txt"), "id\n3.0\n+1\n2\n");

        Hrs.pipe(keys, "sort --format npy -o - --values", raw, "--values-out", raw)
                .succeeds();
        Hrs.pipe(keys, "sort --format npy -o - --values", text, "--values-out", text)
                .succeeds();

        assertThat(raw).hasBinaryContent(Npy.data("<i2", 10, 20, 30));
        assertThat(text).hasContent("id\n+1\n2\n3.0\n");
        Hrs.pipe(Npy.vector("<i4", 1, 2), "sort --format npy -o - --values", text, "--values-out", text)
                .failsWith("shape (3,) but the keys (2,)");
        Hrs.pipe(Npy.vector("<i4", 1, 2), "sort --format npy -o - --values", raw, "--values-out", raw)
                .failsWith("6 bytes", "2 keys");
    }

    @ParameterizedTest
    @ValueSource(strings = {"(0,)", "(0, 5)", "(1000000000000000000, 0)"})
    void emptyArraysKeepTheirShape(String shape) {
        assertThat(sort(Npy.of("<f4", shape), "").succeeds().bytes).isEqualTo(Npy.of("<f4", shape));
        assertThat(sort(Npy.of("<f4", shape), "--argsort").succeeds().bytes).isEqualTo(Npy.of("<i8", shape));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void everyHeaderVersionAndSpellingIsRead(int version) {
        String dictionary = "{\"shape\":(2L,),u'descr':'<i4' , 'fortran_order': False}";
        assertThat(sort(Npy.file(version, dictionary, Npy.data("<i4", 2, 1)), "").bytes)
                .isEqualTo(Npy.vector("<i4", 1, 2));
    }

    @ParameterizedTest
    @CsvSource({"|O,pickled", "|b1,bool", "<f16,float128", "<c16,complex128", "<U5,str", "|S3,bytes"})
    void otherDtypesAreRefusedByName(String dtype, String name) {
        sort(Npy.of(dtype, "(0,)"), "").failsWith(name, dtype);
    }

    @Test
    void filesThatDisagreeWithTheirHeadersAreRefused() {
        sort(Npy.of("<i8", "(1000000000000,)", 1), "").failsWith("truncated", "8000000000000 bytes");
        sort(Npy.of("<i8", "(4294967296, 4294967296)"), "").failsWith("more than any file holds");
        sort(Npy.of("<i8", "(1,)", 1, 2), "").failsWith("8 bytes after its array");
        sort(Npy.of("<i8", "()", 1), "").failsWith("0-dimensional");
        sort(Npy.file(4, "{}", new byte[0]), "").failsWith("version 4.0");
        sort(Npy.file(2, " ".repeat(1 << 21), new byte[0]), "").failsWith("limit");
        sort(Npy.file(1, "{'descr': [('a', '<i4')]}", new byte[0]), "").failsWith("structured");
        sort(Npy.vector("<i8", 1), "--type f64").failsWith("holds int64, not f64");
    }

    @Test
    void rawFilesNeedATypeThatFits() throws IOException {
        Path raw = Files.write(folder.resolve("keys"), new byte[6]);
        Hrs.run("sort -o -", raw).failsWith("needs --type");
        Hrs.run("sort -o - --type i32", raw).failsWith("6 bytes", "truncated");
        Hrs.run("sort -o - --type i32", Files.write(raw, Npy.vector("<i4", 1))).failsWith("--format npy");
    }

    @Test
    void aMemoryLimitBelowTheLeastIsRaisedToIt() {
        byte[] keys = Npy.vector("<i8", LongStream.range(0, 1000).toArray());
        sort(keys, "--memory 4k").succeeds();
        sort(keys, "--memory 0.1MiB").succeeds();
    }

    @Test
    @Tag("large")
    void aFileAbove2GibIsSorted() throws IOException {
        Path file = folder.resolve("keys.bin");
        long count = (1L << 28) + 1000;
        Hrs.run("generate --type i64 --count", count, file).succeeds();
        String checksum = Hrs.run("check --type i64", file).checksum();

        Hrs.run("sort --type i64", file, "-o", file).succeeds();

        assertThat(Hrs.run("check --type i64", file).succeeds().out).contains(checksum, "count: " + count);
        try (RandomAccessFile sorted = new RandomAccessFile(file.toFile(), "r")) {
            byte[] last = new byte[Long.BYTES];
            sorted.seek((count - 1) * Long.BYTES);
            sorted.readFully(last);
            assertThat(ByteBuffer.wrap(last).order(ByteOrder.LITTLE_ENDIAN).getLong())
                    .isGreaterThan(Long.MAX_VALUE - (1L << 44));
        }
    }

    @Test
    void halvesSortByValueAndKeepTheirBits() {
        // 1, NaN, -0, -2, another NaN, 0 and -infinity.
        short[] halves = {0x3C00, (short) 0xFE01, (short) 0x8000, (short) 0xC000, 0x7C02, 0, (short) 0xFC00};
        byte[] header = "\u0093NUMPY\1\0\72\0{'descr': '<f2', 'fortran_order': False, 'shape': (7,), }\n"
                .getBytes(StandardCharsets.ISO_8859_1);
        ByteBuffer file = ByteBuffer.allocate(header.length + 14)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(header);
        file.asShortBuffer().put(halves);

        byte[] sorted =
                Hrs.pipe(file.array(), "sort --format npy --stable -o -").succeeds().bytes;

        assertThat(Column.of(
                                ByteBuffer.wrap(sorted, sorted.length - 14, 14).order(ByteOrder.LITTLE_ENDIAN),
                                ElementType.SHORT)
                        .toShortArray())
                .containsExactly(halves[6], halves[3], halves[2], halves[5], halves[0], halves[1], halves[4]);
        Hrs.pipe(sorted, "check --format npy").succeeds();
        assertThat(Hrs.pipe(file.array(), "check --format npy").exitCode).isEqualTo(1);
    }
}
