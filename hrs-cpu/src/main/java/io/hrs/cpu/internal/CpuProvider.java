package io.hrs.cpu.internal;

import io.hrs.SorterConfig;
import io.hrs.cpu.internal.pass.Kernels;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.Availability;
import io.hrs.spi.Backend;
import io.hrs.spi.BackendProvider;
import java.util.Iterator;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Registers the backend {@code cpu}. */
public final class CpuProvider implements BackendProvider, Workers.Borrower {
    static final String NAME = "cpu";

    /** Null to take the kernels that the class path offers, and the tuning that suits them. */
    private final @Nullable Choice fixed;

    /** The kernels are null where Java runs. */
    private record Choice(Tuning tuning, @Nullable Kernels kernels, String description) {}

    /** The one place that chooses, when a backend is first probed. */
    private static final class Installed {
        static final Choice CHOICE = choose();

        private static Choice choose() {
            String reason = "io.hrs:hrs-cpu-native is not on the class path";
            try {
                Iterator<Kernels> found = ServiceLoader.load(Kernels.class, Kernels.class.getClassLoader())
                        .iterator();
                if (found.hasNext()) {
                    Kernels kernels = found.next();
                    reason = kernels.describe();
                    if (kernels.areUsable()) {
                        return new Choice(Tuning.NATIVE, kernels, "native kernels (" + reason + ")");
                    }
                }
            } catch (ServiceConfigurationError | LinkageError e) {
                reason = "hrs-cpu-native cannot be loaded: " + e;
            }
            return new Choice(Tuning.DEFAULT, null, "Java (" + reason + ")");
        }
    }

    /** For {@link ServiceLoader}. */
    public CpuProvider() {
        fixed = null;
    }

    /** For tests. */
    public CpuProvider(Tuning tuning, @Nullable Kernels kernels) {
        fixed = new Choice(tuning, kernels, kernels == null ? "Java" : kernels.describe());
    }

    private Choice choice() {
        return fixed != null ? fixed : Installed.CHOICE;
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
        return choice().kernels == null ? 256 : 64;
    }

    @Override
    public Availability probe(String selector) {
        int processors = Runtime.getRuntime().availableProcessors();
        return Availability.withoutSelector(
                selector,
                System.getProperty("os.arch") + ", " + processors + (processors == 1 ? " processor" : " processors")
                        + ", " + choice().description);
    }

    @Override
    public Backend open(String selector, SorterConfig config) {
        return new CpuBackend(config, choice().tuning, choice().kernels);
    }
}
