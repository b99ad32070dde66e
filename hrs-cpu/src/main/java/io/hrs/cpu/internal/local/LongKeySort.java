package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.columns.LongColumnAccess;
import io.hrs.cpu.internal.columns.LongKeyAccess;
import io.hrs.cpu.internal.columns.LongKeyMapping;
import io.hrs.cpu.internal.loops.Word;
import io.hrs.cpu.internal.plan.Plan;
import org.jspecify.annotations.Nullable;

/** The local sort for keys alone, which can be rebuilt from their codes: it maps them, sorts the codes, and maps them back. */
public final class LongKeySort implements LocalSort {
    private final LongColumnAccess column;
    private final LongKeyMapping mapping;
    private final LongWordSort wordSort;

    public LongKeySort(Plan plan, LongKeyAccess keys) {
        column = keys.column();
        mapping = keys.mapping();
        // Direct keys are sorted where they lie, so the column's buffer is free to be the spare.
        wordSort = new LongWordSort(
                plan.kind().direct() ? column.buffer : new @Word long[plan.localLength()], plan.digitBits());
    }

    @Override
    public void sort(long from, int count) {
        sort(from, count, null, 0);
    }

    @Override
    public void sortSegments(long from, int[] bounds, int count) {
        sort(from, bounds[count - 1], bounds, count);
    }

    private void sort(long from, int count, int @Nullable [] bounds, int segments) {
        column.loadBucket(from, count);
        @Word long[] keys = column.loaded();
        int offset = column.loadedOffset();
        @Word long flip = mapping.flip();
        mapping.encode(keys, offset, keys, offset, count);
        try {
            if (bounds == null) {
                wordSort.sort(keys, offset, offset + count, 0);
            } else {
                wordSort.segments().sort(keys, offset, bounds, segments, 0);
            }
            mapping.decode(keys, offset, count);
        } catch (Throwable failure) {
            // Only integers are mapped in the caller's own array. A copy is abandoned.
            for (int i = offset; i < offset + count; i++) {
                keys[i] ^= flip;
            }
            throw failure;
        }
        column.storeLoaded(from, count);
    }
}
