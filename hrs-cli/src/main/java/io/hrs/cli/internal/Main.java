package io.hrs.cli.internal;

import io.hrs.SortException;
import io.hrs.cli.internal.io.CliException;
import io.hrs.cli.internal.sort.Memory;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;

/** The {@code hrs} command: chooses a subcommand, and turns every failure into one line and exit code 2. */
public final class Main {
    static final int DONE = 0;
    static final int DISORDER = 1;
    static final int FAILED = 2;

    private Main() {}

    public static void main(String[] arguments) {
        AtomicBoolean ended = new AtomicBoolean();
        int exitCode = FAILED;
        try {
            Console console = Console.ofProcess();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> reportSignal(ended, console), "hrs-signal"));
            String rehearsalFolder = System.getProperty(Rehearsal.FOLDER);
            if (rehearsalFolder != null) {
                Rehearsal.run(console, Path.of(rehearsalFolder));
            }
            exitCode = run(console, arguments);
        } catch (RuntimeException | Error e) {
            System.err.println("hrs: " + e);
        } finally {
            // Whatever escapes from main gives exit code 1, which means disorder.
            ended.set(true);
            System.exit(exitCode);
        }
    }

    /** Only a signal shuts the JVM down before the command has ended. */
    private static void reportSignal(AtomicBoolean ended, Console console) {
        if (!ended.get()) {
            if (console.isTerminal().getAsBoolean()) {
                // The line holds the terminal's echo of the key, and perhaps a progress bar.
                console.messages().println();
            }
            console.error("interrupted; no unfinished file was kept");
        }
    }

    static int run(Console console, String... arguments) {
        try {
            PlainArguments plain = PlainArguments.parse(arguments);
            int exitCode = plain != null ? new SortCommand(console, plain).call() : Commands.run(console, arguments);
            console.checkReport();
            return exitCode;
        } catch (RuntimeException | Error e) {
            report(e, console);
            return FAILED;
        }
    }

    private static void report(Throwable failure, Console console) {
        if (failure instanceof CliException known && known.isBrokenPipe()) {
            return;
        }
        if (failure instanceof CliException || failure instanceof SortException) {
            console.error(String.valueOf(failure.getMessage()));
        } else if (failure instanceof InvalidPathException path) {
            console.error(path.getInput() + ": is not a file name in this locale; set LC_ALL=C.UTF-8");
        } else if (failure instanceof OutOfMemoryError) {
            console.error(Memory.heapIsFull());
        } else {
            String place = Arrays.stream(failure.getStackTrace())
                    .findFirst()
                    .map(frame -> " in " + frame)
                    .orElse("");
            console.error("internal error, please report it: " + failure + place);
        }
    }
}
