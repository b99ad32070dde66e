package io.hrs.internal.rows;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.internal.Arguments;
import io.hrs.internal.StackReserve;
import io.hrs.internal.memory.Heap;
import io.hrs.internal.operations.Engine;
import io.hrs.internal.operations.Scratch;
import io.hrs.spi.KeyOrder;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Sorts objects as rows with one key. They move only once that has succeeded. Only the calling thread calls the key function. */
public final class ObjectSort {
    /** At their widest: a reference to the item, its key, and its row number. The sorted references replace the sort's words. */
    private static final int SCRATCH_PER_ITEM = 2 * Long.BYTES + Integer.BYTES;

    private static final int ITEMS_PER_THREAD = 1 << 16;

    /** References are copied in bulk from runs this long, which spares the garbage collector's barrier for each. */
    private static final int LONG_RUN = 8;

    /** Reads the keys of items. */
    public interface Keys<T extends @Nullable Object> {
        Key of(T[] items);
    }

    private ObjectSort() {}

    public static <T extends @Nullable Object> Keys<T> byLong(ToLongFunction<? super T> key, SortOptions options) {
        Arguments.notNull(key, "key");
        KeyOrder.of(ElementType.LONG, false, Arguments.notNull(options, "options"));
        return items -> {
            long[] keys = Heap.allocate(items.length, Long.BYTES, long[]::new);
            for (int row = 0; row < keys.length; row++) {
                keys[row] = key.applyAsLong(items[row]);
            }
            return Key.ofNumbers(Column.of(keys), options);
        };
    }

    public static <T extends @Nullable Object> Keys<T> byDouble(ToDoubleFunction<? super T> key, SortOptions options) {
        Arguments.notNull(key, "key");
        KeyOrder.of(ElementType.DOUBLE, false, Arguments.notNull(options, "options"));
        return items -> {
            double[] keys = Heap.allocate(items.length, Double.BYTES, double[]::new);
            for (int row = 0; row < keys.length; row++) {
                keys[row] = key.applyAsDouble(items[row]);
            }
            return Key.ofNumbers(Column.of(keys), options);
        };
    }

    public static <T extends @Nullable Object> Keys<T> byString(
            Function<? super T, ? extends @Nullable String> key, SortOptions options) {
        Arguments.notNull(key, "key");
        Key.ofStrings(new String[0], Arguments.notNull(options, "options"));
        return items -> {
            @Nullable String[] keys = Heap.allocate(items.length, Long.BYTES, String[]::new);
            for (int row = 0; row < keys.length; row++) {
                keys[row] = key.apply(items[row]);
            }
            return Key.ofStrings(keys, options);
        };
    }

    /** Strings that are in order already take one comparison each. Any others show it within a few. */
    public static void sort(Engine engine, @Nullable String[] strings) {
        engine.newScratch();
        for (int i = 1; i < strings.length; i++) {
            String before = strings[i - 1];
            String string = strings[i];
            if (string != null && (before == null || before.compareTo(string) > 0)) {
                ObjectSort.<@Nullable String>sort(
                        engine, strings, items -> Key.ofStrings(items, SortOptions.defaults()));
                return;
            }
        }
    }

    public static <T extends @Nullable Object> void sort(Engine engine, T[] items, Keys<T> keys) {
        Scratch scratch = engine.newScratch();
        scratch.charge((long) Arguments.notNull(items, "items").length * SCRATCH_PER_ITEM);
        System.arraycopy(sorted(engine, scratch, items, keys), 0, items, 0, items.length);
    }

    private static <T extends @Nullable Object> T[] sorted(Engine engine, Scratch scratch, T[] items, Keys<T> keys) {
        int[] rows = RowSort.order(engine, scratch, List.of(keys.of(items)));
        T[] sorted = Heap.allocate(items.length, Long.BYTES, length -> items.clone());
        engine.workers()
                .worthWaking(rows.length, ITEMS_PER_THREAD)
                .forRanges(
                        0,
                        rows.length,
                        ITEMS_PER_THREAD,
                        () -> (from, to) -> gather(items, rows, sorted, (int) from, (int) to));
        return sorted;
    }

    /** The target starts as a copy of the items. */
    private static void gather(@Nullable Object[] items, int[] rows, @Nullable Object[] target, int from, int to) {
        for (int i = from, end; i < to; i = end) {
            end = i + 1;
            if (to - i > LONG_RUN && rows[i + LONG_RUN] == rows[i] + LONG_RUN) {
                while (end < to && rows[end] == rows[end - 1] + 1) {
                    end++;
                }
                if (rows[i] != i) {
                    System.arraycopy(items, rows[i], target, i, end - i);
                }
            } else {
                target[i] = items[rows[i]];
            }
        }
    }

    public static <T extends @Nullable Object> void sort(Engine engine, List<T> items, Keys<T> keys) {
        Scratch scratch = engine.newScratch();
        scratch.charge((long) Arguments.notNull(items, "items").size() * SCRATCH_PER_ITEM);
        @SuppressWarnings("unchecked") // The array stays in this class.
        T[] before = (T[]) items.toArray();
        T[] after = sorted(engine, scratch, before, keys);
        if (items.size() != after.length) {
            throw new ConcurrentModificationException("the list changed while it was being sorted");
        }
        if (items.getClass() == ArrayList.class) {
            refill(items, after);
            return;
        }
        Refill<T> sorted = new Refill<>(after);
        Refill<T> original = new Refill<>(before);
        StackReserve.require(StackReserve.FOR_ARRAYS);
        try {
            // Unlike set and listIterator, replaceAll takes linear time on linked and copy-on-write lists alike.
            items.replaceAll(sorted);
        } catch (Throwable failure) {
            if (sorted.given > 0) {
                restore(items, original);
            }
            throw failure;
        }
    }

    /** One bulk copy spares the garbage collector's barrier for each item. An ArrayList keeps its capacity, so nothing allocates. */
    private static <T extends @Nullable Object> void refill(List<T> items, T[] sorted) {
        List<T> uncopied = new AbstractList<>() {
            @Override
            public T get(int index) {
                return sorted[index];
            }

            @Override
            public int size() {
                return sorted.length;
            }

            @Override
            public @Nullable Object[] toArray() {
                return sorted;
            }
        };
        StackReserve.require(StackReserve.FOR_ARRAYS);
        items.clear();
        items.addAll(uncopied);
    }

    private static <T extends @Nullable Object> void restore(List<T> items, Refill<T> original) {
        try {
            items.replaceAll(original);
        } catch (RuntimeException refusesAgain) {
            // A list that keeps refusing one place has got back all before that place, and lost none after it.
        }
    }

    /** Replaces a list's items with those of an array. */
    private static final class Refill<T extends @Nullable Object> implements UnaryOperator<T> {
        private final T[] source;
        private int given;

        Refill(T[] source) {
            this.source = source;
        }

        @Override
        public T apply(T replaced) {
            return source[given++];
        }
    }
}
