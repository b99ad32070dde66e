package io.hrs.cli.internal.io;

import static java.nio.file.StandardOpenOption.APPEND;

import io.hrs.external.OutputFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The files that one command writes. They appear together at {@link #commit}; a failure, SIGINT or SIGTERM before that
 * leaves earlier files as they were and no temporary file. Pipes and devices cannot be renamed, and are written to.
 */
public final class Outputs implements AutoCloseable {
    private final OutputStream standardOutput;
    private final OutputFiles files = new OutputFiles();
    private final List<OutputStream> streams = new ArrayList<>();

    public Outputs(OutputStream standardOutput) {
        this.standardOutput = standardOutput;
    }

    public Output create(String file) {
        if (Output.isStandard(file)) {
            return new Output("standard output", standardOutput);
        }
        Path path = Path.of(file);
        if (Files.isDirectory(path) || file.endsWith("/")) {
            throw new CliException(file + ": is a folder; name a file to write");
        }
        try {
            boolean isDescriptor = file.startsWith("/dev/fd/") || file.equals("/dev/stderr");
            if (isDescriptor || (Files.exists(path) && !Files.isRegularFile(path))) {
                OutputStream stream = Files.newOutputStream(path, APPEND);
                streams.add(stream);
                return new Output(file, stream);
            }
            return new Output(file, Channels.newOutputStream(files.create(file, path)));
        } catch (IOException e) {
            throw new CliException(file, "write", e);
        }
    }

    /** Gives every file its final name, or none. */
    public void commit() {
        files.commit();
    }

    @Override
    public void close() {
        files.close();
        for (OutputStream stream : streams) {
            try {
                stream.close();
            } catch (IOException e) {
                throw new CliException("an output", "close", e);
            }
        }
    }
}
