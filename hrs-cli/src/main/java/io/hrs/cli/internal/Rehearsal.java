package io.hrs.cli.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A small sort of each usual kind. The launcher has the JVM note which classes these load, and archives them. */
final class Rehearsal {
    /** The system property that asks for a rehearsal before the command, and names a folder for its files. */
    static final String FOLDER = "hrs.internal.rehearsalFolder";

    private Rehearsal() {}

    static void run(Console console, Path folder) {
        String array = folder.resolve("keys.npy").toString();
        String table = write(folder.resolve("table.csv"), "name,price\nb,2.5\na,1\n");
        Main.run(console, "sort", write(folder.resolve("decimals.txt"), "2.5\n1\n"), "-r");
        Main.run(console, "sort", table, "-k", "name", "-k", "price:desc", "-o", table);
        Main.run(console, "generate", array, "--type", "f64", "--count", "3");
        Main.run(console, "sort", array, "-o", array, "--stable");
        Main.run(console, "check", array);
    }

    private static String write(Path file, String text) {
        try {
            return Files.writeString(file, text).toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
