package io.hrs.cuda.standin;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.testkit.Prerequisite;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Assumptions;

/**
 * A strict {@code libcuda.so.1} that runs the kernels on the host. Call {@link #install()} before anything in the JVM
 * uses JCuda or probes the backends, and {@link #assertClean()} after a test has closed its sorters.
 */
public final class StandInDriver {
    /** What the driver reports about itself and its devices, and enforces. */
    public enum Setting {
        /** From 0 to 4; 1 by default. */
        DEVICE_COUNT,
        /** As {@code cuDriverGetVersion} gives it; 12000 by default. */
        DRIVER_VERSION,
        /** Bytes on each device; 4 GiB by default. */
        DEVICE_MEMORY,
        /** Bytes in all; 1 GiB by default. */
        PINNED_MEMORY,
        /** Times ten; 61 by default. */
        COMPUTE_CAPABILITY,
        COMPUTE_MODE,
        MAX_THREADS,
        MAX_SHARED_MEMORY,
        MAX_BLOCKS,
        /** How many of the devices, from the first on, are integrated; none by default. */
        INTEGRATED_DEVICES
    }

    private static @Nullable Path folder;

    private StandInDriver() {}

    /**
     * Builds the driver unless it is up to date, and loads it, so that JCuda binds to it and not to a real one.
     *
     * @return the folder to put on {@code LD_LIBRARY_PATH} for a child process to use the driver
     */
    public static synchronized Path install() {
        if (folder == null) {
            Assumptions.assumeTrue(
                    System.getProperty("os.name").equals("Linux")
                            && System.getProperty("os.arch").equals("amd64"),
                    "the stand-in CUDA driver needs Linux on x86-64");
            Prerequisite.require(Tool.find("g++").isPresent(), "the stand-in CUDA driver needs g++ (Debian: g++)");
            Path driver = BuildFolder.alone(StandInBuild::run);
            System.load(driver.toString());
            folder = driver.getParent();
        }
        return folder;
    }

    /** Fails if any rule of the API was broken since the last check, or if anything is still held. */
    public static void assertClean() {
        assertThat(takeViolations()).as("misuse of the driver").isEmpty();
        assertThat(leaks()).as("leaks").isEmpty();
    }

    /** Frees everything and restores the default settings, as if the process had just started. */
    public static native void reset();

    public static void set(Setting setting, long value) {
        set(setting.name(), value);
    }

    private static native void set(String setting, long value);

    /**
     * Makes one call fail with the given CUDA result. A result that ruins a real context ruins this one too. A call that
     * releases something does so before it fails.
     *
     * @param function the function whose calls are counted, such as "cuMemAlloc"; empty to count all
     * @param index how many of those calls succeed first
     */
    public static native void failCall(String function, long index, int result);

    /** Withdraws the failure that {@link #failCall} asked for, and returns whether it was still to come. */
    public static native boolean cancelFailure();

    /** Makes the next call of a function wait inside the driver until {@link #releaseCall}, or for a minute. */
    public static native void holdCall(String function);

    /** Returns whether the call that {@link #holdCall} named is waiting. */
    public static native boolean isHoldingCall();

    /** Lets the call that is held go on. */
    public static native void releaseCall();

    /** Runs {@code action} and returns the driver functions that were called meanwhile, in order. */
    public static List<String> callsOf(Runnable action) {
        startTrace();
        String trace;
        try {
            action.run();
        } finally {
            trace = takeTrace();
        }
        return trace.lines().toList();
    }

    private static native void startTrace();

    private static native String takeTrace();

    /** Returns the broken rules and kernel faults since the last call, one a line. */
    public static native String takeViolations();

    /** Returns what is held now, or was still held when its context was destroyed, one kind a line. */
    public static native String leaks();

    /** Returns the most memory that was allocated on one device since the last call. */
    public static native long takePeakDeviceBytes();
}
