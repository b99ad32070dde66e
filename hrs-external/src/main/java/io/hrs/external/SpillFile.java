package io.hrs.external;

import io.hrs.SortException;
import io.hrs.external.internal.FileErrors;
import io.hrs.internal.Log;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A temporary file that one thread appends to and any may read. On POSIX systems it loses its name as it is opened, and
 * Windows deletes it with its last handle, so not even a killed process leaves it behind.
 */
public final class SpillFile implements AutoCloseable {
    /** The JDK copies each transfer through a native buffer of the transfer's size, so long ones go in pieces. */
    private static final int PIECE_BYTES = 1 << 18;

    private final Path folder;
    private final FileChannel channel;
    private long size;

    /** Creates an empty file in the folder. Every method reports a failure as a {@link SortException}. */
    public SpillFile(Path folder) {
        this.folder = folder;
        try {
            channel = FileChannel.open(
                    Files.createTempFile(folder, "hrs-", ".spill"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw failure("create", e);
        }
    }

    /** Returns the folder for those who name none: {@code TMPDIR}, which Java ignores, unless Java was given its own. */
    public static Path defaultFolder() {
        String property = System.getProperty("java.io.tmpdir");
        String variable = System.getenv().getOrDefault("TMPDIR", "");
        // Java's defaults on Linux and macOS. On Windows it follows that system's own variable.
        boolean isDefault = property.equals("/tmp") || property.matches("/var/folders/.*/T/");
        return Path.of(isDefault && !variable.isEmpty() ? variable : property);
    }

    /** Returns the bytes written so far. */
    public long size() {
        return size;
    }

    /** Writes bytes at the end. */
    public void append(byte[] bytes, int offset, int length) {
        for (int done = 0; done < length; done += PIECE_BYTES) {
            append(ByteBuffer.wrap(bytes, offset + done, Math.min(PIECE_BYTES, length - done)));
        }
    }

    /** Writes the buffer's remaining bytes at the end. */
    public void append(ByteBuffer bytes) {
        try {
            while (bytes.hasRemaining()) {
                size += channel.write(bytes, size);
            }
        } catch (IOException e) {
            throw failure("write", e);
        }
    }

    /** Reads bytes that were written. */
    public void read(long position, byte[] target, int offset, int length) {
        for (int done = 0; done < length; done += PIECE_BYTES) {
            read(position + done, ByteBuffer.wrap(target, offset + done, Math.min(PIECE_BYTES, length - done)));
        }
    }

    /** Fills the rest of the buffer with bytes that were written. */
    public void read(long position, ByteBuffer target) {
        try {
            for (long at = position; target.hasRemaining(); ) {
                int count = channel.read(target, at);
                if (count < 0) {
                    throw new EOFException("it is shorter than what was written");
                }
                at += count;
            }
        } catch (IOException e) {
            throw failure("read", e);
        }
    }

    private SortException failure(String verb, IOException cause) {
        return FileErrors.of(
                folder, verb + " a spill file", cause, "; choose another spill folder or TMPDIR, or make room");
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            Log.of(SpillFile.class).warn("Cannot close a spill file in {}: {}", folder, e.toString());
        }
    }
}
