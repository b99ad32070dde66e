package io.hrs.spark.internal.sql;

import io.hrs.SortKey;
import io.hrs.Sorter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/** Rows in memory, in pages in the order they came, and their keys in columns. */
final class RowBuffer {
    static final int MAX_STRING_BYTES = 1 << 30;

    private static final int MAX_ROWS = 1 << 28;

    /** Well below what G1 treats as a humongous object. A longer row has a page to itself. */
    private static final int PAGE_BITS = 18;

    private static final int FIRST_PAGE_BYTES = 1 << 12;

    /** A row's place, its place once sorted, and the sort's word and row number. */
    private static final int INDEX_BYTES = 3 * Long.BYTES + Integer.BYTES;

    private static final int FETCHED_TOGETHER = 64;

    private final KeyColumn[] columns;
    private final int bytesPerRow;
    private final List<byte[]> pages = new ArrayList<>();
    private byte[] page = {};
    private int pageEnd;
    private long pageBytes;

    /** Each row's page and start in the upper half, as a count of words, and its length in the lower. */
    private long[] places = {};

    private int rows;

    RowBuffer(List<SortOrder> order) {
        columns = IntStream.range(0, order.size())
                .mapToObj(key -> new KeyColumn(order.get(key), key))
                .toArray(KeyColumn[]::new);
        bytesPerRow = INDEX_BYTES
                + Arrays.stream(columns).mapToInt(KeyColumn::bytesPerRow).sum();
    }

    int size() {
        return rows;
    }

    /** Returns a bound on the memory that the rows take until they are sorted. An array that grows may be twice as long as needed. */
    long footprint() {
        return pageBytes + (long) places.length * bytesPerRow + 2 * stringBytes();
    }

    private long stringBytes() {
        long bytes = 0;
        for (KeyColumn column : columns) {
            bytes += column.stringBytes(rows);
        }
        return bytes;
    }

    /** Returns a bound on the footprint with one more row, or {@link Long#MAX_VALUE} if its indexes have no room for it. */
    long footprintWith(UnsafeRow row, UnsafeRow keys) {
        if (rows == MAX_ROWS
                || pages.size() == 1 << (Integer.SIZE - PAGE_BITS + 2)
                || stringBytes() + keys.getSizeInBytes() > MAX_STRING_BYTES) {
            return Long.MAX_VALUE;
        }
        long growth = rows == places.length ? (long) (nextCapacity() - rows) * bytesPerRow : 0;
        return footprint() + growth + Math.max(1 << PAGE_BITS, row.getSizeInBytes()) + 2L * keys.getSizeInBytes();
    }

    private int nextCapacity() {
        return Math.max(64, rows + rows / 2);
    }

    void add(UnsafeRow row, UnsafeRow keys) {
        int length = row.getSizeInBytes();
        if (rows == places.length) {
            places = Arrays.copyOf(places, nextCapacity());
            for (KeyColumn column : columns) {
                column.resize(places.length);
            }
        }
        if (length >= page.length - pageEnd) {
            page = new byte
                    [Math.max(length + 1, Math.min(1 << PAGE_BITS, Math.max(FIRST_PAGE_BYTES, (int)
                            Math.min(pageBytes, Integer.MAX_VALUE))))];
            pages.add(page);
            pageBytes += page.length;
            pageEnd = 0;
        }
        row.writeToMemory(page, Platform.BYTE_ARRAY_OFFSET + (long) pageEnd);
        places[rows] = (((long) (pages.size() - 1) << PAGE_BITS | pageEnd) / Long.BYTES) << Integer.SIZE | length;
        pageEnd = Math.min(page.length, pageEnd + (length + Long.BYTES - 1) / Long.BYTES * Long.BYTES);
        for (KeyColumn column : columns) {
            column.set(rows, keys);
        }
        rows++;
    }

    /** Returns the rows in order. They need nothing more of this buffer. */
    Sorted sort(Sorter sorter, int fields) {
        List<SortKey> keys = new ArrayList<>();
        for (KeyColumn column : columns) {
            column.addTo(keys, rows);
        }
        int[] order = sorter.argsort(keys);
        long[] sorted = new long[rows];
        for (int i = 0; i < sorted.length; i++) {
            sorted[i] = places[order[i]];
        }
        return new Sorted(pages.toArray(byte[][]::new), sorted, fields, pageBytes + (long) rows * Long.BYTES);
    }

    /** Rows in order, in memory. */
    static final class Sorted implements Run {
        private final byte[][] pages;
        private final long[] places;
        private final UnsafeRow row;
        private final long footprint;
        private int next;

        @SuppressWarnings("unused") // It keeps the compiler from dropping the reads that warm the cache.
        private int touched;

        private Sorted(byte[][] pages, long[] places, int fields, long footprint) {
            this.pages = pages;
            this.places = places;
            this.footprint = footprint;
            row = new UnsafeRow(fields);
        }

        long footprint() {
            return footprint;
        }

        int remaining() {
            return places.length - next;
        }

        /** Returns the rest as a run of its own, which leaves the row that was last returned as it is. */
        Sorted rest() {
            Sorted rest = new Sorted(pages, places, row.numFields(), footprint);
            rest.next = next;
            return rest;
        }

        @Override
        public @Nullable UnsafeRow next() {
            if (next == places.length) {
                return null;
            }
            if (next % FETCHED_TOGETHER == 0) {
                fetch();
            }
            long place = places[next++];
            row.pointTo(pageOf(place), Platform.BYTE_ARRAY_OFFSET + (long) startOf(place), (int) place);
            return row;
        }

        /** The cache misses of one tight loop overlap. */
        private void fetch() {
            int sum = 0;
            for (int i = next; i < Math.min(places.length, next + FETCHED_TOGETHER); i++) {
                byte[] page = pageOf(places[i]);
                int start = startOf(places[i]);
                int length = (int) places[i];
                sum += page[start] + page[start + length / 2] + page[start + length];
            }
            touched = sum;
        }

        private byte[] pageOf(long place) {
            return pages[(int) (((place >>> Integer.SIZE) * Long.BYTES) >>> PAGE_BITS)];
        }

        private static int startOf(long place) {
            return (int) ((place >>> Integer.SIZE) * Long.BYTES) & ((1 << PAGE_BITS) - 1);
        }
    }
}
