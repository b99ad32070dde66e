package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.columns.ColumnAccess;
import io.hrs.cpu.internal.local.LocalSort;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.spi.SortRequest;

/**
 * Native code for the innermost steps, which {@code hrs-cpu-native} offers as a service. The plan, the threads, the limits and
 * the failures stay in this module.
 */
public interface Kernels {
    /** The most keys of {@link #sortShort}. */
    int SHORT_LENGTH = 512;

    /** Returns whether they can run here. If not, only {@link #describe} may be called. */
    boolean areUsable();

    /** Says for people which instructions they use, or why they cannot run. */
    String describe();

    /** Sorts an array of whole keys alone, not stably, with no scratch but a little of the stack. */
    void sortShort(SortRequest request);

    /** Returns the steps of one worker. Columns that are not arrays are copied through the buffers of their access. */
    Steps stepsFor(Plan plan, ColumnAccess[] columns);

    /** The local sort for any columns; the distribution and the partition only for arrays. */
    interface Steps extends LocalSort, Distributor {
        /**
         * Takes {@link Plan#nativeBytes()} of memory, until {@link #unbind}.
         *
         * @throws OutOfMemoryError if there is none
         */
        void bind(SortRequest request);

        /** Does nothing unless it is bound. */
        void unbind();

        /**
         * Rearranges two ranges of keys alone as if they were one, of at most a local sort's length: first come the keys whose
         * codes are at most the pivot. Returns their number.
         */
        int partition(long first, int firstLength, long second, int secondLength, long pivot);

        /** Returns the bytes that it has read from and written to arrays since {@link #bind}. */
        long bytesMoved();
    }
}
