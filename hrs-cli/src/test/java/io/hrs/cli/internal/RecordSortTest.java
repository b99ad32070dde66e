package io.hrs.cli.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordSortTest {
    private static byte[] join(Stream<byte[]> records) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        records.forEach(file::writeBytes);
        return file.toByteArray();
    }

    @ParameterizedTest
    @CsvSource({
        "100, 0, 10, 6000, --format records",
        "7, 4, 3, 500, --record-size 7 --key-offset 4 --key-size 3",
        "48, 3, 41, 3000, --record-size 48 --key-offset 3 --key-size 41"
    })
    void keysCompareAsUnsignedBytesAndTiesAreStable(int size, int offset, int keySize, int count, String flags) {
        Random random = new Random(4);
        List<byte[]> records = Stream.generate(() -> {
                    byte[] record = new byte[size];
                    random.nextBytes(record);
                    // Mostly equal bytes, so that keys tie for several words.
                    for (int i = offset; i < offset + keySize; i++) {
                        record[i] = random.nextInt(12) == 0 ? (byte) 0x80 : 0x7F;
                    }
                    return record;
                })
                .limit(count)
                .toList();
        int end = offset + keySize;
        Comparator<byte[]> order = (a, b) -> Arrays.compareUnsigned(a, offset, end, b, offset, end);
        byte[] file = join(records.stream());

        byte[] sorted = Hrs.pipe(file, "sort -o - --stable", flags).succeeds().bytes;

        assertThat(sorted).isEqualTo(join(records.stream().sorted(order)));
        assertThat(Hrs.pipe(file, "sort -o - --stable -r", flags).bytes)
                .isEqualTo(join(records.stream().sorted(order.reversed())));
        Hrs before = Hrs.pipe(file, "check", flags);
        assertThat(before.exitCode).isEqualTo(1);
        assertThat(Hrs.pipe(sorted, "check", flags).succeeds().checksum()).isEqualTo(before.checksum());
    }

    @Test
    void keysThatDifferOnlyAfterAMebibyteAreOrdered() {
        byte[] file = new byte[2 << 20];
        file[(1 << 20) - 1] = 1;
        assertThat(Hrs.pipe(file, "sort -o - --argsort --record-size 1048576 --key-size 1048576")
                        .succeeds()
                        .bytes)
                .isEqualTo(Npy.data("<i8", 1, 0));
    }

    @ParameterizedTest
    @CsvSource({"i32, 2 1 0", "u32, 0 2 1", "f32, 1 2 0"})
    void typedKeysAreLittleEndianNumbers(String type, String order) {
        byte[] file =
                Npy.data("<i4", 0, Float.floatToIntBits(1), 1, Float.floatToIntBits(-2), 2, Float.floatToIntBits(-1));
        long[] expected =
                Arrays.stream(order.split(" ", -1)).mapToLong(Long::parseLong).toArray();
        assertThat(Hrs.pipe(file, "sort -o - --argsort --record-size 8 --key-offset 4 --type", type).bytes)
                .isEqualTo(Npy.data("<i8", expected));
    }

    @Test
    void theChecksumIsTheSumOfEachRecordsCrc32() {
        // The CRC32 of "123456789" is the standard's check value, cbf43926.
        assertThat(Hrs.pipe("123456789".repeat(3), "check --record-size 9 --key-size 9")
                        .succeeds()
                        .out)
                .isEqualToNormalizingNewlines(
                        "count: 3\nchecksum: " + Long.toHexString(3 * 0xCBF43926L) + "\nsorted\n");
    }

    @Test
    void partFilesAreCheckedAsOneSequence(@TempDir Path folder) throws IOException {
        Path first = Files.writeString(folder.resolve("part-0"), "a.b.", US_ASCII);
        Path empty = Files.writeString(folder.resolve("part-1"), "", US_ASCII);
        Path last = Files.writeString(folder.resolve("part-2"), "b!c.", US_ASCII);
        String check = "check --record-size 2 --key-size 1";

        assertThat(Hrs.run(check, first, empty, last).succeeds().out).isEqualTo(Hrs.pipe("a.b.b!c.", check).out);
        Hrs swapped = Hrs.run(check, last, empty, first);
        assertThat(swapped.exitCode).isEqualTo(1);
        assertThat(swapped.out).contains("first at record 0 of " + first);
    }

    @Test
    void layoutsThatDoNotFitAreRefused() {
        Hrs.pipe(new byte[150], "sort -o - --format records").failsWith("150 bytes", "100-byte records");
        Hrs.run("sort -o - --record-size 8").failsWith("--key-size");
        Hrs.run("sort -o - --record-size 0").failsWith("--record-size must be");
        Hrs.run("sort -o - --key-offset 2147483647").failsWith("does not fit");
        Hrs.run("sort -o - --key-size 3 --type i32").failsWith("has 4 bytes");
        Hrs.run("sort -o - --key-size 3 --format npy").failsWith("describe records");
    }
}
