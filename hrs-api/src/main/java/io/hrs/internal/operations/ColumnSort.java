package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.internal.StackReserve;
import io.hrs.internal.memory.Batch;
import io.hrs.spi.SortRequest;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reduces operations on columns of any type to a request. Narrow types are sorted as ints. Memory that is confined to the
 * calling thread is sorted in a copy, which all of a backend's threads may touch, if there is room for one.
 */
public final class ColumnSort {
    /** Copies of confined memory must leave the backend its own scratch, which can be four times the columns. */
    private static final int LIMIT_PER_COPIED_BYTE = 5;

    private static final int HEAP_PER_COPIED_BYTE = 4;

    private ColumnSort() {}

    public static SortStats sort(
            Engine engine, Column keys, @Nullable Column values, SortOptions options, long memoryLimit) {
        if (!wantsCopy(keys) && (values == null || !wantsCopy(values))) {
            return engine.run(SortRequest.of(keys, values, options, memoryLimit));
        }
        if (values == null && CountingSort.suits(keys, options, memoryLimit)) {
            return CountingSort.sort(engine, keys, options, memoryLimit);
        }
        Scratch scratch = new Scratch(memoryLimit);
        SortStats stats = asRequest(keys, values, options, scratch, engine::run);
        // Each copy is read and written on the way in and on the way out.
        SortStats.Builder sum = SortStats.builder(stats.backend())
                .countingPasses(stats.countingPasses())
                .kernelLaunches(stats.kernelLaunches())
                .bytesMoved(stats.bytesMoved()
                        + (stats.kernelLaunches() == 0 ? 2 * (scratch.used() + bytes(keys) + bytes(values)) : 0))
                .scratchBytes(stats.scratchBytes() + scratch.used())
                .deviceScratchBytes(stats.deviceScratchBytes());
        stats.phaseTimes().forEach(sum::addPhase);
        return sum.build();
    }

    /** A stable selection is a sort, and so is one among keys that can simply be counted. */
    public static void select(Engine engine, Column keys, @Nullable Column values, long index, SortOptions options) {
        Scratch scratch = engine.newScratch();
        if (options.isStable() || (values == null && CountingSort.suits(keys, options, scratch.left()))) {
            sort(engine, keys, values, options, scratch.left());
            return;
        }
        asRequest(keys, values, options, scratch, request -> {
            if (!engine.offer(request, backend -> backend.select(request, index))) {
                engine.run(request);
            }
            return request;
        });
    }

    /** Runs an operation on the request that stands for the columns, and makes its changes reach them. */
    static <T> T asRequest(
            Column keys,
            @Nullable Column values,
            SortOptions options,
            Scratch scratch,
            Function<SortRequest, T> operation) {
        if (!wantsCopy(keys) && (values == null || !wantsCopy(values))) {
            return operation.apply(SortRequest.of(keys, values, options, scratch.left()));
        }
        Batch batch = new Batch(keys.length());
        Column sortedKeys = widenKeys(keys, options, scratch, batch);
        Column sortedValues = values == null ? null : widen(values, scratch, batch);
        long room = Math.min(
                scratch.left() / LIMIT_PER_COPIED_BYTE, Runtime.getRuntime().maxMemory() / HEAP_PER_COPIED_BYTE);
        if (bytes(sortedKeys) + bytes(sortedValues) <= room) {
            sortedKeys = share(sortedKeys, scratch);
            sortedValues = sortedValues == null ? null : share(sortedValues, scratch);
        }
        SortRequest request = SortRequest.of(sortedKeys, sortedValues, widen(keys, options), scratch.left());
        // Copying back must not fail. It allocates nothing.
        StackReserve.require(StackReserve.FOR_BUFFERS);
        try {
            return operation.apply(request);
        } finally {
            // Also after a failure: a column that needed no copy may have been rearranged, and its partner must follow.
            copyBack(sortedKeys, keys, batch);
            if (values != null && sortedValues != null) {
                copyBack(sortedValues, values, batch);
            }
        }
    }

    public static int[] argsort(Engine engine, Column keys, SortOptions options) {
        int count = Scratch.rowCount(keys.length());
        Scratch scratch = engine.newScratch();
        Column copy = isNarrow(keys) ? widenKeys(keys, options, scratch, new Batch(count)) : copy(keys, scratch);
        int[] rows = Scratch.rowNumbers(count);
        engine.run(SortRequest.of(copy, Column.of(rows), widen(keys, options), scratch.left()));
        return rows;
    }

    static boolean isNarrow(Column column) {
        return column.type().bytes() < Integer.BYTES;
    }

    /** Returns the scratch that {@link #asRequest} cannot do without. */
    static long widenedBytes(@Nullable Column column) {
        return column != null && isNarrow(column) ? column.length() * Integer.BYTES : 0;
    }

    private static boolean wantsCopy(Column column) {
        return isNarrow(column) || column.isConfined();
    }

    private static long bytes(@Nullable Column column) {
        return column == null ? 0 : column.length() * column.type().bytes();
    }

    private static Column copy(Column column, Scratch scratch) {
        Column copy = scratch.column(column.type(), column.length());
        column.copyTo(copy);
        return Ranking.like(column, copy);
    }

    /** Returns a copy of a confined column if the heap has room for one, and otherwise the column itself. */
    private static Column share(Column column, Scratch scratch) {
        try {
            return column.isConfined() ? copy(column, scratch) : column;
        } catch (SortException heapIsShort) {
            return column;
        }
    }

    /** Returns a narrow column's values as ints, and any other column itself. */
    private static Column widen(Column column, Scratch scratch, Batch batch) {
        if (!isNarrow(column)) {
            return column;
        }
        Column wide = scratch.column(ElementType.INT, column.length());
        for (long at = 0; at < column.length(); at += Batch.LENGTH) {
            int count = (int) Math.min(Batch.LENGTH, column.length() - at);
            batch.readValues(column, at, count);
            batch.write(wide, at, count);
        }
        return wide;
    }

    /** A 16-bit float gets its rank above its bits. */
    private static Column widenKeys(Column keys, SortOptions options, Scratch scratch, Batch batch) {
        Column wide = widen(keys, scratch, batch);
        if (Ranking.isHalf(keys)) {
            Ranking ranking = Ranking.of(keys, options);
            for (long i = 0; i < wide.length(); i++) {
                long bits = wide.getBits(i);
                wide.setBits(i, ranking.rank(bits) << Short.SIZE | (char) bits);
            }
        }
        return wide;
    }

    /** Returns the options for what {@link #widenKeys} makes. */
    private static SortOptions widen(Column keys, SortOptions options) {
        if (!Ranking.isHalf(keys)) {
            return options;
        }
        return options.isStable()
                ? SortOptions.defaults().stable().bits(Short.SIZE, Integer.SIZE)
                : SortOptions.defaults().bits(0, Integer.SIZE);
    }

    private static void copyBack(Column sorted, Column original, Batch batch) {
        if (isNarrow(original)) {
            batch.copy(sorted, original, 0);
        } else if (sorted != original) {
            sorted.copyTo(original);
        }
    }
}
