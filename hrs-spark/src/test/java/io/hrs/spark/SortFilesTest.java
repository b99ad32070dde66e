package io.hrs.spark;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.spark.internal.files.SortFilesCommand;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class SortFilesTest {
    private static final Map<String, Comparator<ByteBuffer>> ORDERS = Map.of(
            "i32", Comparator.comparingInt(row -> row.getInt(0)),
            "u64", (left, right) -> Long.compareUnsigned(left.getLong(0), right.getLong(0)),
            "f32", (left, right) -> Float.compare(left.getFloat(0), right.getFloat(0)),
            "f64 at 3", Comparator.comparingDouble(row -> row.getDouble(3)),
            "10 bytes", (left, right) -> Arrays.compareUnsigned(left.array(), 0, 10, right.array(), 0, 10),
            "3 bytes at 2", (left, right) -> Arrays.compareUnsigned(left.array(), 2, 5, right.array(), 2, 5));

    private final StringWriter errors = new StringWriter();

    @TempDir
    private Path folder;

    private Path inputs;
    private Path output;

    @BeforeEach
    void prepare() throws IOException {
        LocalSpark.session();
        inputs = Files.createDirectory(folder.resolve("inputs"));
        output = folder.resolve("output");
    }

    static List<Path> parts(Path output) throws IOException {
        try (Stream<Path> files = Files.list(output)) {
            return files.filter(file -> file.getFileName().toString().startsWith("part-"))
                    .sorted()
                    .toList();
        }
    }

    private int run(String flags) {
        List<String> arguments = new ArrayList<>(List.of(inputs.toString(), "-o", output.toString()));
        arguments.addAll(List.of(flags.split(" ")));
        return SortFilesCommand.run(
                new PrintWriter(new StringWriter()), new PrintWriter(errors), arguments.toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource({
        "--type i32, i32, 4, 20000",
        "--type u64 -r, u64, 8, 20000",
        "--type f32, f32, 4, 20000",
        "--type f64 --record-size 13 --key-offset 3, f64 at 3, 13, 20000",
        "--format records, 10 bytes, 100, 40001",
        "--format records -r, 10 bytes, 100, 5000",
        "--record-size 7 --key-offset 2 --key-size 3 -r, 3 bytes at 2, 7, 20000"
    })
    void partFilesAreOneSortedSequenceOfBalancedParts(String flags, String order, int size, int count)
            throws IOException {
        byte[] input = writeInputs(size, count);
        assertThat(run(flags + " --partitions 4")).as("%s", errors).isZero();
        assertSorted(input, size, flags.endsWith("-r") ? ORDERS.get(order).reversed() : ORDERS.get(order));
        assertThat(parts(output)).hasSize(4).allMatch(part -> part.toFile().length() < input.length * 0.31);
    }

    @Test
    void recordsBeyondTheTasksMemorySpill() throws IOException {
        byte[] input = writeInputs(100, 100_000);
        Totals totals = Totals.of(
                LocalSpark.session().sparkContext(),
                () -> assertThat(run("--format records --partitions 1"))
                        .as("%s", errors)
                        .isZero());
        assertThat(totals.spilledBytes()).isPositive();
        assertSorted(input, 100, ORDERS.get("10 bytes"));
    }

    @Test
    void anEmptyInputGivesEmptyParts() throws IOException {
        Files.createFile(inputs.resolve("empty"));
        assertThat(run("--type i64")).as("%s", errors).isZero();
        assertThat(parts(output)).isNotEmpty().allMatch(part -> part.toFile().length() == 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "keys | --type i64 | has 12 bytes, which is not a multiple of 8",
                "keys | -r | raw files need --type",
                "keys | --type i16 | see --help",
                "keys | --type i32 --partitions 0 | partitions must be from 1",
                "keys | --format raw --key-size 4 | describe records",
                "keys | --type i32 --key-size 8 | has 4 bytes",
                "keys | --record-size 6 | does not fit a record of 6 bytes",
                "keys | --record-size 70000 | the most is 65536",
                "keys.npy | --type i32 | named like NumPy data",
                "_hidden | --type i32 | there are no files"
            })
    void badInputIsRefusedAndNothingIsWritten(String name, String flags, String message) throws IOException {
        Files.write(inputs.resolve(name), new byte[12]);
        assertThat(run(flags)).isEqualTo(2);
        assertThat(errors.toString()).contains(message).hasLineCount(1);
        assertThat(output).doesNotExist();
    }

    @Test
    void anExistingOutputIsLeftAlone() throws IOException {
        writeInputs(4, 10);
        Files.writeString(output, "precious");
        assertThat(run("--type i32")).isEqualTo(2);
        assertThat(errors.toString()).contains("already exists");
        assertThat(output).hasContent("precious");
    }

    @Test
    void aFailedJobNamesItsCauseAndLeavesNoOutput() throws IOException {
        writeInputs(4, 10);
        System.setProperty("hrs.backend", "abacus");
        try {
            assertThat(run("--type i32 --partitions 1")).isEqualTo(2);
        } finally {
            System.clearProperty("hrs.backend");
        }
        assertThat(errors.toString()).contains("no backend named \"abacus\"").hasLineCount(1);
        assertThat(output).doesNotExist();
    }

    /** Writes three files, one of them empty. Every other record starts with eight zeros. */
    private byte[] writeInputs(int size, int count) throws IOException {
        byte[] bytes = new byte[size * count];
        new Random(size).nextBytes(bytes);
        for (int start = 0; start < bytes.length; start += 2 * size) {
            Arrays.fill(bytes, start, start + Math.min(size, Long.BYTES), (byte) 0);
        }
        int cut = count / 9 * size;
        Files.write(inputs.resolve("a"), Arrays.copyOfRange(bytes, 0, cut));
        Files.write(inputs.resolve("b"), Arrays.copyOfRange(bytes, cut, bytes.length));
        Files.createFile(inputs.resolve("c"));
        return bytes;
    }

    private void assertSorted(byte[] input, int size, Comparator<ByteBuffer> order) throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (Path part : parts(output)) {
            Files.copy(part, joined);
        }
        List<ByteBuffer> sorted = records(joined.toByteArray(), size);
        assertThat(IntStream.range(1, sorted.size())
                        .filter(i -> order.compare(sorted.get(i - 1), sorted.get(i)) > 0)
                        .findFirst())
                .as("first disorder")
                .isEmpty();
        assertThat(sorted.stream()
                        .sorted()
                        .toList()
                        .equals(records(input, size).stream().sorted().toList()))
                .as("the same records")
                .isTrue();
        assertThat(output.resolve("_SUCCESS")).exists();
    }

    private static List<ByteBuffer> records(byte[] bytes, int size) {
        return IntStream.range(0, bytes.length / size)
                .mapToObj(i -> ByteBuffer.wrap(Arrays.copyOfRange(bytes, i * size, (i + 1) * size))
                        .order(LITTLE_ENDIAN))
                .toList();
    }
}
