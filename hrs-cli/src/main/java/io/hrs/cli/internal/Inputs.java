package io.hrs.cli.internal;

import io.hrs.cli.internal.io.CliException;
import io.hrs.cli.internal.io.Input;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Several open inputs, which are closed together. */
final class Inputs implements AutoCloseable {
    private final List<Input> all = new ArrayList<>();
    private final InputStream standardInput;
    private final Path spillFolder;
    private final long memoryLimit;

    Inputs(InputStream standardInput, Path spillFolder, long memoryLimit) {
        this.standardInput = standardInput;
        this.spillFolder = spillFolder;
        this.memoryLimit = memoryLimit;
    }

    List<Input> open(List<String> files) {
        if (files.stream().filter(Input::isStandard).count() > 1) {
            throw new CliException("standard input can be read only once; name files");
        }
        int first = all.size();
        files.forEach(file -> all.add(Input.open(file, standardInput, spillFolder, memoryLimit)));
        return List.copyOf(all.subList(first, all.size()));
    }

    @Override
    public void close() {
        all.forEach(Input::close);
    }
}
