package io.hrs.bench.match;

import io.hrs.Column;
import io.hrs.ElementType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongSupplier;

/** NumPy, in a process of its own that times itself. */
public final class NumPy implements AutoCloseable {
    private static final String PROGRAM = "hrs-bench/src/main/python/numpy_peer.py";

    private final Process process;

    public NumPy() {
        try {
            process = new ProcessBuilder(System.getenv().getOrDefault("PYTHON", "python3"), PROGRAM)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns a side that runs a Python statement on copies of the columns, named a, b and so on. It replaces the last. */
    Side side(String statement, Column... columns) {
        ask("clear");
        for (Column column : columns) {
            send(column);
        }
        return () -> Long.parseLong(ask("time " + statement));
    }

    /** Returns what sorts a copy of the keys, and gives the nanoseconds that it took. */
    public LongSupplier sortOf(Column keys) {
        return side("a.sort()", keys)::round;
    }

    private void send(Column column) {
        ElementType type = column.type();
        ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(column.length() * type.bytes()));
        column.copyTo(Column.of(bytes.order(ByteOrder.LITTLE_ENDIAN), type));
        try {
            Path file = Files.createTempFile("hrs-keys", ".bin");
            try {
                Files.write(file, bytes.array());
                ask("load <" + (type.isFloatingPoint() ? "f" : "i") + type.bytes() + " " + file);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String ask(String line) {
        try {
            process.outputWriter(StandardCharsets.UTF_8)
                    .append(line)
                    .append('\n')
                    .flush();
            String answer = process.inputReader(StandardCharsets.UTF_8).readLine();
            if (answer == null) {
                throw new IOException("Python failed on: " + line);
            }
            return answer;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        process.destroy();
    }
}
