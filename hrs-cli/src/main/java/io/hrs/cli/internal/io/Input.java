package io.hrs.cli.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A file or a pipe, read from start to end. Every failure names it. */
public final class Input implements AutoCloseable {
    /** The JDK copies each read through a native buffer of the read's size, so long reads go in pieces. */
    private static final int PIECE_BYTES = 1 << 20;

    private static final long UNKNOWN = -1;

    /** Of a pipe, this share of the memory limit is kept in memory before it goes to a file, and no more than the maximum. */
    private static final int KEPT_SHARE = 16;

    private static final long MAX_KEPT_BYTES = 128 << 20;

    private final String name;
    private final InputStream stream;
    private final @Nullable FileChannel file;
    private final Spool spool;

    /** The position of the spool's first byte. */
    private long spoolStart;

    private boolean rewindable = true;
    private boolean readOnce;

    /** A terminal would wait for more if asked again after its end. */
    private boolean streamEnded;

    private String advice = "";
    private long size;
    private long position;

    private Input(String name, InputStream stream, @Nullable FileChannel file, Path spillFolder, long keepLimit)
            throws IOException {
        this.name = name;
        this.stream = stream;
        this.file = file;
        spool = new Spool(spillFolder, keepLimit);
        size = file == null ? UNKNOWN : file.size();
    }

    public static boolean isStandard(String file) {
        return file.equals("-") || file.equals("/dev/stdin");
    }

    public static Input open(String file, InputStream standardInput, Path spillFolder, long memoryLimit) {
        long keepLimit = Math.min(MAX_KEPT_BYTES, Math.max(PIECE_BYTES, memoryLimit / KEPT_SHARE));
        try {
            if (isStandard(file)) {
                return new Input("standard input", standardInput, null, spillFolder, keepLimit);
            }
            Path path = Path.of(file);
            if (Files.isDirectory(path)) {
                throw new CliException(file + ": is a folder; name a file in it");
            }
            if (!Files.isRegularFile(path)) {
                return new Input(file, Files.newInputStream(path), null, spillFolder, keepLimit);
            }
            FileChannel channel = FileChannel.open(path);
            return new Input(file, Channels.newInputStream(channel), channel, spillFolder, keepLimit);
        } catch (IOException e) {
            throw new CliException(file, "read", e);
        }
    }

    public String name() {
        return name;
    }

    /** Returns the first bytes, or all of a shorter input, and leaves them to be read. Call it before any read. */
    public byte[] peek(int length) {
        byte[] bytes = new byte[length];
        int count = read(bytes, 0, length);
        rewind();
        return Arrays.copyOf(bytes, count);
    }

    /** Returns whether there is nothing to read. Call it before any read. */
    public boolean isEmpty() {
        return peek(1).length == 0;
    }

    /** Says that only a failure near the start will lead to a {@link #rewind}, so that a long pipe need not be kept. */
    public void readOnce() {
        readOnce = true;
    }

    public boolean canRewind() {
        return rewindable;
    }

    /** Adds a sentence to every {@link #error} from now on. */
    public void advise(String sentence) {
        advice = " (" + sentence + ")";
    }

    /** Returns the number of unread bytes. A pipe has to be drained to learn it. */
    public long remaining() {
        if (size == UNKNOWN) {
            if (!rewindable) {
                spool.close();
                spoolStart = position;
            }
            byte[] piece = new byte[PIECE_BYTES];
            while (!streamEnded) {
                spool.append(piece, 0, readStream(piece, 0, piece.length));
            }
            size = spoolStart + spool.size();
        }
        return Math.max(0, size - position);
    }

    /** Returns the input's size, or 0 for a pipe that has not been drained. */
    public long knownSize() {
        return Math.max(0, size);
    }

    /** Returns how much of the input has been read, from 0 to 1. */
    public double fractionRead() {
        return size <= 0 ? 0 : Math.min(1, (double) position / size);
    }

    /** Starts again at the first byte. */
    public void rewind() {
        if (!rewindable) {
            throw new IllegalStateException(name + " was not kept");
        }
        position = 0;
        try {
            if (file != null) {
                file.position(0);
                streamEnded = false;
            }
        } catch (IOException e) {
            throw new CliException(name, "read", e);
        }
    }

    /** Reads {@code length} bytes, or fewer at the end of the input, and returns how many. */
    public int read(byte[] target, int offset, int length) {
        int replayed = (int) Math.max(0, Math.min(length, spoolStart + spool.size() - position));
        if (replayed > 0) {
            spool.read(position - spoolStart, target, offset, replayed);
        }
        int fresh = readStream(target, offset + replayed, length - replayed);
        position += replayed + fresh;
        if (file == null && fresh > 0) {
            rewindable &= !readOnce || position <= PIECE_BYTES;
            if (rewindable) {
                spool.append(target, offset + replayed, fresh);
            }
        }
        return replayed + fresh;
    }

    private int readStream(byte[] target, int offset, int length) {
        int done = 0;
        try {
            while (done < length && !streamEnded) {
                int count = stream.read(target, offset + done, Math.min(length - done, PIECE_BYTES));
                streamEnded = count < 0;
                done += Math.max(0, count);
            }
        } catch (IOException e) {
            throw new CliException(name, "read", e);
        }
        return done;
    }

    /** Reads bytes that {@link #remaining} has promised. */
    public void readFully(byte[] target, int length) {
        if (read(target, 0, length) < length) {
            throw error("the file shrank while it was being read; try again once nothing writes to it");
        }
    }

    /** Returns a failure that blames this input. */
    public CliException error(String problem) {
        return new CliException(name + ": " + problem + advice);
    }

    @Override
    public void close() {
        spool.close();
        try {
            stream.close();
        } catch (IOException e) {
            throw new CliException(name, "close", e);
        }
    }
}
