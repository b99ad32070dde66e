package io.hrs.arrow;

import io.hrs.SortKey;
import io.hrs.Sorter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.ValueVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Field;
import org.jspecify.annotations.Nullable;

/**
 * Orders Arrow vectors, and sorts tables, on any {@link Sorter}. Inputs are only read, so threads may sort one table at
 * once. Immutable and safe to share.
 *
 * <p>Keys may be integers, floats, dates and times, decimals, booleans, strings or binary, or an extension type that is stored as
 * one of these. Floats compare as {@link Double#compare} does, and strings as unsigned bytes. Rows that tie stay in input order. Any
 * other type of key, and keys of different lengths, throw {@link IllegalArgumentException}.
 */
public final class ArrowSorter {
    private final Sorter sorter;

    private ArrowSorter(Sorter sorter) {
        this.sorter = sorter;
    }

    /** Returns an Arrow sorter that works on this one, and never closes it. */
    public static ArrowSorter of(Sorter sorter) {
        return new ArrowSorter(notNull(sorter, "the sorter"));
    }

    /** Returns the indexes that would put the vector in ascending order, with nulls last. */
    public int[] argsort(ValueVector vector) {
        return argsort(List.of(VectorKey.ascending(vector)));
    }

    /** Returns the indexes that would order rows by the first key, among ties by the second, and so on. */
    public int[] argsort(List<VectorKey> keys) {
        int rows = checkKeys(keys).get(0).vector.getValueCount();
        keys.forEach(key -> checkLength(key.vector, rows));
        return order(keys, rows);
    }

    /**
     * Returns a sorted copy of a table, with the same schema, which the caller closes. Its other columns may have any type, and the
     * keys need not be among them. Values beyond the table's row count are left out. After a failure nothing stays allocated.
     */
    public VectorSchemaRoot sort(VectorSchemaRoot table, List<VectorKey> keys, BufferAllocator allocator) {
        notNull(allocator, "the allocator");
        checkLengths(notNull(table, "the table"), checkKeys(keys));
        Rows rows = Rows.ofPermutation(order(keys, table.getRowCount()));
        List<FieldVector> sorted = new ArrayList<>();
        try {
            for (FieldVector column : table.getFieldVectors()) {
                Field declared = table.getSchema().getFields().get(sorted.size());
                FieldVector copy = EmptyCopy.of(column, declared, allocator);
                sorted.add(copy);
                new Gather(column.getName(), allocator).copy(column, rows, copy);
            }
            return new VectorSchemaRoot(table.getSchema(), sorted, rows.count());
        } catch (RuntimeException | Error e) {
            sorted.forEach(FieldVector::close);
            throw e;
        }
    }

    private int[] order(List<VectorKey> keys, int rows) {
        List<SortKey> parts = new ArrayList<>();
        keys.forEach(key -> parts.addAll(Keys.of(key, rows)));
        return parts.isEmpty() ? IntStream.range(0, rows).toArray() : sorter.argsort(parts);
    }

    private static List<VectorKey> checkKeys(List<VectorKey> keys) {
        if (notNull(keys, "the keys").isEmpty()) {
            throw new IllegalArgumentException("a sort needs at least one key");
        }
        keys.forEach(key -> notNull(key, "a key"));
        return keys;
    }

    /** Columns may be longer than their table. A key that is as long as neither the table nor a column belongs to other rows. */
    private static void checkLengths(VectorSchemaRoot table, List<VectorKey> keys) {
        Set<Integer> lengths = new HashSet<>();
        for (FieldVector column : table.getFieldVectors()) {
            if (column.getValueCount() < table.getRowCount()) {
                checkLength(column, table.getRowCount());
            }
            lengths.add(column.getValueCount());
        }
        for (VectorKey key : keys) {
            if (!lengths.contains(key.vector.getValueCount())) {
                checkLength(key.vector, table.getRowCount());
            }
        }
    }

    private static void checkLength(ValueVector vector, int rows) {
        if (vector.getValueCount() != rows) {
            throw new IllegalArgumentException("\"" + vector.getName() + "\" has " + vector.getValueCount()
                    + " values, but there are " + rows + " rows; is its value count set?");
        }
    }

    private static <T> T notNull(@Nullable T argument, String name) {
        if (argument == null) {
            throw new IllegalArgumentException(name + " must not be null");
        }
        return argument;
    }
}
