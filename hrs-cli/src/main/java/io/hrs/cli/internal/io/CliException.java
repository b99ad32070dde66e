package io.hrs.cli.internal.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;

/** A failure that the user can mend. It is reported as one line, without a stack trace. */
public class CliException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public CliException(String message) {
        super(message);
    }

    /** Describes an I/O failure as "file: cannot verb: cause". */
    public CliException(String file, String verb, IOException cause) {
        super(file + ": cannot " + verb + ": " + reason(cause), cause);
    }

    /** Returns whether the reader of a pipe has left, as {@code head} does once it has enough. */
    public final boolean isBrokenPipe() {
        return getCause() instanceof IOException cause && reason(cause).equals("broken pipe");
    }

    private static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage();
        return reason == null ? cause.toString() : reason.toLowerCase(Locale.ROOT);
    }

    /** Quotes a piece of a file for a message: short, and without characters that would act on a terminal. */
    public static String quote(String content) {
        String shown = content.length() > 40 ? content.substring(0, 40) + "..." : content;
        return '"' + shown.replace("\t", "\\t").replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?") + '"';
    }
}
