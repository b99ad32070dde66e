package io.hrs.cuda.internal;

import io.hrs.internal.Log;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Loads JCuda's native library, and turns its pages of stack traces into one line. */
final class NativeLibrary {
    private NativeLibrary() {}

    /** Returns null on success, else why the library cannot be used. */
    static @Nullable String load() {
        String system = System.getProperty("os.name", "");
        String processor = System.getProperty("os.arch", "");
        if (!(system.startsWith("Linux") || system.startsWith("Windows"))
                || !Set.of("amd64", "x86_64").contains(processor)) {
            return "JCuda runs only on Linux and Windows on x86-64, not " + system + " on " + processor
                    + "; use the opencl or cpu backend";
        }
        try {
            NativeLibrary.class
                    .getModule()
                    .addReads(Class.forName("jcuda.driver.JCudaDriver").getModule());
            return null;
        } catch (ClassNotFoundException e) {
            return "JCuda is missing; add org.jcuda:jcuda to the class path";
        } catch (LinkageError e) {
            Log.of(NativeLibrary.class).debug("JCuda could not be loaded", e);
            return explain(e.getMessage() + " " + e.getCause());
        }
    }

    static String explain(String error) {
        if (error.contains("libcuda.so.1") || error.contains("Can't find dependent libraries")) {
            return "no NVIDIA driver was found; install driver 525 or later";
        }
        if (error.contains("No resource found")) {
            return "JCuda's native library is missing; put org.jcuda:jcuda-natives on the class path,"
                    + " not the module path";
        }
        return "JCuda's native library could not be loaded; it is unpacked to java.io.tmpdir, which must be writable"
                + " and allow execution (the debug log of io.hrs.cuda has the cause)";
    }
}
