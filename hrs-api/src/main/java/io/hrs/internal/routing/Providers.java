package io.hrs.internal.routing;

import io.hrs.SortException;
import io.hrs.internal.ClassPathAccess;
import io.hrs.internal.Log;
import io.hrs.spi.Availability;
import io.hrs.spi.BackendProvider;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** Finds and probes backend providers. One broken provider never hides the others. */
public final class Providers {
    /** A class loader that fails on every step would otherwise keep the search going for ever. */
    private static final int MAX_LOAD_FAILURES = 100;

    private static final Map<String, String> ARTIFACTS = Map.of(
            "cuda", "hrs-cuda",
            "opencl", "hrs-opencl-fallback",
            "hetero", "hrs-hetero",
            "cpu", "hrs-cpu",
            "reference", "hrs-cpu-reference");

    private Providers() {}

    /** Returns the providers seen by the thread's class loader and by ours, highest priority first. */
    public static List<BackendProvider> discover() {
        ClassPathAccess.grant(Thread.currentThread().getContextClassLoader());
        ClassPathAccess.grant(Providers.class.getClassLoader());
        Map<String, BackendProvider> byName = new LinkedHashMap<>();
        load(ServiceLoader.load(BackendProvider.class), byName);
        ClassLoader own = Providers.class.getClassLoader();
        if (own != Thread.currentThread().getContextClassLoader()) {
            load(ServiceLoader.load(BackendProvider.class, own), byName);
        }
        // The way to a first sort has no lambda, since a JVM's first one takes as long as sorting a million keys.
        List<BackendProvider> providers = new ArrayList<>();
        for (BackendProvider provider : byName.values()) {
            int place = providers.size();
            while (place > 0 && providers.get(place - 1).priority() < provider.priority()) {
                place--;
            }
            providers.add(place, provider);
        }
        return providers;
    }

    private static void load(ServiceLoader<BackendProvider> loader, Map<String, BackendProvider> byName) {
        var found = loader.iterator();
        for (int failures = 0; failures < MAX_LOAD_FAILURES; ) {
            try {
                if (!found.hasNext()) {
                    return;
                }
                BackendProvider provider = found.next();
                byName.putIfAbsent(provider.name(), provider);
            } catch (ServiceConfigurationError | LinkageError e) {
                failures++;
                Log.of(Providers.class).warn("Skipping a backend that cannot be loaded: {}", e.toString());
            }
        }
    }

    /** Returns the provider with this name, or throws with the names that exist. */
    public static BackendProvider named(String name, List<BackendProvider> providers) {
        for (BackendProvider provider : providers) {
            if (provider.name().equals(name)) {
                return provider;
            }
        }
        String known =
                providers.stream().map(p -> ", " + p.name()).collect(Collectors.joining("", AutoRouter.NAME, ""));
        String artifact = ARTIFACTS.containsKey(name) ? "io.hrs:" + ARTIFACTS.get(name) : "its jar";
        throw new SortException("there is no backend named \"" + name + "\"; choose one of " + known + ", or add "
                + artifact + " to the class path");
    }

    /** Probes a provider; one that throws is unavailable. */
    public static Availability probe(BackendProvider provider, String selector) {
        try {
            return provider.probe(selector);
        } catch (RuntimeException | LinkageError e) {
            return Availability.unavailable("probing it failed: " + e.toString().replaceAll("\\s*\\R\\s*", " "));
        }
    }
}
