package io.hrs.internal.memory;

import io.hrs.SortException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a buffer access that fails once from stopping an operation while keys are on the move. In a guarded view such an
 * access is repeated, and the failure is reported when the operation has ended. Backends need not know of it.
 */
public final class Guard {
    private volatile @Nullable Throwable setback;

    /** Returns the guarded view of a piece. Memory that is closed, or confined to another thread, throws now. */
    public Extent watch(Extent piece) {
        piece.storage().get(piece.offset());
        return piece.storage() instanceof BufferStorage buffer
                ? new Extent(buffer.guardedBy(this), piece.offset(), piece.length())
                : piece;
    }

    void note(Throwable failure) {
        if (setback == null) {
            setback = failure;
        }
    }

    /**
     * Throws if any access failed. Its repetition succeeded, but the JVM can report a fault in mapped memory some accesses
     * late, so the result cannot be vouched for.
     */
    public void report() {
        Throwable failure = setback;
        if (failure != null) {
            throw new SortException(
                    "an access to a buffer failed with " + failure
                            + " and was repeated; check the file or memory behind it",
                    failure);
        }
    }
}
