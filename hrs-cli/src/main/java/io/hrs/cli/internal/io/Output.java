package io.hrs.cli.internal.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where a result is written, in pieces that the caller keeps large. Every failure names it. */
public final class Output {
    /** Linux's own limit on a chain of symbolic links. */
    private static final int MAX_LINKS = 40;

    private final String name;
    private final OutputStream stream;

    /** Takes the bytes of a file, piece by piece. */
    public interface Sink {
        void write(byte[] bytes, int offset, int length);
    }

    Output(String name, OutputStream stream) {
        this.name = name;
        this.stream = stream;
    }

    /** Knows every name of standard output, since descriptor 1 itself leads to standard error once the command runs. */
    public static boolean isStandard(String file) {
        if (file.equals("-") || file.equals("/dev/stdout")) {
            return true;
        }
        try {
            Path path = Path.of(file).toAbsolutePath();
            for (int links = 0; links < MAX_LINKS && !isDescriptorOne(path); links++) {
                path = path.resolveSibling(Files.readSymbolicLink(path));
            }
            return isDescriptorOne(path);
        } catch (IOException leadsElsewhere) {
            return false;
        }
    }

    private static boolean isDescriptorOne(Path path) throws IOException {
        if (!path.endsWith("1")) {
            return false;
        }
        String folder = path.resolveSibling(".").toRealPath().toString();
        return folder.matches("/dev/fd|/proc/" + ProcessHandle.current().pid() + "(/task/\\d+)?/fd");
    }

    public void write(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    public void write(byte[] bytes, int offset, int length) {
        try {
            stream.write(bytes, offset, length);
        } catch (IOException e) {
            throw new CliException(name, "write", e);
        }
    }
}
