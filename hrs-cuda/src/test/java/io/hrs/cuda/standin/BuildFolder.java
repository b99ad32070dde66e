package io.hrs.cuda.standin;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Supplier;

/** Where tests compile things: one folder that the build names, so that all its modules and JVMs share the results. */
final class BuildFolder {
    private BuildFolder() {}

    static Path path() {
        try {
            return Files.createDirectories(Path.of(System.getProperty("hrs.test.standInFolder", "target/stand-in"))
                    .toAbsolutePath());
        } catch (IOException e) {
            throw new IllegalStateException("there is no folder to build the stand-in driver in", e);
        }
    }

    static Path write(String name, String text) {
        try {
            Path file = path().resolve(name);
            return Files.exists(file) && Files.readString(file).equals(text) ? file : Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs the recipe unless it last succeeded with the same inputs. Returns what it printed then. */
    static String make(String name, String inputs, Supplier<String> recipe) {
        Path log = path().resolve(name + ".log");
        String fingerprint = Ptx.sha256(inputs) + "\n";
        try {
            if (!Files.exists(log) || !Files.readString(log).startsWith(fingerprint)) {
                Files.deleteIfExists(log);
                Files.writeString(log, fingerprint + recipe.get());
            }
            return Files.readString(log).substring(fingerprint.length());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a build while no other JVM does. One lock serves all, since the system reports a deadlock among several. */
    static synchronized Path alone(Supplier<Path> build) {
        try (FileChannel channel =
                FileChannel.open(path().resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            channel.lock();
            return build.get();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a command whose words hold no spaces. */
    static String run(String command) {
        return run(List.of(command.split(" ", -1)));
    }

    static String run(List<String> command) {
        return Tool.run(new ProcessBuilder(command).directory(path().toFile()));
    }
}
