package io.hrs.internal.routing;

import io.hrs.internal.threads.Workers;
import io.hrs.spi.BackendProvider;

/**
 * A backend that sorts on a GPU, which {@code auto} takes only where it expects it to be faster than the host.
 *
 * <p>Whatever one of its sorts throws, every key is still there with its value, and after a stable sort equal keys are
 * still in input order. So another backend can take over without a copy of the input.
 */
public interface Accelerator extends BackendProvider, Workers.Borrower {
    /** Returns false if the machine has no driver to start. It loads no native code. */
    default boolean mayBeInstalled() {
        return true;
    }
}
