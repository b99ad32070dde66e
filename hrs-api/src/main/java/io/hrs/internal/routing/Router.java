package io.hrs.internal.routing;

import io.hrs.SortStats;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import java.util.function.Predicate;

/** Gives each request to a backend, and owns the backends it has opened. */
public interface Router extends AutoCloseable {
    /** Sorts the request, which may have fewer than two keys or no bit to compare. */
    SortStats sort(SortRequest request);

    /** Offers a whole operation on the request's columns to a backend, and returns whether one did it. */
    boolean offer(SortRequest request, Predicate<Backend> operation);

    /** Returns whether each operation that it takes costs a trip to a device, so that few large ones are best. */
    boolean isRemote();

    /** See {@link io.hrs.spi.BackendProvider#minimumArrayLength()}. */
    int minimumArrayLength();

    @Override
    void close();
}
