package io.hrs.cli.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Sorters;
import io.hrs.testkit.Prerequisite;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each input is sorted in memory and under a limit of 1 MiB; the other tests vouch for the former. */
class LargerThanMemoryTest {
    private static final int COUNT = 100_000;

    @TempDir
    Path folder;

    @TempDir
    Path spill;

    @AfterEach
    void leavesNothingBehind() {
        assertThat(spill).isEmptyDirectory();
        assertThat(folder).isDirectoryNotContaining("glob:**/.hrs-*");
    }

    private Path file(String name, byte[] bytes) throws IOException {
        return Files.write(folder.resolve(name), bytes);
    }

    private static byte[] randomBytes(int length) {
        Random random = new Random(length);
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) (random.nextInt(4) == 0 ? random.nextInt() : random.nextInt(2) * 0x80);
        }
        return bytes;
    }

    private Path npy(String name, String type, boolean fortran, long... shape) throws IOException {
        String dimensions = Arrays.stream(shape).mapToObj(size -> size + ",").collect(Collectors.joining());
        byte[] header = ("{'descr': '" + type + "', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': ("
                        + dimensions + "), }\n")
                .getBytes(US_ASCII);
        byte[] data = randomBytes((int) Arrays.stream(shape).reduce(type.charAt(2) - '0', Math::multiplyExact));
        return file(
                name,
                ByteBuffer.allocate(10 + header.length + data.length)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .put((byte) 0x93)
                        .put("NUMPY\1\0".getBytes(US_ASCII))
                        .putShort((short) header.length)
                        .put(header)
                        .put(data)
                        .array());
    }

    /** Numbers that tie, differ only in a late digit, or are spelled in several ways. */
    private static byte[] text(int count) {
        Random random = new Random(count);
        StringBuilder text = new StringBuilder("price\r\n");
        for (int i = 0; i < count; i++) {
            int number = random.nextInt(2000) - 1000;
            text.append(
                    switch (i < count / 3 ? 0 : random.nextInt(6)) {
                        case 0 -> number + "\n";
                        case 1 -> " \"" + number + ".0\"\r\n\n";
                        case 2 -> "-1234567890123456789012345678901234567890" + Math.abs(number) + "\n";
                        case 3 -> number + "e1\n";
                        case 4 -> "NaN\n";
                        default -> random.nextLong() + "\n";
                    });
        }
        return text.toString().getBytes(US_ASCII);
    }

    private void check(Path input, String flags) throws IOException {
        check(input, flags, input.getFileName().toString(), null);
    }

    private void check(Path input, String flags, String outputName, Path values) throws IOException {
        List<byte[]> results = new ArrayList<>();
        for (String memory : List.of("1g", "1m")) {
            Path output = folder.resolve("sorted-" + outputName);
            Path moved = values == null ? output : folder.resolve("moved-" + values.getFileName());
            Object[] pairs = values == null ? new Object[0] : new Object[] {"--values", values, "--values-out", moved};
            Stream<Object> words = Stream.of(
                    "sort --stable --empty skip --memory", memory, flags, input, "-o", output, "--spill-folder", spill);
            Hrs.run(Stream.concat(words, Arrays.stream(pairs)).toArray()).succeeds();
            results.add(Files.readAllBytes(output));
            results.add(Files.readAllBytes(moved));
        }
        assertThat(Arrays.mismatch(results.get(0), results.get(2)))
                .as("first wrong byte")
                .isEqualTo(-1);
        assertThat(Arrays.mismatch(results.get(1), results.get(3)))
                .as("first wrong byte of the values")
                .isEqualTo(-1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"<i8", ">u4", "<f8", ">f4", "<i2", "|u1", "<M8[s]"})
    void arraysOfEveryKind(String type) throws IOException {
        Path keys = npy("keys.npy", type, false, 220_000);
        check(keys, "");
        check(keys, "--argsort -r");
    }

    @Test
    void arraysOfSeveralDimensions() throws IOException {
        check(npy("short.npy", "<i4", false, 300, 100, 11), "--argsort");
        check(npy("long.npy", "<f8", false, 3, 100_000), "-r", "long.npy", npy("ids.npy", ">i2", false, 3, 100_000));
        check(npy("rows.npy", "<u2", false, 5000, 100), "", "rows.npy", file("ids.bin", randomBytes(500_000)));
        Hrs.run("sort -o - --memory 1m", npy("columns.npy", "<i8", true, 500, 500))
                .failsWith("Fortran order", "raise --memory");
    }

    @Test
    void rawKeysWithEveryKindOfCompanion() throws IOException {
        Path keys = file("keys.bin", randomBytes(COUNT * Long.BYTES));
        check(keys, "--type u64", "keys.bin", file("ids.bin", randomBytes(COUNT * Integer.BYTES)));
        check(keys, "--type f64 -r", "keys.bin", file("ids.txt", text(COUNT)));
        check(keys, "--type i64 --argsort", "order.txt", null);
        Hrs.run(
                        "sort --type i64 --empty skip --memory 1m -o -",
                        keys,
                        "--values",
                        file("few.txt", text(10)),
                        "--values-out",
                        folder.resolve("x.txt"))
                .failsWith("one value for each key");
    }

    @Test
    void text() throws IOException {
        Path keys = file("keys.txt", text(COUNT));
        check(keys, "");
        check(keys, "-r --argsort");
        check(keys, "--argsort", "order.npy", null);
        check(keys, "-r", "keys.txt", file("ids.bin", randomBytes(COUNT * Short.BYTES)));
        check(keys, "", "keys.txt", npy("ids.npy", "<f4", false, COUNT));
        check(keys, "", "keys.txt", file("ids.txt", text(COUNT)));
    }

    @Test
    void pipes() {
        byte[] text = text(COUNT);
        assertThat(Hrs.pipe(text, "sort --stable --memory 1m --spill-folder", spill)
                        .succeeds()
                        .out
                        .equals(Hrs.pipe(text, "sort --stable").out))
                .isTrue();
        Hrs.pipe("1\n".repeat(COUNT * 10) + "x\n", "sort --memory 1m").failsWith("line 1000001 ");
        byte[] raw = randomBytes(4 << 20);
        String flags = "sort --format raw --type i32 -o -";
        assertThat(Arrays.mismatch(Hrs.pipe(raw, flags, "--memory 1m").succeeds().bytes, Hrs.pipe(raw, flags).bytes))
                .isEqualTo(-1);
    }

    @Test
    void records() throws IOException {
        Path records = file("records.dat", randomBytes(50_000 * 100));
        check(records, "--format records");
        check(records, "--key-offset 3 --type f32 -r");
        check(records, "--key-size 20 --argsort");
        check(records, "--key-size 2", "records.dat", file("ids.bin", randomBytes(50_000 * Long.BYTES)));
    }

    /** At 100,000 keys the input fits in memory, but not with all of these backends' scratch. */
    @ParameterizedTest
    @ValueSource(strings = {"reference", "opencl", "hetero:opencl"})
    @Tag("slow")
    void backendsThatNeedMemoryOfTheirOwnGetIt(String backend) throws IOException {
        if (!backend.equals("reference")) {
            Prerequisite.require(
                    Sorters.backends().stream().anyMatch(info -> info.name().equals("opencl") && info.available()),
                    "needs an OpenCL device, such as PoCL's");
        }
        for (String type : List.of("|u1", "<i2", "<i4")) {
            for (long count : new long[] {100_000, 400_000}) {
                Path keys = npy("keys.npy", type, false, count);
                for (String flags : List.of("sort --stable -o -", "sort --stable -o - --argsort")) {
                    Hrs limited = Hrs.run(flags, keys, "--memory 1m --backend", backend);
                    assertThat(limited.exitCode).as(limited.err).isZero();
                    assertThat(Arrays.mismatch(limited.bytes, Hrs.run(flags, keys).bytes))
                            .isEqualTo(-1);
                }
            }
        }
        Hrs.run("sort -o - --memory 6k --backend", backend, npy("few.npy", "|u1", false, 1000))
                .succeeds();
    }

    @Test
    void rowsAndRecordsLeaveRoomForSuchABackendToo() throws IOException {
        check(npy("rows.npy", "<i8", false, 20, 15_000), "--argsort --backend reference");
        check(file("records.dat", randomBytes(40_000 * 8)), "--record-size 8 --key-size 8 --backend reference");
    }

    @Test
    @Timeout(120)
    @Tag("slow")
    void spillFilesGoToTmpdirUnlessAnotherFolderIsNamed() throws Exception {
        Path keys = file("keys.bin", randomBytes(2 << 20));
        Path missing = folder.resolve("missing");
        Object[] words = {"sort --type i64 --memory 1m -o -", keys};
        ProcessBuilder plain = Hrs.process("64m", words);
        ProcessBuilder named = Hrs.process(Main.class, List.of("-Djava.io.tmpdir=" + spill), words);
        plain.environment().put("TMPDIR", missing.toString());
        named.environment().put("TMPDIR", missing.toString());

        Hrs.finish(plain).failsWith(missing + ": cannot create a spill file", "TMPDIR");
        Hrs.finish(named).succeeds();
    }

    @Test
    void aBarShowsOnTerminalsOnlyAndIsWipedAfterwards() throws IOException {
        Path keys = file("keys.bin", randomBytes(4 << 20));
        String[] words = {"sort", keys.toString(), "-o", keys.toString(), "--type", "i32", "--memory", "1m"};
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        assertThat(Main.run(
                        new Console(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, () -> true),
                        words))
                .isZero();
        assertThat(err.toString(US_ASCII))
                .contains("\rsorting [####################--------------------] 50%")
                .endsWith("   \r")
                .doesNotContain("\n");
        Hrs.run("sort --type i32 --memory 1m", keys, "-o", keys).succeeds();
    }

    @Test
    @Timeout(120)
    @Tag("slow")
    void aFileLargerThanTheHeapNeedsNoFlag() throws IOException, InterruptedException {
        Path keys = folder.resolve("keys.bin");
        Hrs.run("generate --type i64 --count 5000000", keys).succeeds();
        String checksum = Hrs.run("check --type i64", keys).checksum();
        Process process = Hrs.process("24m", "sort --type i64", keys, "-o", keys, "--spill-folder", spill)
                .start();
        assertThat(process.getErrorStream().readAllBytes()).asString(US_ASCII).isEmpty();
        assertThat(process.waitFor()).isZero();
        assertThat(Hrs.run("check --type i64", keys).succeeds().checksum()).isEqualTo(checksum);
    }

    @Test
    void aMissingSpillFolderIsRefusedAtOnce() {
        Hrs.pipe("1\n", "sort --spill-folder", folder.resolve("missing")).failsWith("missing: is not a folder");
    }

    /** A limit on the size of files stands in for a full spill disk, and /dev/full for a full output disk. */
    @Test
    @Timeout(120)
    @Tag("slow")
    void aFullDiskIsAClearErrorAndChangesNothing() throws IOException, InterruptedException {
        Assumptions.assumeTrue(Files.exists(Path.of("/dev/full")), "needs Linux");
        byte[] bytes = randomBytes(4 << 20);
        Path keys = file("keys.bin", bytes);
        Hrs.run("sort --type i64 --memory 1m -o /dev/full", keys, "--spill-folder", spill)
                .failsWith("/dev/full", "no space left");

        ProcessBuilder limited =
                Hrs.process("64m", "sort --type i64 --memory 1m", keys, "-o", keys, "--spill-folder", spill);
        limited.command().addAll(0, List.of("bash", "-c", "ulimit -f 2048; exec \"$@\"", "bash"));
        Process process = limited.start();
        assertThat(new String(process.getErrorStream().readAllBytes(), US_ASCII))
                .hasLineCount(1)
                .contains(spill.toString(), "cannot write a spill file", "another spill folder");
        assertThat(process.waitFor()).isEqualTo(2);
        assertThat(Arrays.mismatch(Files.readAllBytes(keys), bytes)).isEqualTo(-1);
    }

    /** The values go to a pipe that nobody empties, which holds the sort in the middle of its merge. */
    @ParameterizedTest
    @ValueSource(strings = {"TERM", "KILL"})
    @Timeout(120)
    @Tag("slow")
    void aSignalInTheMergeLeavesTheFilesWhole(String signal) throws IOException, InterruptedException {
        byte[] bytes = randomBytes(4 << 20);
        Path keys = file("keys.bin", bytes);
        Process process = Hrs.process(
                        "64m",
                        "sort --type i64 --memory 1m",
                        keys,
                        "-o",
                        keys,
                        "--values",
                        keys,
                        "--values-out - --spill-folder",
                        spill)
                .start();
        assertThat(process.getInputStream().read()).isNotNegative();
        if (signal.equals("KILL")) {
            process.toHandle().destroyForcibly();
        } else {
            process.toHandle().destroy();
        }
        assertThat(process.waitFor()).isNotZero();
        assertThat(Arrays.mismatch(Files.readAllBytes(keys), bytes)).isEqualTo(-1);
        if (signal.equals("KILL")) {
            // Nothing can remove the unfinished output of a killed process.
            try (Stream<Path> files = Files.list(folder)) {
                Files.delete(files.filter(file -> file.toString().endsWith(".tmp"))
                        .findFirst()
                        .orElseThrow());
            }
        } else {
            assertThat(process.getErrorStream()).asString(US_ASCII).startsWith("hrs: interrupted");
        }
    }
}
