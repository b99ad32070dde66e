package io.hrs;

import io.hrs.internal.Arguments;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one sort did. The figures describe a backend's work and may change as it is tuned. */
public final class SortStats {
    private final String backend;
    private final int countingPasses;
    private final int kernelLaunches;
    private final long bytesMoved;
    private final long scratchBytes;
    private final long deviceScratchBytes;
    private final Map<String, Duration> phaseTimes;

    private SortStats(Builder builder) {
        backend = builder.backend;
        countingPasses = builder.countingPasses;
        kernelLaunches = builder.kernelLaunches;
        bytesMoved = builder.bytesMoved;
        scratchBytes = builder.scratchBytes;
        deviceScratchBytes = builder.deviceScratchBytes;
        phaseTimes = builder.phaseTimes == null
                ? Map.of()
                : Collections.unmodifiableMap(new LinkedHashMap<>(builder.phaseTimes));
    }

    /** Starts the report of the named backend, with every figure at zero. */
    public static Builder builder(String backend) {
        return new Builder(Arguments.notNull(backend, "backend"));
    }

    /** Returns the name of the backend that ran the sort; never {@code auto}. */
    public String backend() {
        return backend;
    }

    /** Returns the most counting passes that any key went through before its local sort. */
    public int countingPasses() {
        return countingPasses;
    }

    /** Returns how many kernels were launched on a device. */
    public int kernelLaunches() {
        return kernelLaunches;
    }

    /**
     * Returns the bytes read from and written to the memory the sort ran in, bookkeeping included. Transfers between
     * host and device do not count, nor does work in on-chip memory or cache-sized buffers. It is 0 if the backend does not count them.
     */
    public long bytesMoved() {
        return bytesMoved;
    }

    /** Returns the host memory used beside the columns, in bytes. */
    public long scratchBytes() {
        return scratchBytes;
    }

    /** Returns the device memory that the sorter provided for this sort, in bytes. */
    public long deviceScratchBytes() {
        return deviceScratchBytes;
    }

    /**
     * Returns the elapsed time of each phase, in the order the phases began. The names are the backend's own. A sort
     * too short to be worth timing has none.
     */
    public Map<String, Duration> phaseTimes() {
        return phaseTimes;
    }

    @Override
    public String toString() {
        return backend + ": " + countingPasses + " counting passes, " + kernelLaunches + " kernel launches, "
                + bytesMoved + " bytes moved, " + scratchBytes + " bytes of scratch, " + deviceScratchBytes
                + " on the device, phases " + phaseTimes;
    }

    /** Collects a backend's figures. Not safe to share between threads. */
    public static final class Builder {
        private final String backend;
        private int countingPasses;
        private int kernelLaunches;
        private long bytesMoved;
        private long scratchBytes;
        private long deviceScratchBytes;
        private @Nullable Map<String, Duration> phaseTimes;

        private Builder(String backend) {
            this.backend = backend;
        }

        /** Sets {@link SortStats#countingPasses()}. */
        public Builder countingPasses(int passes) {
            countingPasses = passes;
            return this;
        }

        /** Sets {@link SortStats#kernelLaunches()}. */
        public Builder kernelLaunches(int launches) {
            kernelLaunches = launches;
            return this;
        }

        /** Sets {@link SortStats#bytesMoved()}. */
        public Builder bytesMoved(long bytes) {
            bytesMoved = bytes;
            return this;
        }

        /** Sets {@link SortStats#scratchBytes()}. */
        public Builder scratchBytes(long bytes) {
            scratchBytes = bytes;
            return this;
        }

        /** Sets {@link SortStats#deviceScratchBytes()}. */
        public Builder deviceScratchBytes(long bytes) {
            deviceScratchBytes = bytes;
            return this;
        }

        /** Adds {@code time} to the named phase of {@link SortStats#phaseTimes()}. */
        public Builder addPhase(String name, Duration time) {
            if (phaseTimes == null) {
                phaseTimes = new LinkedHashMap<>();
            }
            Duration before = phaseTimes.getOrDefault(Arguments.notNull(name, "name"), Duration.ZERO);
            phaseTimes.put(name, before.plus(Arguments.notNull(time, "time")));
            return this;
        }

        /** Returns the figures as they stand. */
        public SortStats build() {
            return new SortStats(this);
        }
    }
}
