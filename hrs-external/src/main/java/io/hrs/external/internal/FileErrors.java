package io.hrs.external.internal;

import io.hrs.SortException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;

/** Turns I/O failures into one line that names the file, the cause and the way out. */
public final class FileErrors {
    private FileErrors() {}

    /** Returns "name: cannot verb: cause", unless an interrupt was the cause, which is thrown as such. */
    public static SortException of(Object name, String verb, IOException cause, String wayOut) {
        SortException.throwIfInterrupted(Thread.currentThread());
        return new SortException(name + ": cannot " + verb + ": " + reason(cause) + wayOut, cause);
    }

    public static SortException of(Object name, String verb, IOException cause) {
        return of(name, verb, cause, "");
    }

    /** Returns the cause in the words of the operating system. */
    public static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage();
        return reason == null ? cause.toString() : reason.toLowerCase(Locale.ROOT);
    }
}
