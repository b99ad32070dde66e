package io.hrs;

import io.hrs.internal.Arguments;
import io.hrs.internal.ClassPathAccess;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Which backend a sorter uses and what it may spend. Immutable: each {@code with} method returns a new value. */
public final class SorterConfig {
    static final String AUTO = "auto";

    static {
        // Every way into our other modules starts with a configuration.
        ClassPathAccess.grant(SorterConfig.class.getClassLoader());
    }

    private final String backend;
    private final int threads;
    private final @Nullable Executor executor;
    private final long memoryLimit;
    private final long deviceMemoryLimit;

    private SorterConfig(
            String backend, int threads, @Nullable Executor executor, long memoryLimit, long deviceMemoryLimit) {
        this.backend = backend;
        this.threads = threads;
        this.executor = executor;
        this.memoryLimit = memoryLimit;
        this.deviceMemoryLimit = deviceMemoryLimit;
    }

    /**
     * Returns one thread per processor, no memory limits, and the backend named by the system property
     * {@code hrs.backend}, else by the environment variable {@code HRS_BACKEND}, else {@code auto}.
     */
    public static SorterConfig defaults() {
        String backend = System.getProperty("hrs.backend", "");
        if (backend.isBlank()) {
            backend = System.getenv().getOrDefault("HRS_BACKEND", "");
        }
        return new SorterConfig(
                backend.isBlank() ? AUTO : backend.strip(),
                Runtime.getRuntime().availableProcessors(),
                null,
                Long.MAX_VALUE,
                Long.MAX_VALUE);
    }

    /**
     * Names the backend: {@code auto}, or a name from {@link Sorters#backends()}. Text after a colon goes to that
     * backend to select a device, as in {@code cuda:1}.
     */
    public SorterConfig withBackend(String name) {
        if (Arguments.notNull(name, "name").isBlank()) {
            throw new IllegalArgumentException("the backend name is blank; use \"auto\" to let HRS choose");
        }
        return new SorterConfig(name.strip(), threads, executor, memoryLimit, deviceMemoryLimit);
    }

    /** Limits the threads that work on one sort, the calling thread included. */
    public SorterConfig withThreads(int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("threads must be at least 1, but is " + threads);
        }
        return new SorterConfig(backend, threads, executor, memoryLimit, deviceMemoryLimit);
    }

    /**
     * Runs parallel work on {@code executor} instead of threads of the sorter's own. The calling thread works too, so a
     * busy, refusing or failing executor only slows a sort down. Only a thread that called the sorter calls {@code execute},
     * and waits for as long as that does. The sorter never shuts it down.
     */
    public SorterConfig withExecutor(Executor executor) {
        return new SorterConfig(
                backend, threads, Arguments.notNull(executor, "executor"), memoryLimit, deviceMemoryLimit);
    }

    /** Limits the host memory that one sort uses as scratch. The columns themselves do not count. */
    public SorterConfig withMemoryLimit(long bytes) {
        return new SorterConfig(
                backend, threads, executor, Arguments.notNegative(bytes, "the memory limit"), deviceMemoryLimit);
    }

    /** Limits the device memory that the sorter holds at any time. */
    public SorterConfig withDeviceMemoryLimit(long bytes) {
        return new SorterConfig(
                backend, threads, executor, memoryLimit, Arguments.notNegative(bytes, "the device memory limit"));
    }

    /** Returns the backend's name, with its selector if it has one. */
    public String backend() {
        return backend;
    }

    /** Returns the most threads that work on one sort. */
    public int threads() {
        return threads;
    }

    /** Returns the caller's executor, if one was given. */
    public Optional<Executor> executor() {
        return Optional.ofNullable(executor);
    }

    /** Returns the limit on host scratch in bytes; {@link Long#MAX_VALUE} if there is none. */
    public long memoryLimit() {
        return memoryLimit;
    }

    /** Returns the limit on device memory in bytes; {@link Long#MAX_VALUE} if there is none. */
    public long deviceMemoryLimit() {
        return deviceMemoryLimit;
    }

    @Override
    public String toString() {
        return "backend " + backend + ", " + threads + " threads"
                + (executor == null ? "" : " on the caller's executor")
                + (memoryLimit == Long.MAX_VALUE ? "" : ", memory limit " + memoryLimit)
                + (deviceMemoryLimit == Long.MAX_VALUE ? "" : ", device memory limit " + deviceMemoryLimit);
    }
}
