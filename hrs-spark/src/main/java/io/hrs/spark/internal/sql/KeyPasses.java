package io.hrs.spark.internal.sql;

import io.hrs.Column;
import io.hrs.SortKey;
import io.hrs.Sorter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;

/**
 * Orders the places of rows, stably, in passes. The first pass sorts all rows by the first key, and each later one sorts only the
 * groups that still tie. As in Spark, a key is therefore computed only for rows that tie on all keys before it. Numeric columns
 * that follow a number share its pass, and a string takes a pass for each slice.
 *
 * <p>Groups are ranges of the places, given as an array of each one's start and end.
 */
final class KeyPasses {
    /** Strings that tie on this many slices are compared instead, which bounds the passes. */
    private static final int MAX_SLICES = 4;

    /** For each row: a copy of its place, and the word and the row number of the sort. */
    private static final int PASS_BYTES = 2 * Long.BYTES + Integer.BYTES;

    /** For each row: the number of its group, and its share of the bounds of this pass and the next. */
    private static final int TIE_BYTES = 3 * Integer.BYTES;

    private final List<List<KeyReader>> passes = new ArrayList<>();
    private final Comparator<InternalRow> comparator;
    private final Pages pages;
    private final int fields;
    private final TaskContext task;

    KeyPasses(List<KeyReader> keys, Comparator<InternalRow> comparator, Pages pages, int fields, TaskContext task) {
        this.task = task;
        this.comparator = comparator;
        this.pages = pages;
        this.fields = fields;
        for (int i = 0; i < keys.size(); i++) {
            if (i == 0 || !keys.get(i).isNumericColumn() || keys.get(i - 1).isString()) {
                passes.add(new ArrayList<>());
            }
            passes.get(passes.size() - 1).add(keys.get(i));
        }
    }

    /** Returns the heap that {@link #sort} needs for each row. */
    int scratchBytesPerRow() {
        int keyBytes = passes.stream()
                .mapToInt(keys -> keys.stream()
                        .mapToInt(reader -> KeyColumn.bytesPerRow(reader.key().dataType()))
                        .sum())
                .max()
                .orElseThrow();
        boolean hasTies = passes.size() > 1 || passes.get(0).get(0).isString();
        return keyBytes + PASS_BYTES + (hasTies ? TIE_BYTES : 0);
    }

    void sort(Sorter sorter, long[] places, int rows) {
        int[] groups = {0, rows};
        for (int pass = 0; pass < passes.size(); pass++) {
            boolean isLast = pass == passes.size() - 1;
            IntStream.Builder equal = IntStream.builder();
            for (int slice = 0; slice < MAX_SLICES && groups.length > 0; slice++) {
                Pass sorted = new Pass(sorter, places, groups, passes.get(pass), slice);
                groups = sorted.findTies(equal, isLast);
            }
            for (int group = 0; group < groups.length; group += 2) {
                compare(places, groups[group], groups[group + 1]);
            }
            groups = equal.build().toArray();
        }
    }

    private void compare(long[] places, int from, int to) {
        UnsafeRow left = new UnsafeRow(fields);
        UnsafeRow right = new UnsafeRow(fields);
        Long[] group = Arrays.stream(places, from, to).boxed().toArray(Long[]::new);
        Arrays.sort(group, (a, b) -> {
            task.killTaskIfInterrupted();
            pages.point(left, a);
            pages.point(right, b);
            return comparator.compare(left, right);
        });
        for (int i = 0; i < group.length; i++) {
            places[from + i] = group[i];
        }
    }

    /** The sort of some groups, each on its own, by some keys. Their rows are numbered through, one group after another. */
    private final class Pass {
        private final int[] groups;
        private final KeyColumn[] columns;
        private final int[] order;
        private final boolean isString;

        Pass(Sorter sorter, long[] places, int[] groups, List<KeyReader> keys, int slice) {
            this.groups = groups;
            isString = keys.get(0).isString();
            long[] taken = take(places);
            columns = keys.stream()
                    .map(key -> new KeyColumn(key, slice, taken.length))
                    .toArray(KeyColumn[]::new);
            Run rows = pages.read(taken);
            for (int i = 0; i < taken.length; i++) {
                task.killTaskIfInterrupted();
                UnsafeRow row = Objects.requireNonNull(rows.next());
                for (KeyColumn column : columns) {
                    column.set(i, row);
                }
            }
            order = sorter.argsort(sortKeys(taken.length));
            for (int group = 0, next = 0; group < groups.length; group += 2) {
                for (int at = groups[group]; at < groups[group + 1]; at++) {
                    places[at] = taken[order[next++]];
                }
            }
        }

        private int length(int group) {
            return groups[group + 1] - groups[group];
        }

        private long[] take(long[] places) {
            long[] taken = new long
                    [IntStream.range(0, groups.length / 2)
                            .map(i -> length(2 * i))
                            .sum()];
            for (int group = 0, next = 0; group < groups.length; next += length(group), group += 2) {
                System.arraycopy(places, groups[group], taken, next, length(group));
            }
            return taken;
        }

        private List<SortKey> sortKeys(int rows) {
            List<SortKey> keys = new ArrayList<>();
            if (groups.length > 2) {
                int[] numbers = new int[rows];
                for (int group = 0, next = 0; group < groups.length; next += length(group), group += 2) {
                    Arrays.fill(numbers, next, next + length(group), group / 2);
                }
                keys.add(SortKey.ascending(Column.of(numbers)));
            }
            for (KeyColumn column : columns) {
                column.addTo(keys);
            }
            return keys;
        }

        /** Returns the groups whose strings may differ in the next slice. Unless no key follows, adds those whose keys are equal. */
        int[] findTies(IntStream.Builder equal, boolean isLast) {
            if (isLast && !isString) {
                return new int[0];
            }
            IntStream.Builder longer = IntStream.builder();
            for (int group = 0, first = 0; group < groups.length; first += length(group), group += 2) {
                int limit = first + length(group);
                int shift = groups[group] - first;
                for (int from = first, to; from < limit; from = to) {
                    boolean goesOn = columns[0].fillsSlice(order[from]);
                    to = goesOn || !isLast ? endOfTie(from, limit) : from + 1;
                    if (to - from > 1) {
                        (goesOn ? longer : equal).add(from + shift).add(to + shift);
                    }
                }
            }
            return longer.build().toArray();
        }

        private int endOfTie(int from, int limit) {
            for (int next = from + 1; next < limit; next++) {
                for (KeyColumn column : columns) {
                    if (!column.ties(order[from], order[next])) {
                        return next;
                    }
                }
            }
            return limit;
        }
    }
}
