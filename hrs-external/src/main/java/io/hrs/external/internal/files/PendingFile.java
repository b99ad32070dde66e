package io.hrs.external.internal.files;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A file written under a temporary name beside its target, so that one rename puts it in place. */
public final class PendingFile {
    private final String name;
    private final Path target;
    private final Path temporary;
    private final boolean replaces;
    private final @Nullable PosixFileAttributes inherited;
    private final FileChannel channel;
    private @Nullable Path backup;

    public PendingFile(String name, Path target) throws IOException {
        this.name = name;
        this.target = target;
        temporary = sibling(".tmp");
        replaces = Files.exists(target);
        if (replaces && !Files.isWritable(target)) {
            throw new AccessDeniedException(name);
        }
        PosixFileAttributeView view = Files.getFileAttributeView(target, PosixFileAttributeView.class);
        inherited = replaces && view != null ? view.readAttributes() : null;
        // A new file follows the umask. One that replaces another stays private until it has that one's permissions.
        channel = inherited == null
                ? FileChannel.open(temporary, CREATE_NEW, WRITE)
                : FileChannel.open(
                        temporary,
                        Set.of(CREATE_NEW, WRITE),
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    }

    private Path sibling(String suffix) {
        return target.resolveSibling(
                ".hrs-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + suffix);
    }

    public String name() {
        return name;
    }

    public Path target() {
        return target;
    }

    public FileChannel channel() {
        return channel;
    }

    /** Ends the writing. The file reaches the disk before it gets its name, so that name never shows a part of it. */
    public void finish() throws IOException {
        if (inherited != null) {
            inherit(inherited);
        }
        channel.force(true);
        channel.close();
    }

    private void inherit(PosixFileAttributes earlier) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(temporary, PosixFileAttributeView.class);
        Set<PosixFilePermission> permissions = earlier.permissions();
        try {
            view.setGroup(earlier.group());
            view.setOwner(earlier.owner());
        } catch (FileSystemException notOurs) {
            // Only root gives files away. What the old group was allowed must not pass to another group.
            if (!view.readAttributes().group().equals(earlier.group())) {
                permissions.removeAll(PosixFilePermissions.fromString("---rwx---"));
            }
        }
        if (!view.readAttributes().permissions().equals(permissions)) {
            view.setPermissions(permissions);
        }
    }

    /** Keeps the file that {@link #publish} will replace, for {@link #retract}. */
    public void keepBackup() throws IOException {
        if (replaces) {
            backup = sibling(".old");
            try {
                Files.createLink(backup, target);
            } catch (FileSystemException | UnsupportedOperationException noHardLinks) {
                Files.copy(target, backup);
            }
        }
    }

    public void publish() throws IOException {
        Files.move(temporary, target, ATOMIC_MOVE);
    }

    public void retract() throws IOException {
        Path earlier = backup;
        // If the move fails the backup is the only copy, and must outlive discard().
        backup = null;
        if (earlier == null) {
            Files.delete(target);
        } else {
            Files.move(earlier, target, ATOMIC_MOVE);
        }
    }

    /** Removes the temporary names. The channel stays open, since another thread may still be writing. */
    public void discard() throws IOException {
        Files.deleteIfExists(temporary);
        if (backup != null) {
            Files.deleteIfExists(backup);
        }
    }
}
