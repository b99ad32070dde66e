package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.internal.memory.Heap;
import java.util.Arrays;
import java.util.function.IntFunction;

/** The working memory of one derived operation, charged against the sorter's memory limit. */
public final class Scratch {
    private final long limit;
    private long used;

    Scratch(long limit) {
        this.limit = limit;
    }

    long used() {
        return used;
    }

    public long left() {
        return limit - used;
    }

    /** Returns a number of rows as an int, for operations that number them in an {@code int[]}. */
    public static int rowCount(long rows) {
        if (rows > Heap.MAX_ARRAY_LENGTH) {
            throw new IllegalArgumentException("this operation numbers rows in an int[], which cannot hold " + rows
                    + "; sort pairs with a LONG column of row numbers instead");
        }
        return (int) rows;
    }

    /** Returns 0, 1, 2 and so on. It is not charged, as it is usually the caller's result. */
    static int[] rowNumbers(int count) {
        int[] rows = Heap.allocate(count, Integer.BYTES, int[]::new);
        Arrays.setAll(rows, row -> row);
        return rows;
    }

    /** Takes back a charge, for memory that is no longer reachable. */
    public void refund(long bytes) {
        used -= bytes;
    }

    public void charge(long bytes) {
        if (bytes > left()) {
            throw new SortException("the operation needs at least " + (used + bytes)
                    + " bytes of scratch, but the memory limit is " + limit + "; raise the limit");
        }
        used += bytes;
    }

    public <A> A array(int length, int elementBytes, IntFunction<A> constructor) {
        charge((long) length * elementBytes);
        return Heap.allocate(length, elementBytes, constructor);
    }

    /** Returns a column of zeros, in an array where one can hold it. */
    Column column(ElementType type, long length) {
        charge(length * type.bytes());
        return length > Heap.MAX_ARRAY_LENGTH
                ? Column.allocate(type, length)
                : Column.allocateArray(type, (int) length);
    }
}
