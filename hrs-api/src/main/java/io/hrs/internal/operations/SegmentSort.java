package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.internal.StackReserve;
import org.jspecify.annotations.Nullable;

/** Sorts ranges of one pair of columns, each on its own. A backend that does not take them all gets a request for each. */
public final class SegmentSort {
    /** Up to here, insertion costs less than making a request. */
    private static final int INSERTION_LENGTH = 8;

    private static final int HEAP_PER_COPIED_BYTE = 8;

    private final Engine engine;
    private final Column keys;
    private final @Nullable Column values;
    private final SortOptions options;
    private final Ranking order;
    private final long memoryLimit;

    private SegmentSort(Engine engine, Column keys, @Nullable Column values, SortOptions options, long memoryLimit) {
        this.order = Ranking.of(keys, options);
        this.engine = engine;
        this.keys = keys;
        this.values = values;
        this.options = options;
        this.memoryLimit = memoryLimit;
    }

    /** Sorts the range between each two neighbouring offsets. */
    public static void sortAll(
            Engine engine,
            Column keys,
            @Nullable Column values,
            Column offsets,
            SortOptions options,
            long memoryLimit) {
        if (offsets.length() < 2 || isTakenOver(engine, keys, values, offsets, options, memoryLimit)) {
            return;
        }
        SegmentSort segments = new SegmentSort(engine, keys, values, options, memoryLimit);
        // Insertion holds a key outside its column, and moves its value after it.
        StackReserve.requireToMove(keys, values);
        for (long i = 1; i < offsets.length(); i++) {
            segments.sort(offsets.getBits(i - 1), offsets.getBits(i));
        }
    }

    private static boolean isTakenOver(
            Engine engine,
            Column allKeys,
            @Nullable Column allValues,
            Column offsets,
            SortOptions options,
            long memoryLimit) {
        long from = offsets.getBits(0);
        long to = offsets.getBits(offsets.length() - 1);
        Column keys = allKeys.slice(from, to);
        Column values = allValues == null ? null : allValues.slice(from, to);
        // One segment at a time needs no copy of the whole, and long ones of narrow keys are best counted.
        long copies = ColumnSort.widenedBytes(keys) + ColumnSort.widenedBytes(values) + Offsets.copiedBytes(offsets);
        if (copies > Math.min(memoryLimit / 2, Runtime.getRuntime().maxMemory() / HEAP_PER_COPIED_BYTE)
                || (values == null
                        && CountingSort.suits(
                                keys.slice(0, keys.length() / offsets.length() / 4), options, memoryLimit))) {
            return false;
        }
        Scratch scratch = new Scratch(memoryLimit);
        Column bounds = Offsets.forBackend(offsets, scratch);
        return ColumnSort.asRequest(
                keys,
                values,
                options,
                scratch,
                request -> engine.offer(request, backend -> backend.sortSegments(request, bounds)));
    }

    private void sort(long from, long to) {
        if (to - from > INSERTION_LENGTH) {
            ColumnSort.sort(
                    engine, keys.slice(from, to), values == null ? null : values.slice(from, to), options, memoryLimit);
            return;
        }
        SortException.throwIfInterrupted(Thread.currentThread());
        for (long next = from + 1; next < to; next++) {
            long rank = order.rank(keys.getBits(next));
            long place = next;
            while (place > from && Long.compareUnsigned(order.rank(keys.getBits(place - 1)), rank) > 0) {
                place--;
            }
            insert(keys, next, place);
            if (values != null) {
                insert(values, next, place);
            }
        }
    }

    private static void insert(Column column, long index, long place) {
        long bits = column.getBits(index);
        for (long i = index; i > place; i--) {
            column.setBits(i, column.getBits(i - 1));
        }
        column.setBits(place, bits);
    }
}
