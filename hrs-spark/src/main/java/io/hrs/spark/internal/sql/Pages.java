package io.hrs.spark.internal.sql;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.memory.MemoryAllocator;
import org.apache.spark.unsafe.memory.MemoryBlock;
import org.jspecify.annotations.Nullable;

/**
 * Rows in memory, on the heap or off it, in the order they came. A row's place is a long: its page, its start in words, and its
 * length in bytes.
 *
 * <p>G1 gives a large array whole regions, and a region is a power of two up to 32 MiB. A page with its header is a power of two or
 * a multiple of 32 MiB, so it takes what is counted for it, whatever the length of the rows.
 */
final class Pages {
    private static final int LENGTH_BITS = 31;
    private static final int START_BITS = 22;
    private static final int MAX_PAGES = 1 << (Long.SIZE - LENGTH_BITS - START_BITS);
    private static final long MIN_PAGE_BYTES = 1 << 14;
    private static final long MAX_PAGE_BYTES = (long) Long.BYTES << START_BITS;

    /** No array's header is longer. */
    private static final int HEADER_BYTES = 32;

    /** A new page adds at most this fraction to the memory, unless one row needs more. */
    private static final int GROWTH_DIVISOR = 8;

    /** G1 never moves a large array, so a heap with much room may have no long stretch of it. */
    private static final long MAX_HEAP_PAGE_BYTES =
            Math.min(MAX_PAGE_BYTES, Runtime.getRuntime().maxMemory() / 256);

    private static final int FETCHED_TOGETHER = 64;

    private final boolean offHeap;
    private final int fields;
    private final List<MemoryBlock> pages = new ArrayList<>();

    /** The sorted places of runs, and a page that outlives its run. */
    private final List<MemoryBlock> otherBlocks = new ArrayList<>();

    /** Of the last page. */
    private long end;

    private long room;
    private long bytes;

    Pages(boolean offHeap, int fields) {
        this.offHeap = offHeap;
        this.fields = fields;
    }

    long bytes() {
        return bytes;
    }

    long bytesWith(UnsafeRow row) {
        return fits(row) ? bytes : bytes + nextPageBytes(row);
    }

    boolean canAdd(UnsafeRow row) {
        return fits(row) || pages.size() < MAX_PAGES;
    }

    /** A spare byte follows each row, so that even an empty row has one to fetch. */
    private boolean fits(UnsafeRow row) {
        return row.getSizeInBytes() < room && end < MAX_PAGE_BYTES;
    }

    private long nextPageBytes(UnsafeRow row) {
        long limit = offHeap ? MAX_PAGE_BYTES : MAX_HEAP_PAGE_BYTES;
        long usual = Math.max(MIN_PAGE_BYTES, Long.highestOneBit(Math.min(limit, bytes / GROWTH_DIVISOR)));
        return Math.max(usual, heapBytes(row.getSizeInBytes() + 1L));
    }

    /** Returns a bound on the heap that an array of this many bytes takes. */
    static long heapBytes(long length) {
        long last = length + HEADER_BYTES - 1;
        return last < MAX_PAGE_BYTES ? 2 * Long.highestOneBit(last) : (last / MAX_PAGE_BYTES + 1) * MAX_PAGE_BYTES;
    }

    /** Copies a row, and returns its place. Changes nothing if it runs out of memory. */
    long add(UnsafeRow row) {
        if (!fits(row)) {
            long size = nextPageBytes(row);
            pages.add(allocate(size - HEADER_BYTES));
            room = size - HEADER_BYTES;
            end = 0;
            bytes += size;
        }
        MemoryBlock page = pages.get(pages.size() - 1);
        row.writeToMemory(page.getBaseObject(), page.getBaseOffset() + end);
        long place = ((long) (pages.size() - 1) << START_BITS | end / Long.BYTES) << LENGTH_BITS | row.getSizeInBytes();
        long taken = (row.getSizeInBytes() + Long.BYTES - 1L) / Long.BYTES * Long.BYTES;
        end += taken;
        room -= taken;
        return place;
    }

    private MemoryBlock allocate(long size) {
        return offHeap
                ? MemoryAllocator.UNSAFE.allocate(size)
                : MemoryBlock.fromLongArray(new long[(int) (size / Long.BYTES)]);
    }

    void point(UnsafeRow row, long place) {
        MemoryBlock page = pageOf(place);
        row.pointTo(page.getBaseObject(), page.getBaseOffset() + startOf(place), lengthOf(place));
    }

    private MemoryBlock pageOf(long place) {
        return pages.get((int) (place >>> (LENGTH_BITS + START_BITS)));
    }

    private static long startOf(long place) {
        return ((place >>> LENGTH_BITS) & ((1 << START_BITS) - 1)) * Long.BYTES;
    }

    private static int lengthOf(long place) {
        return (int) place & Integer.MAX_VALUE;
    }

    /** Returns the rows at some places. */
    Run read(long[] places) {
        return new Cursor(MemoryBlock.fromLongArray(places));
    }

    /** As {@link #read}, from a copy of the first places that is kept and counted with the rows. */
    Run keep(long[] places, int count) {
        MemoryBlock copy = allocate((long) count * Long.BYTES);
        otherBlocks.add(copy);
        bytes += copy.size();
        Platform.copyMemory(
                places, Platform.LONG_ARRAY_OFFSET, copy.getBaseObject(), copy.getBaseOffset(), copy.size());
        return new Cursor(copy);
    }

    /** Frees all memory but that under a row which is still in use. On the heap, the row itself keeps its page alive. */
    void clear(@Nullable UnsafeRow inUse) {
        List<MemoryBlock> all = new ArrayList<>(pages);
        all.addAll(otherBlocks);
        pages.clear();
        otherBlocks.clear();
        room = 0;
        bytes = 0;
        if (!offHeap) {
            return;
        }
        for (MemoryBlock block : all) {
            long start = inUse == null ? -1 : inUse.getBaseOffset() - block.getBaseOffset();
            if (start >= 0 && start < block.size()) {
                otherBlocks.add(block);
                bytes += block.size();
            } else {
                MemoryAllocator.UNSAFE.free(block);
            }
        }
    }

    private final class Cursor implements Run {
        private final MemoryBlock places;
        private final int count;
        private final UnsafeRow row = new UnsafeRow(fields);
        private int next;

        @SuppressWarnings("unused") // It keeps the compiler from dropping the reads that warm the cache.
        private int touched;

        Cursor(MemoryBlock places) {
            this.places = places;
            count = (int) (places.size() / Long.BYTES);
        }

        @Override
        public @Nullable UnsafeRow next() {
            if (next == count) {
                return null;
            }
            if (next % FETCHED_TOGETHER == 0) {
                fetch();
            }
            point(row, place(next++));
            return row;
        }

        private long place(int index) {
            return Platform.getLong(places.getBaseObject(), places.getBaseOffset() + (long) index * Long.BYTES);
        }

        /** The cache misses of one tight loop overlap. */
        private void fetch() {
            int sum = 0;
            for (int i = next; i < Math.min(count, next + FETCHED_TOGETHER); i++) {
                long place = place(i);
                MemoryBlock page = pageOf(place);
                Object base = page.getBaseObject();
                long start = page.getBaseOffset() + startOf(place);
                int length = lengthOf(place);
                sum += Platform.getByte(base, start)
                        + Platform.getByte(base, start + length / 2)
                        + Platform.getByte(base, start + length);
            }
            touched = sum;
        }
    }
}
