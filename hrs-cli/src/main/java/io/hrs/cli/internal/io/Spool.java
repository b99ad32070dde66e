package io.hrs.cli.internal.io;

import io.hrs.external.SpillFile;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes of a pipe that are kept to be read again: in memory up to a limit, and from then on all of them in a spill file. */
final class Spool implements AutoCloseable {
    private final Path folder;
    private final long memoryLimit;
    private byte[] memory = new byte[0];
    private @Nullable SpillFile file;
    private long size;

    Spool(Path folder, long memoryLimit) {
        this.folder = folder;
        this.memoryLimit = memoryLimit;
    }

    long size() {
        return size;
    }

    void append(byte[] bytes, int offset, int length) {
        if (file == null && size + length > memoryLimit) {
            file = new SpillFile(folder);
            file.append(memory, 0, (int) size);
            memory = new byte[0];
        }
        if (file != null) {
            file.append(bytes, offset, length);
        } else {
            if (size + length > memory.length) {
                memory = Arrays.copyOf(memory, (int) Math.min(memoryLimit, 2 * (size + length)));
            }
            System.arraycopy(bytes, offset, memory, (int) size, length);
        }
        size += length;
    }

    void read(long position, byte[] target, int offset, int length) {
        if (file != null) {
            file.read(position, target, offset, length);
        } else {
            System.arraycopy(memory, (int) position, target, offset, length);
        }
    }

    /** Leaves it empty, and fit for use. */
    @Override
    public void close() {
        if (file != null) {
            file.close();
        }
        file = null;
        size = 0;
    }
}
