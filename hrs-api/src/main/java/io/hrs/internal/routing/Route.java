package io.hrs.internal.routing;

import io.hrs.SortException;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.Backend;
import io.hrs.spi.BackendProvider;
import io.hrs.spi.SortRequest;
import java.util.function.Predicate;

/** An open backend. As a router it sends every request there: a backend asked for by name never falls back. */
public record Route(String name, Backend backend, int minimumArrayLength, boolean isRemote) implements Router {
    /** Opens a backend that its probe found available. */
    public static Route open(BackendProvider provider, String selector, SorterConfig config) {
        try {
            return new Route(
                    provider.name(),
                    provider.open(
                            selector, provider instanceof Workers.Borrower ? config : Workers.withoutLoan(config)),
                    provider.minimumArrayLength(),
                    provider instanceof Accelerator);
        } catch (SortException e) {
            throw e;
        } catch (RuntimeException | LinkageError e) {
            throw new SortException(provider.name() + ": could not be opened: " + e, e);
        }
    }

    @Override
    public SortStats sort(SortRequest request) {
        if (isTrivial(request)) {
            return SortStats.builder(name).build();
        }
        try {
            return backend.sort(request);
        } catch (OutOfMemoryError e) {
            throw outOfMemory(request, e);
        }
    }

    @Override
    public boolean offer(SortRequest request, Predicate<Backend> operation) {
        try {
            return isTrivial(request) || operation.test(backend);
        } catch (OutOfMemoryError e) {
            throw outOfMemory(request, e);
        }
    }

    private static boolean isTrivial(SortRequest request) {
        return request.length() < 2
                || request.order().fromBit() == request.order().toBit();
    }

    private SortException outOfMemory(SortRequest request, OutOfMemoryError cause) {
        return new SortException(name + ": out of memory sorting " + request.keys() + "; raise -Xmx", cause);
    }

    @Override
    public void close() {
        backend.close();
    }
}
