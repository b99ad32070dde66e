package io.hrs.external;

import io.hrs.SortException;
import io.hrs.external.internal.FileErrors;
import io.hrs.external.internal.files.PendingFile;
import io.hrs.internal.Log;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Output files that appear together at {@link #commit}. A failure, SIGINT or SIGTERM before that leaves earlier files as
 * they were and no temporary file.
 */
public final class OutputFiles implements AutoCloseable {
    /** Linux's own limit on a chain of symbolic links. */
    private static final int MAX_LINKS = 40;

    private final List<PendingFile> files = new ArrayList<>();
    private final Thread onShutdown = new Thread(this::discard, "hrs-cleanup");
    private boolean discarded;

    /** Starts with no file. */
    public OutputFiles() {
        Runtime.getRuntime().addShutdownHook(onShutdown);
    }

    /** Starts the file that will replace {@code path}, beside it. Messages call it {@code name}. Leave the channel open. */
    public synchronized FileChannel create(String name, Path path) {
        checkNotDiscarded();
        try {
            Path target = followLinks(path);
            if (files.stream().anyMatch(other -> other.target().equals(target))) {
                throw new SortException(name + ": is named for both outputs; give each its own file");
            }
            PendingFile file = new PendingFile(name, target);
            files.add(file);
            return file.channel();
        } catch (IOException e) {
            throw FileErrors.of(name, "write", e);
        }
    }

    /** Finds the file that a write would reach, which need not exist yet. */
    private static Path followLinks(Path path) throws IOException {
        Path target = path.toAbsolutePath();
        for (int links = 0; Files.isSymbolicLink(target); links++) {
            if (links == MAX_LINKS) {
                throw new FileSystemException(path.toString(), null, "too many levels of symbolic links");
            }
            target = target.resolveSibling(Files.readSymbolicLink(target));
        }
        return target.resolveSibling(".").toRealPath().resolve(target.getFileName());
    }

    /** Gives every file its final name, or none, and returns once the files and their names are on the disk. */
    public void commit() {
        for (PendingFile file : files) {
            try {
                file.finish();
            } catch (IOException e) {
                throw FileErrors.of(file.name(), "write", e);
            }
        }
        publish();
        files.stream()
                .map(file -> file.target().resolveSibling(".").normalize())
                .distinct()
                .forEach(OutputFiles::sync);
    }

    /** The outputs are in place by now, so a failure is no reason to report that the sort failed. */
    private static void sync(Path folder) {
        try (FileChannel names = FileChannel.open(folder)) {
            names.force(true);
        } catch (IOException e) {
            // Windows opens no folder, nor does any system one that may only be written; some mounts sync none.
            if (!(e instanceof AccessDeniedException) && !FileErrors.reason(e).equals("invalid argument")) {
                Log.of(OutputFiles.class)
                        .warn("Cannot sync {}, so a power cut may undo the output: {}", folder, FileErrors.reason(e));
            }
        }
    }

    /** Holds the lock, so that a signal cannot come between two renames. */
    private synchronized void publish() {
        checkNotDiscarded();
        for (int i = 0; i < files.size(); i++) {
            PendingFile file = files.get(i);
            try {
                if (i < files.size() - 1) {
                    file.keepBackup();
                }
                file.publish();
            } catch (IOException e) {
                files.subList(0, i).forEach(OutputFiles::retract);
                throw FileErrors.of(file.name(), "write", e);
            }
        }
    }

    private static void retract(PendingFile file) {
        try {
            file.retract();
        } catch (IOException e) {
            throw FileErrors.of(file.name(), "restore the earlier file, which is kept beside it as .hrs-*.old", e);
        }
    }

    private void checkNotDiscarded() {
        if (discarded) {
            throw new SortException("interrupted; nothing was written");
        }
    }

    private synchronized void discard() {
        discarded = true;
        for (PendingFile file : files) {
            try {
                file.discard();
            } catch (IOException e) {
                Log.of(OutputFiles.class).warn("Cannot remove a temporary file: {}", e.toString());
            }
        }
    }

    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(onShutdown);
        } catch (IllegalStateException shuttingDown) {
            return;
        }
        for (PendingFile file : files) {
            try {
                file.channel().close();
            } catch (IOException e) {
                throw FileErrors.of(file.name(), "close", e);
            }
        }
    }
}
