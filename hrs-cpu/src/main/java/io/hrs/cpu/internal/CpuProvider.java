package io.hrs.cpu.internal;

import io.hrs.SorterConfig;
import io.hrs.cpu.internal.loops.Vectors;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.Availability;
import io.hrs.spi.Backend;
import io.hrs.spi.BackendProvider;

/** Registers the backend {@code cpu}. */
public final class CpuProvider implements BackendProvider, Workers.Borrower {
    static final String NAME = "cpu";

    private final Tuning tuning;

    /** For {@link java.util.ServiceLoader}. */
    public CpuProvider() {
        this(Tuning.DEFAULT);
    }

    CpuProvider(Tuning tuning) {
        this.tuning = tuning;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public int priority() {
        return 100;
    }

    /** Below this, the tenth of a microsecond that a request costs makes ordered or repetitive keys slower than the JDK. */
    @Override
    public int minimumArrayLength() {
        return 256;
    }

    @Override
    public Availability probe(String selector) {
        int processors = Runtime.getRuntime().availableProcessors();
        return Availability.withoutSelector(
                selector,
                System.getProperty("os.arch") + ", " + processors + (processors == 1 ? " processor" : " processors")
                        + ", " + Vectors.describe());
    }

    @Override
    public Backend open(String selector, SorterConfig config) {
        return new CpuBackend(config, tuning);
    }
}
