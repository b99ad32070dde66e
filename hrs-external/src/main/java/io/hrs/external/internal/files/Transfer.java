package io.hrs.external.internal.files;

import io.hrs.external.OutputFiles;
import io.hrs.external.internal.FileErrors;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** One file of fixed-size elements on its way through a sort: read from its input, then written to its output. */
public final class Transfer implements AutoCloseable {
    private final Path input;
    private final Path output;
    private final int elementBytes;
    private final FileChannel source;
    private final long count;

    public Transfer(Path input, Path output, int elementBytes) {
        this.input = input;
        this.output = output;
        this.elementBytes = elementBytes;
        if (Files.exists(input) && !Files.isRegularFile(input)) {
            throw new IllegalArgumentException(input + " is not a regular file");
        }
        if (Files.exists(output) && !Files.isRegularFile(output)) {
            throw new IllegalArgumentException(output + " exists and is not a regular file");
        }
        try {
            long bytes = Files.size(input);
            if (bytes % elementBytes != 0) {
                throw new IllegalArgumentException(input + " has " + bytes + " bytes, which is not a whole number of "
                        + elementBytes + "-byte elements; it is truncated, or the type is wrong");
            }
            count = bytes / elementBytes;
            source = FileChannel.open(input);
        } catch (IOException e) {
            throw FileErrors.of(input, "read", e);
        }
    }

    public long count() {
        return count;
    }

    int elementBytes() {
        return elementBytes;
    }

    /** Reads the next elements to the start of the buffer, and returns it holding them. */
    ByteBuffer read(ByteBuffer buffer, int elements) {
        buffer.clear().limit(elements * elementBytes);
        try {
            while (buffer.hasRemaining()) {
                if (source.read(buffer) < 0) {
                    throw new EOFException("the file shrank while it was being read");
                }
            }
        } catch (IOException e) {
            throw FileErrors.of(input, "read", e);
        }
        return buffer.flip();
    }

    /** Starts the output, and returns what appends a buffer's remaining bytes to it. */
    Consumer<ByteBuffer> createOutput(OutputFiles files) {
        FileChannel target = files.create(output.toString(), output);
        return buffer -> {
            try {
                while (buffer.hasRemaining()) {
                    target.write(buffer);
                }
            } catch (IOException e) {
                throw FileErrors.of(output, "write", e);
            }
        };
    }

    @Override
    public void close() {
        try {
            source.close();
        } catch (IOException e) {
            throw FileErrors.of(input, "close", e);
        }
    }
}
