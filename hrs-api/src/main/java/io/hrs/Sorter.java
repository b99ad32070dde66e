package io.hrs;

import io.hrs.internal.Arguments;
import io.hrs.internal.memory.Guard;
import io.hrs.internal.operations.ColumnSort;
import io.hrs.internal.operations.Engine;
import io.hrs.internal.operations.JdkFloats;
import io.hrs.internal.operations.Offsets;
import io.hrs.internal.operations.Permutation;
import io.hrs.internal.operations.Ranking;
import io.hrs.internal.operations.SegmentSort;
import io.hrs.internal.operations.TopK;
import io.hrs.internal.routing.Router;
import io.hrs.internal.rows.Key;
import io.hrs.internal.rows.ObjectSort;
import io.hrs.internal.rows.RecordSort;
import io.hrs.internal.rows.RowSort;
import io.hrs.internal.threads.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Sorts primitive keys, alone or with values, and rows, strings and objects. Get one from {@link Sorters}. It is safe to share between threads.
 *
 * <p>The result is the same on every backend and at every size:
 *
 * <ul>
 *   <li>Order is that of the JDK's {@code compare} methods: -0.0 comes before 0.0, and all NaNs tie and come last.
 *   <li>Bits are never changed, so NaN signs and payloads survive.
 *   <li>The order of ties is unspecified unless the sort is {@linkplain SortOptions#stable() stable}.
 *   <li>A bad argument throws {@link IllegalArgumentException} before anything is changed.
 *   <li>A failure or an interrupt throws {@link SortException}, and the columns still hold every key, each with its own
 *       value. The thread's interrupt status stays set. An {@link Error}, or what a key function throws,
 *       may pass through as it is, and loses nothing either.
 * </ul>
 */
public final class Sorter implements AutoCloseable {
    private final Engine engine;
    private final SorterConfig config;

    Sorter(Router router, Workers workers, SorterConfig config, boolean closeable) {
        this.engine = new Engine(router, workers, config, closeable);
        this.config = config;
    }

    /** Returns the configuration that this sorter was opened with. */
    public SorterConfig config() {
        return config;
    }

    /** Sorts the array in ascending order. */
    public void sort(byte[] keys) {
        sort(keys, 0, Arguments.notNull(keys, "keys").length);
    }

    /** Sorts {@code keys[from, to)} in ascending order, and refuses a bad range, as {@link Arrays#sort(byte[], int, int)} does. */
    public void sort(byte[] keys, int from, int to) {
        if (isForTheJdk(Arguments.notNull(keys, "keys").length, from, to)) {
            Arrays.sort(keys, from, to);
        } else {
            sort(Column.of(keys).slice(from, to));
        }
    }

    /** Sorts the array in ascending order. */
    public void sort(short[] keys) {
        sort(keys, 0, Arguments.notNull(keys, "keys").length);
    }

    /** Sorts {@code keys[from, to)} in ascending order, and refuses a bad range, as {@link Arrays#sort(short[], int, int)} does. */
    public void sort(short[] keys, int from, int to) {
        if (isForTheJdk(Arguments.notNull(keys, "keys").length, from, to)) {
            Arrays.sort(keys, from, to);
        } else {
            sort(Column.of(keys).slice(from, to));
        }
    }

    /** Sorts the array in ascending order. */
    public void sort(char[] keys) {
        sort(keys, 0, Arguments.notNull(keys, "keys").length);
    }

    /** Sorts {@code keys[from, to)} in ascending order, and refuses a bad range, as {@link Arrays#sort(char[], int, int)} does. */
    public void sort(char[] keys, int from, int to) {
        if (isForTheJdk(Arguments.notNull(keys, "keys").length, from, to)) {
            Arrays.sort(keys, from, to);
        } else {
            sort(Column.of(keys).slice(from, to));
        }
    }

    /** Sorts the array in ascending order. */
    public void sort(int[] keys) {
        sort(keys, 0, Arguments.notNull(keys, "keys").length);
    }

    /** Sorts {@code keys[from, to)} in ascending order, and refuses a bad range, as {@link Arrays#sort(int[], int, int)} does. */
    public void sort(int[] keys, int from, int to) {
        if (isForTheJdk(Arguments.notNull(keys, "keys").length, from, to)) {
            Arrays.sort(keys, from, to);
        } else {
            sort(Column.of(keys).slice(from, to));
        }
    }

    /** Sorts the array in ascending order. */
    public void sort(long[] keys) {
        sort(keys, 0, Arguments.notNull(keys, "keys").length);
    }

    /** Sorts {@code keys[from, to)} in ascending order, and refuses a bad range, as {@link Arrays#sort(long[], int, int)} does. */
    public void sort(long[] keys, int from, int to) {
        if (isForTheJdk(Arguments.notNull(keys, "keys").length, from, to)) {
            Arrays.sort(keys, from, to);
        } else {
            sort(Column.of(keys).slice(from, to));
        }
    }

    /** Sorts the array in ascending order. */
    public void sort(float[] keys) {
        sort(keys, 0, Arguments.notNull(keys, "keys").length);
    }

    /** Sorts {@code keys[from, to)} in ascending order, and refuses a bad range, as {@link Arrays#sort(float[], int, int)} does. */
    public void sort(float[] keys, int from, int to) {
        if (isForTheJdk(Arguments.notNull(keys, "keys").length, from, to)) {
            JdkFloats.sort(keys, from, to);
        } else {
            sort(Column.of(keys).slice(from, to));
        }
    }

    /** Sorts the array in ascending order. */
    public void sort(double[] keys) {
        sort(keys, 0, Arguments.notNull(keys, "keys").length);
    }

    /** Sorts {@code keys[from, to)} in ascending order, and refuses a bad range, as {@link Arrays#sort(double[], int, int)} does. */
    public void sort(double[] keys, int from, int to) {
        if (isForTheJdk(Arguments.notNull(keys, "keys").length, from, to)) {
            JdkFloats.sort(keys, from, to);
        } else {
            sort(Column.of(keys).slice(from, to));
        }
    }

    private boolean isForTheJdk(int length, int from, int to) {
        if (from > to) {
            throw new IllegalArgumentException("the range [" + from + ", " + to + ") ends before it begins");
        }
        if (from < 0 || to > length) {
            throw new ArrayIndexOutOfBoundsException(
                    "the range [" + from + ", " + to + ") is outside the " + length + " keys");
        }
        return engine.leavesToTheJdk(to - from);
    }

    /** Sorts strings in the order of {@link String#compareTo}, stably and with nulls last. */
    public void sort(@Nullable String[] strings) {
        engine.enter();
        try {
            ObjectSort.sort(engine, Arguments.notNull(strings, "strings"));
        } finally {
            engine.leave();
        }
    }

    /** Sorts the keys in place, in ascending order. */
    public SortStats sort(Column keys) {
        return sort(keys, SortOptions.defaults());
    }

    /**
     * Sorts the keys in place.
     *
     * @throws IllegalArgumentException if the column is read-only or holds an element twice, or the options do not suit
     *     the keys
     */
    public SortStats sort(Column keys, SortOptions options) {
        return checkAndSort(keys, null, options);
    }

    /** Sorts pairs in place, in ascending order of their keys. */
    public SortStats sort(Column keys, Column values) {
        return sort(keys, values, SortOptions.defaults());
    }

    /**
     * Sorts pairs in place by their keys. The values may be of any type, and are only moved.
     *
     * @throws IllegalArgumentException if the columns differ in length, are read-only or share memory, or the options do
     *     not suit the keys
     */
    public SortStats sort(Column keys, Column values, SortOptions options) {
        return checkAndSort(keys, Arguments.notNull(values, "values"), options);
    }

    /** Returns the indexes that would put the keys in ascending order, and leaves the keys as they are. */
    public int[] argsort(Column keys) {
        return argsort(keys, SortOptions.defaults());
    }

    /**
     * Returns the indexes that would sort the keys, and leaves the keys as they are. It sorts a copy of them, which
     * counts against the memory limit; the result does not.
     *
     * @throws IllegalArgumentException if there are more keys than an array holds, or the options do not suit them
     */
    public int[] argsort(Column keys, SortOptions options) {
        Ranking.of(keys, options);
        engine.enter();
        try {
            return ColumnSort.argsort(engine, keys, options);
        } finally {
            engine.leave();
        }
    }

    /**
     * Returns the indexes that would order rows by several keys: by the first, among ties by the second, and so on.
     * Rows that tie in all stay in input order. The columns are left as they are; {@link #permute} applies the result.
     *
     * @throws IllegalArgumentException if there is no key, or the columns differ in length
     */
    public int[] argsort(List<SortKey> keys) {
        if (Arguments.notNull(keys, "keys").isEmpty()) {
            throw new IllegalArgumentException("argsort needs at least one key");
        }
        List<Key> all =
                keys.stream().map(key -> Arguments.notNull(key, "a key").key()).toList();
        if (all.stream().anyMatch(key -> key.length() != all.get(0).length())) {
            throw new IllegalArgumentException("the key columns differ in length: " + keys);
        }
        engine.enter();
        try {
            return RowSort.order(engine, engine.newScratch(), all);
        } finally {
            engine.leave();
        }
    }

    /**
     * Rearranges each column in place, so that its element {@code i} becomes what was its element {@code order[i]}. It
     * changes all the columns or none. Only a failed access to a buffer is reported after all have changed.
     *
     * @throws IllegalArgumentException if {@code order} is not a permutation of the columns' indexes, or the columns are
     *     read-only or share memory
     */
    public void permute(int[] order, Column... columns) {
        Arguments.notNull(order, "order");
        for (Column column : Arguments.notNull(columns, "columns")) {
            if (Arguments.notNull(column, "a column").length() != order.length) {
                throw new IllegalArgumentException("the order has " + order.length + " rows, unlike " + column);
            }
            column.checkWritable("each column");
            if (column.isIn(order)) {
                throw new IllegalArgumentException("the order itself cannot be one of the columns; pass a copy");
            }
        }
        if (Column.overlap(columns)) {
            throw new IllegalArgumentException("the columns overlap: each needs memory of its own");
        }
        Guard guard = new Guard();
        engine.enter();
        try {
            Permutation.apply(
                    engine,
                    order,
                    Arrays.stream(columns)
                            .map(column -> column.watchedBy(guard))
                            .toArray(Column[]::new));
        } finally {
            engine.leave();
        }
        guard.report();
    }

    /**
     * Sorts each segment of the keys on its own. Segment {@code i} is {@code [offsets[i], offsets[i + 1])} and may be
     * empty. Keys before the first offset and from the last on are left alone.
     *
     * @param offsets integers that never decrease, in memory of their own
     * @throws IndexOutOfBoundsException if an offset is negative or past the end of the keys
     */
    public void sortSegments(Column keys, Column offsets, SortOptions options) {
        checkAndSortSegments(keys, null, offsets, options);
    }

    /** Sorts each segment of pairs on its own; see {@link #sortSegments(Column, Column, SortOptions)}. */
    public void sortSegments(Column keys, Column values, Column offsets, SortOptions options) {
        checkAndSortSegments(keys, Arguments.notNull(values, "values"), offsets, options);
    }

    /**
     * Returns, in order and in a new array, the {@code k} keys that a stable sort would put first, or all if there are
     * fewer: the least, or with {@link SortOptions#descending()} the greatest. The keys are left as they are.
     */
    public Column topK(Column keys, int k, SortOptions options) {
        engine.enter();
        try {
            return TopK.keys(engine, keys, k, options);
        } finally {
            engine.leave();
        }
    }

    /**
     * Returns the indexes of the keys that {@link #topK} returns.
     *
     * @throws IllegalArgumentException if there are more keys than an int can number
     */
    public int[] argTopK(Column keys, int k, SortOptions options) {
        engine.enter();
        try {
            return TopK.rows(engine, keys, k, options);
        } finally {
            engine.leave();
        }
    }

    /**
     * Brings to {@code index} the key that a sort would put there, with none that sorts after it before it, and none that sorts
     * before it after it. That is a median or a quantile, as from {@code numpy.partition} or {@code std::nth_element}. With
     * {@link SortOptions#stable()} it is a full sort.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= index < keys.length()}
     */
    public void select(Column keys, long index, SortOptions options) {
        checkAndSelect(keys, null, index, options);
    }

    /** Selects among pairs by their keys; see {@link #select(Column, long, SortOptions)}. */
    public void select(Column keys, Column values, long index, SortOptions options) {
        checkAndSelect(keys, Arguments.notNull(values, "values"), index, options);
    }

    /**
     * Sorts fixed-size records in place, always stably. Scratch is about 12 bytes a record.
     *
     * @param records a {@link ElementType#BYTE} column of whole records
     */
    public void sortRecords(Column records, RecordLayout layout, SortOptions options) {
        Key key = SortKey.ofRecords(records, layout, options);
        checkInPlace(records, null, SortOptions.defaults());
        Guard guard = new Guard();
        engine.enter();
        try {
            RecordSort.sort(engine, records.watchedBy(guard), layout.recordSize(), key);
        } finally {
            engine.leave();
        }
        guard.report();
    }

    /**
     * Sorts objects by an integer key, always stably, calling {@code key} once for each. If that throws, or the sort
     * fails, the list is unchanged.
     *
     * @throws UnsupportedOperationException if the list's elements cannot be replaced
     */
    public <T extends @Nullable Object> void sortByLong(
            List<T> items, ToLongFunction<? super T> key, SortOptions options) {
        sortObjects(items, ObjectSort.<T>byLong(key, options));
    }

    /** Sorts an array as {@link #sortByLong(List, ToLongFunction, SortOptions)} sorts a list. */
    public <T extends @Nullable Object> void sortByLong(T[] items, ToLongFunction<? super T> key, SortOptions options) {
        sortObjects(items, ObjectSort.<T>byLong(key, options));
    }

    /** Sorts objects by a floating-point key, as {@link #sortByLong(List, ToLongFunction, SortOptions)} does. */
    public <T extends @Nullable Object> void sortByDouble(
            List<T> items, ToDoubleFunction<? super T> key, SortOptions options) {
        sortObjects(items, ObjectSort.<T>byDouble(key, options));
    }

    /** Sorts an array as {@link #sortByDouble(List, ToDoubleFunction, SortOptions)} sorts a list. */
    public <T extends @Nullable Object> void sortByDouble(
            T[] items, ToDoubleFunction<? super T> key, SortOptions options) {
        sortObjects(items, ObjectSort.<T>byDouble(key, options));
    }

    /**
     * Sorts objects by a string in the order of {@link String#compareTo}, as {@link #sortByLong(List, ToLongFunction, SortOptions)} does.
     * Those whose key is null come last in either direction.
     */
    public <T extends @Nullable Object> void sortByString(
            List<T> items, Function<? super T, ? extends @Nullable String> key, SortOptions options) {
        sortObjects(items, ObjectSort.<T>byString(key, options));
    }

    /** Sorts an array as {@link #sortByString(List, Function, SortOptions)} sorts a list. */
    public <T extends @Nullable Object> void sortByString(
            T[] items, Function<? super T, ? extends @Nullable String> key, SortOptions options) {
        sortObjects(items, ObjectSort.<T>byString(key, options));
    }

    private <T extends @Nullable Object> void sortObjects(List<T> items, ObjectSort.Keys<T> keys) {
        engine.enter();
        try {
            ObjectSort.sort(engine, items, keys);
        } finally {
            engine.leave();
        }
    }

    private <T extends @Nullable Object> void sortObjects(T[] items, ObjectSort.Keys<T> keys) {
        engine.enter();
        try {
            ObjectSort.sort(engine, items, keys);
        } finally {
            engine.leave();
        }
    }

    private SortStats checkAndSort(Column keys, @Nullable Column values, SortOptions options) {
        checkInPlace(keys, values, options);
        Guard guard = new Guard();
        engine.enter();
        try {
            SortStats stats =
                    ColumnSort.sort(engine, keys.watchedBy(guard), watch(values, guard), options, engine.memoryLimit());
            guard.report();
            return stats;
        } finally {
            engine.leave();
        }
    }

    private void checkAndSortSegments(Column keys, @Nullable Column values, Column offsets, SortOptions options) {
        checkInPlace(keys, values, options);
        Offsets.check(offsets, keys.length(), "keys");
        Guard guard = new Guard();
        engine.enter();
        try {
            SegmentSort.sortAll(
                    engine,
                    keys.watchedBy(guard),
                    watch(values, guard),
                    offsets,
                    options,
                    engine.newScratch().left());
        } finally {
            engine.leave();
        }
        guard.report();
    }

    private void checkAndSelect(Column keys, @Nullable Column values, long index, SortOptions options) {
        checkInPlace(keys, values, options);
        Objects.checkIndex(index, keys.length());
        Guard guard = new Guard();
        engine.enter();
        try {
            ColumnSort.select(engine, keys.watchedBy(guard), watch(values, guard), index, options);
        } finally {
            engine.leave();
        }
        guard.report();
    }

    private static @Nullable Column watch(@Nullable Column values, Guard guard) {
        return values == null ? null : values.watchedBy(guard);
    }

    /** Checks everything about columns that are to be rearranged in place. */
    private static void checkInPlace(Column keys, @Nullable Column values, SortOptions options) {
        Ranking.of(keys, options);
        keys.checkWritable("the keys");
        if (values != null) {
            values.checkWritable("the values");
            if (values.length() != keys.length()) {
                throw new IllegalArgumentException(
                        "there are " + keys.length() + " keys but " + values.length() + " values; they must pair up");
            }
        }
        boolean ownArrays =
                keys.hasArray() && (values == null || (values.hasArray() && values.array() != keys.array()));
        if (!ownArrays && (values == null ? Column.overlap(keys) : Column.overlap(keys, values))) {
            throw new IllegalArgumentException("the columns overlap: keys and values each need memory of their own");
        }
    }

    /**
     * Waits for running operations, then releases the sorter's threads and devices. Closing again does nothing; sorting
     * afterwards throws {@link IllegalStateException}, and so does closing from within a key function.
     */
    @Override
    public void close() {
        engine.close();
    }

    @Override
    public String toString() {
        return "Sorter(" + config + ")";
    }
}
