package io.hrs.internal.routing;

import io.hrs.SortException;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.internal.Log;
import io.hrs.spi.Availability;
import io.hrs.spi.BackendProvider;
import io.hrs.spi.SortRequest;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of {@code auto}'s backends. It is opened when a request first reaches it. After a failure it rests, twice as long
 * each time in a row, or is given up if it cannot work.
 */
final class Candidate {
    private static final Duration FIRST_REST = Duration.ofSeconds(10);
    private static final Duration LONGEST_REST = Duration.ofHours(1);

    /** Stops a search through exceptions that are each other's causes. */
    private static final int MAX_CAUSES = 20;

    private final BackendProvider provider;
    private final SorterConfig config;
    private final LongSupplier clock;
    private final long minimumLength;
    /** Whether its failures are the caller's, because no backend after it would do better. */
    private final boolean last;

    private volatile @Nullable Route route;
    private volatile @Nullable Boolean installed;
    /** Why it is never to be used. */
    private volatile @Nullable String objection;
    /** Null once a sort has succeeded. */
    private volatile @Nullable Rest rest;

    private boolean probed;
    private boolean warned;

    private record Rest(String cause, long since, long nanos) {}

    Candidate(BackendProvider provider, SorterConfig config, LongSupplier clock, boolean last) {
        this.provider = provider;
        this.config = config;
        this.clock = clock;
        this.minimumLength = provider.minimumAutoLength();
        this.last = last;
    }

    String name() {
        return provider.name();
    }

    boolean isAccelerator() {
        return provider instanceof Accelerator;
    }

    long minimumLength() {
        return minimumLength;
    }

    int minimumArrayLength() {
        return provider.minimumArrayLength();
    }

    boolean isOpen() {
        return route != null;
    }

    /** Returns whether anything known so far speaks against offering it the request. Starts no driver. */
    boolean declines(SortRequest request) {
        return request.length() < minimumLength || objection != null || isResting() || !mayBeInstalled();
    }

    private boolean isResting() {
        Rest current = rest;
        return current != null && clock.getAsLong() - current.since < current.nanos;
    }

    private boolean mayBeInstalled() {
        Boolean known = installed;
        if (known == null) {
            known = !(provider instanceof Accelerator accelerator) || accelerator.mayBeInstalled();
            installed = known;
        }
        return known;
    }

    /** Returns why it is not being used, for a backend that declined a request or did not take it. */
    String reason() {
        Rest current = rest;
        return Objects.requireNonNullElseGet(objection, () -> {
            if (current != null) {
                return current.cause;
            }
            return mayBeInstalled()
                    ? "the sort does not fit the device or the heap"
                    : "its driver is not on the library path";
        });
    }

    /** Probes the backend, once, and returns whether {@code auto} may use it. */
    synchronized boolean isEligible() {
        if (!probed) {
            Availability availability = Providers.probe(provider, "");
            probed = true;
            if (!availability.isAutomatic()) {
                objection = availability.detail()
                        + (availability.isAvailable() ? " is used only when asked for by name" : "");
            }
        }
        return objection == null;
    }

    /** Returns the open backend, or null if it cannot be used. */
    @Nullable
    Route open() {
        if (route == null) {
            tryToOpen();
        }
        return objection == null ? route : null;
    }

    private synchronized void tryToOpen() {
        if (route == null && isEligible()) {
            try {
                route = Route.open(provider, "", config);
            } catch (SortException e) {
                rethrowInterrupt(e);
                noteFailure(e);
            }
        }
    }

    /** Opens the backend, and returns whether the request fits it. */
    boolean takes(SortRequest request) {
        Route open = open();
        try {
            return open != null && open.backend().fits(request);
        } catch (SortException e) {
            rethrowInterrupt(e);
            noteFailure(e);
            return false;
        }
    }

    /**
     * Sorts a request that it {@linkplain #takes takes}. Returns null after a failure from which another backend can go
     * on, and throws any other.
     */
    @Nullable
    SortStats attempt(SortRequest request) {
        return last ? Objects.requireNonNull(route).sort(request) : attempt(request, open -> open.sort(request));
    }

    /** The same for any operation on the request's columns. */
    <T> @Nullable T attempt(SortRequest request, Function<Route, T> operation) {
        Route open = Objects.requireNonNull(route);
        if (last) {
            return operation.apply(open);
        }
        // The SPI lets a failed sort leave equal keys in any order, which a stable sort after it would keep.
        boolean mayLoseOrder = request.isStable() && !isAccelerator();
        Backup backup = mayLoseOrder && config.memoryLimit() == Long.MAX_VALUE ? Backup.of(request) : null;
        try {
            T result = operation.apply(open);
            rest = null;
            return result;
        } catch (RuntimeException | LinkageError e) {
            rethrowInterrupt(e);
            if (!(e instanceof SortException) && !isAccelerator()) {
                // Nothing promises that the keys are still there.
                throw e;
            }
            noteFailure(e);
            if (backup != null) {
                backup.restore(request);
            } else if (mayLoseOrder) {
                throw e;
            }
            return null;
        }
    }

    private static void rethrowInterrupt(Throwable failure) {
        if (failure instanceof SortException e && isCausedBy(InterruptedException.class, e)) {
            throw e;
        }
        SortException.throwIfInterrupted(Thread.currentThread());
    }

    private synchronized void noteFailure(Throwable failure) {
        String cause = failure instanceof SortException ? String.valueOf(failure.getMessage()) : failure.toString();
        if (isCausedBy(UnusableDeviceException.class, failure)) {
            objection = cause;
        } else if (!isResting()) {
            Rest previous = rest;
            long nanos = previous == null ? FIRST_REST.toNanos() : Math.min(2 * previous.nanos, LONGEST_REST.toNanos());
            rest = new Rest(cause, clock.getAsLong(), nanos);
        }
        if (!warned) {
            warned = true;
            Log.of(AutoRouter.class)
                    .warn("auto passes over {} {}: {}", name(), objection == null ? "for now" : "from now on", cause);
        }
    }

    private static boolean isCausedBy(Class<? extends Throwable> type, Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .anyMatch(type::isInstance);
    }

    void close() {
        Route open = route;
        if (open != null) {
            open.close();
        }
    }
}
