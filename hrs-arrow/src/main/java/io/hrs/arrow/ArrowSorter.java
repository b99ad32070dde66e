package io.hrs.arrow;

import io.hrs.SortKey;
import io.hrs.Sorter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.ValueVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.util.TransferPair;
import org.jspecify.annotations.Nullable;

/**
 * Orders Arrow vectors, and sorts tables, on any {@link Sorter}. Inputs are only read. Immutable and safe to share.
 *
 * <p>Keys may be integers, floats, dates and times, decimals, booleans, strings or binary. Floats compare as {@link
 * Double#compare} does, and strings as unsigned bytes. Rows that tie stay in input order. Any other type of key, and keys of
 * different lengths, throw {@link IllegalArgumentException}.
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
        if (notNull(keys, "the keys").isEmpty()) {
            throw new IllegalArgumentException("a sort needs at least one key");
        }
        int rows = notNull(keys.get(0), "a key").vector.getValueCount();
        List<SortKey> parts = new ArrayList<>();
        for (VectorKey key : keys) {
            checkLength(notNull(key, "a key").vector, rows);
            parts.addAll(Keys.of(key));
        }
        return parts.isEmpty() ? IntStream.range(0, rows).toArray() : sorter.argsort(parts);
    }

    /**
     * Returns a sorted copy of a table, which the caller closes. Its other columns may have any type, and the keys need not be among
     * them. After a failure nothing stays allocated.
     */
    public VectorSchemaRoot sort(VectorSchemaRoot table, List<VectorKey> keys, BufferAllocator allocator) {
        notNull(allocator, "the allocator");
        int[] order = argsort(keys);
        checkLength(keys.get(0).vector, notNull(table, "the table").getRowCount());
        List<FieldVector> sorted = new ArrayList<>();
        try {
            for (FieldVector column : table.getFieldVectors()) {
                checkLength(column, order.length);
                TransferPair pair = column.getTransferPair(column.getField(), allocator);
                sorted.add((FieldVector) pair.getTo());
                gather(pair, order);
            }
            return new VectorSchemaRoot(table.getSchema(), sorted, order.length);
        } catch (RuntimeException | Error e) {
            sorted.forEach(FieldVector::close);
            throw e;
        }
    }

    private static void gather(TransferPair pair, int[] order) {
        pair.getTo().setInitialCapacity(order.length);
        pair.getTo().allocateNew();
        for (int row = 0; row < order.length; row++) {
            pair.copyValueSafe(order[row], row);
        }
        pair.getTo().setValueCount(order.length);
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
