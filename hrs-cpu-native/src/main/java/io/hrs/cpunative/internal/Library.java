package io.hrs.cpunative.internal;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.jspecify.annotations.Nullable;

/**
 * Loads the library from the jar, once for each class loader. Each gets a copy of its own, as the JVM demands, in a new folder
 * that no other user can enter, and the copy is deleted as soon as it is mapped.
 */
final class Library {
    /** Why the library is not loaded; null if it is. */
    static final @Nullable String OBJECTION = load();

    private static final String FILE = "libhrs-linux-x86_64.so";
    private static final int ATTEMPTS = 100;

    private Library() {}

    private static @Nullable String load() {
        String platform = System.getProperty("os.name") + " on " + System.getProperty("os.arch");
        if (!platform.equals("Linux on amd64")) {
            return "there are no kernels for " + platform;
        }
        try (InputStream library = Library.class.getResourceAsStream(FILE)) {
            if (library == null) {
                return "the kernels were left out of this build, which needs g++ 12 or later on x86-64 Linux";
            }
            load(library);
            return null;
        } catch (IllegalCallerException denied) {
            return "native access is denied; allow it with --enable-native-access";
        } catch (IOException | RuntimeException | LinkageError e) {
            return "the kernels cannot be loaded from " + System.getProperty("java.io.tmpdir") + ": " + e;
        }
    }

    @SuppressWarnings("restricted") // The manual names the flag that allows it.
    private static void load(InputStream library) throws IOException {
        File folder = createPrivateFolder().toFile();
        File copy = new File(folder, FILE);
        try {
            try (OutputStream out = new FileOutputStream(copy)) {
                library.transferTo(out);
            }
            System.load(copy.getAbsolutePath());
        } finally {
            copy.delete();
            folder.delete();
        }
    }

    /** Creating fails if the name exists, even as a link, so it need not be secret. The JDK's way first seeds a SecureRandom. */
    private static Path createPrivateFolder() throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                return Files.createDirectory(
                        Path.of(System.getProperty("java.io.tmpdir"), "hrs-" + System.nanoTime()),
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            } catch (FileAlreadyExistsException taken) {
                if (attempt == ATTEMPTS) {
                    throw taken;
                }
            }
        }
    }
}
