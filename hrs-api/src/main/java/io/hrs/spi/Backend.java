package io.hrs.spi;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.SortStats;

/** Runs the one primitive that every {@link io.hrs.Sorter} call can be reduced to, and may take over whole operations. Must be safe to share between threads. */
public interface Backend extends AutoCloseable {
    /**
     * Sorts the request's columns in place. There are at least two keys and at least one bit to compare.
     *
     * @throws SortException if the sort fails or the calling thread is interrupted; the columns must then still hold
     *     every key, each with its own value, because {@code auto} goes on to sort them on the next backend
     */
    SortStats sort(SortRequest request);

    /**
     * Sorts each segment of the request's columns on its own, or returns false, with nothing moved, to have each sent to
     * {@link #sort}. There are at least two keys and one bit to compare, and failures are as in {@code sort}, with every key still in its segment.
     *
     * @param offsets an INT or LONG column that never decreases, and that any thread may read. The request's columns begin at
     *     its first offset and end at its last, so segment {@code i} begins at {@code offsets[i] - offsets[0]}
     */
    default boolean sortSegments(SortRequest request, Column offsets) {
        return false;
    }

    /**
     * Brings to {@code index} a key that a sort would put there, with no greater key before it and no lesser one after it.
     * Or it returns false, with nothing moved, to have the request sent to {@link #sort}. The request is not stable, and is otherwise as there.
     */
    default boolean select(SortRequest request, long index) {
        return false;
    }

    /** Returns false if the request is beyond this backend's memory, so that {@code auto} moves on to the next. */
    default boolean fits(SortRequest request) {
        return true;
    }

    /** Releases what the backend holds. Called once, when no sort is running. */
    @Override
    default void close() {}
}
