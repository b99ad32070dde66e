package io.hrs;

import io.hrs.internal.Arguments;
import io.hrs.internal.routing.AutoRouter;
import io.hrs.internal.routing.Providers;
import io.hrs.internal.routing.Route;
import io.hrs.internal.routing.Router;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.Availability;
import io.hrs.spi.BackendProvider;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens sorters on the backends that {@link java.util.ServiceLoader} finds. */
public final class Sorters {
    /** Set once. A holder class would turn a failure to open into a permanent {@link NoClassDefFoundError}. */
    private static volatile @Nullable Sorter shared;

    private Sorters() {}

    /**
     * Returns the sorter that the whole process shares, with {@link SorterConfig#defaults()}. It needs no closing, and
     * ignores {@link Sorter#close()}.
     */
    public static Sorter shared() {
        Sorter sorter = shared;
        return sorter != null ? sorter : openShared();
    }

    private static synchronized Sorter openShared() {
        Sorter sorter = shared;
        if (sorter == null) {
            sorter = open(null, SorterConfig.defaults(), false);
            shared = sorter;
        }
        return sorter;
    }

    /** Opens a sorter with {@link SorterConfig#defaults()}. */
    public static Sorter open() {
        return open(SorterConfig.defaults());
    }

    /**
     * Opens a sorter on the named backend; see {@link SorterConfig#withBackend}.
     *
     * @throws SortException if there is no such backend, or it cannot run here
     */
    public static Sorter open(String backend) {
        return open(SorterConfig.defaults().withBackend(backend));
    }

    /**
     * Opens a sorter. A backend asked for by name never falls back to another.
     *
     * @throws SortException if there is no such backend, or it cannot run here
     */
    public static Sorter open(SorterConfig config) {
        return open(null, Arguments.notNull(config, "config"), true);
    }

    /**
     * Opens a sorter on a provider that need not be registered. Of the config's backend name only the selector counts.
     *
     * @throws SortException if the backend cannot run here
     */
    public static Sorter open(BackendProvider provider, SorterConfig config) {
        return open(Arguments.notNull(provider, "provider"), Arguments.notNull(config, "config"), true);
    }

    private static Sorter open(@Nullable BackendProvider provider, SorterConfig config, boolean closeable) {
        Workers workers = Workers.of(config);
        SorterConfig lent = workers.lend(config);
        return new Sorter(provider == null ? router(lent) : route(provider, lent), workers, config, closeable);
    }

    /** Probes every backend on the class path, and lists them in the order that {@code auto} prefers. */
    public static List<BackendInfo> backends() {
        List<BackendInfo> backends = new ArrayList<>();
        for (BackendProvider provider : Providers.discover()) {
            Availability availability = Providers.probe(provider, "");
            backends.add(new BackendInfo(provider.name(), availability.isAvailable(), availability.detail()));
        }
        return List.copyOf(backends);
    }

    /**
     * Says in one line, for people, where {@code auto} would send a first large sort under this config, and why. Where a
     * GPU stands a chance, it starts the driver and times a few short sorts, as that sort would.
     *
     * @throws SortException if no backend can run here
     */
    public static String explainAuto(SorterConfig config) {
        try (AutoRouter auto = new AutoRouter(Providers.discover(), Arguments.notNull(config, "config"))) {
            return auto.explain();
        }
    }

    /** Returns the names of the backends on the class path, available or not, without starting any driver. */
    public static List<String> backendNames() {
        return Providers.discover().stream().map(BackendProvider::name).toList();
    }

    private static Router router(SorterConfig config) {
        List<BackendProvider> providers = Providers.discover();
        if (config.backend().equals(SorterConfig.AUTO)) {
            return new AutoRouter(providers, config);
        }
        String name = config.backend().split(":", 2)[0];
        if (name.equals(SorterConfig.AUTO)) {
            throw new SortException("auto takes no selector; name the backend, as in cuda:1");
        }
        return route(Providers.named(name, providers), config);
    }

    private static Router route(BackendProvider provider, SorterConfig config) {
        String[] parts = config.backend().split(":", 2);
        String selector = parts.length == 2 ? parts[1] : "";
        Availability availability = Providers.probe(provider, selector);
        if (!availability.isAvailable()) {
            throw new SortException(provider.name() + " is unavailable: " + availability.detail());
        }
        return Route.open(provider, selector, config);
    }
}
