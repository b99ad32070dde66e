package io.hrs.arrow;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The rows to copy from a vector, in their new order, as ranges. A list's elements are one range however many they are, so the
 * scratch memory does not grow with the length of lists.
 */
final class Rows {
    private final int[] starts;
    /** Null if each range is one row. */
    private final int @Nullable [] ends;

    private final int ranges;
    private final int count;
    private final int limit;

    private Rows(int[] starts, int @Nullable [] ends, int ranges, int count, int limit) {
        this.starts = starts;
        this.ends = ends;
        this.ranges = ranges;
        this.count = count;
        this.limit = limit;
    }

    static Rows ofPermutation(int[] order) {
        return new Rows(order, null, order.length, order.length, order.length);
    }

    int ranges() {
        return ranges;
    }

    int start(int range) {
        return starts[range];
    }

    int end(int range) {
        return ends == null ? starts[range] + 1 : ends[range];
    }

    /** The number of rows in all ranges. */
    int count() {
        return count;
    }

    /** One more than the greatest row. */
    int limit() {
        return limit;
    }

    interface Visitor {
        /** Takes a row of the source, and its place in the copy. */
        void visit(int row, int place);
    }

    void forEach(Visitor visitor) {
        int place = 0;
        for (int range = 0; range < ranges; range++) {
            for (int row = start(range), end = end(range); row < end; row++) {
                visitor.visit(row, place++);
            }
        }
    }

    /** Collects ranges, and joins those that touch. */
    static final class Builder {
        private final String column;
        private int[] starts = new int[16];
        private int[] ends = new int[16];
        private int ranges;
        private int count;
        private int limit;

        Builder(String column) {
            this.column = column;
        }

        int count() {
            return count;
        }

        void add(long start, long end) {
            if (start == end) {
                return;
            }
            if (start < 0 || end < start || end > Integer.MAX_VALUE) {
                throw Refusals.column(column, "has the invalid offsets " + start + " to " + end);
            }
            if (end - start > Integer.MAX_VALUE - count) {
                throw Refusals.column(
                        column, "would have more nested values once sorted than 32-bit offsets reach; sort fewer rows");
            }
            count += (int) (end - start);
            limit = Math.max(limit, (int) end);
            if (ranges == 0 || ends[ranges - 1] != start) {
                if (ranges == starts.length) {
                    int length = (int) Math.min(2L * ranges, Integer.MAX_VALUE);
                    starts = Arrays.copyOf(starts, length);
                    ends = Arrays.copyOf(ends, length);
                }
                starts[ranges++] = (int) start;
            }
            ends[ranges - 1] = (int) end;
        }

        Rows build() {
            return new Rows(starts, ends, ranges, count, limit);
        }
    }
}
