package io.hrs.external.internal.rows;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.RecordLayout;
import io.hrs.SortKey;
import io.hrs.Sorter;
import io.hrs.internal.memory.Heap;
import io.hrs.internal.threads.JobStream;
import io.hrs.internal.threads.Workers;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of one run, in the blocks that they came in. Sorting them copies their keys together, and orders an index. */
public final class RowBuffer {
    /** A row's key offset and place, and the sort's word and row number. */
    private static final int INDEX_BYTES = 2 * Integer.BYTES + 2 * Long.BYTES;

    private static final long MAX_ROWS = 1 << 28;
    private static final long MAX_KEY_BYTES = 1 << 30;

    /** A place is a block's number, and then a start and a length of this many bits. A longer payload has a block to itself. */
    private static final int SPAN_BITS = 21;

    private static final int SPAN_MASK = (1 << SPAN_BITS) - 1;
    private static final int MAX_BLOCKS = 1 << 20;

    private static final int BLOCKS_PER_THREAD = 8;
    private static final int MAX_WORDS = 4;
    private static final int FETCHED_TOGETHER = 128;

    /** A row is long if it has this many times the average bytes. */
    private static final int SKEW = 4;

    private final List<ByteStrings> keyBlocks = new ArrayList<>();
    private final List<ByteStrings> payloadBlocks = new ArrayList<>();
    private int rows;
    private long keyBytes;
    private long footprint;
    private int longestKey;
    private int longestPayload;

    public boolean isEmpty() {
        return rows == 0;
    }

    /** Returns whether the block can be added without passing a budget, given the backend's scratch for each row. */
    public boolean hasRoomFor(Block block, long budget, long scratchPerRow) {
        long allRows = (long) rows + block.size();
        return allRows <= MAX_ROWS
                && keyBytes + block.keys().start(block.size()) <= MAX_KEY_BYTES
                && payloadBlocks.size() < MAX_BLOCKS
                && footprint + footprint(block) + allRows * scratchPerRow <= budget;
    }

    private static long footprint(Block block) {
        return 2 * block.keys().footprint() + block.payloads().footprint() + (long) block.size() * INDEX_BYTES;
    }

    /** Cuts a block into ones of about {@code maxBytes} at most, each of which {@link #add} takes. */
    public static List<Block> pieces(Block block, int maxBytes) {
        int most = Math.min(maxBytes, SPAN_MASK - 1);
        List<Block> pieces = new ArrayList<>();
        for (int from = 0, to; from < block.size(); from = to) {
            to = RowRuns.endOfPiece(block, from, most);
            Block piece = block;
            if (to - from < block.size()) {
                piece = new Block(
                        new ByteStrings(
                                to - from, block.keys().start(to) - block.keys().start(from)),
                        new ByteStrings(
                                to - from,
                                block.payloads().start(to) - block.payloads().start(from)));
                for (int row = from; row < to; row++) {
                    piece.add(block, row);
                }
            }
            piece.keys().trim();
            piece.payloads().trim();
            pieces.add(piece);
        }
        return pieces;
    }

    public void add(Block block) {
        longestKey = Math.max(longestKey, block.keys().longest());
        longestPayload = Math.max(longestPayload, block.payloads().longest());
        keyBlocks.add(block.keys());
        payloadBlocks.add(block.payloads());
        rows += block.size();
        keyBytes += block.keys().start(block.size());
        footprint += footprint(block);
    }

    /** Sorts the rows, and returns them in blocks of about {@code blockBytes}. Call it once. */
    public JobStream<Block> sort(Sorter sorter, Workers threads, int blockBytes, boolean withKeys) {
        ByteStrings keys = new ByteStrings(
                Heap.allocate((int) keyBytes, 1, byte[]::new), Heap.allocate(rows + 1, Integer.BYTES, int[]::new));
        long[] places = Heap.allocate(rows, Long.BYTES, long[]::new);
        index(keys, places, threads);
        int[] order = sorter.argsort(sortKeys(keys));
        ByteStrings[] payloads = payloadBlocks.toArray(ByteStrings[]::new);
        long averageBytes = 1 + footprint / Math.max(1, rows);
        int step = (int) Math.max(1, blockBytes / averageBytes);
        ByteStrings wantedKeys = withKeys ? keys : null;
        boolean skewed = (long) longestKey + longestPayload > averageBytes * SKEW;
        int[] next = {0};
        return threads.stream((long) threads.count() * blockBytes, () -> {
            int from = next[0];
            int most = Math.min(order.length, from + step);
            int to = skewed ? from : most;
            long bytes = (to - from) * averageBytes;
            // Long rows may all sort to one place, so where there are any, a block is measured before it is made.
            for (; to < most && bytes < blockBytes; to++) {
                bytes += lengthAt(places[order[to]], payloads) + keys.start(order[to] + 1) - keys.start(order[to]);
            }
            int end = to;
            next[0] = end;
            return from == end
                    ? null
                    : new JobStream.Step<>(
                            bytes,
                            () -> new Block(
                                    gatherKeys(wantedKeys, order, from, end),
                                    gatherPayloads(payloads, places, order, from, end)));
        });
    }

    /** Keys that are all a few whole words are sorted as numbers, which the sorter packs as tightly as their range allows. */
    private List<SortKey> sortKeys(ByteStrings keys) {
        Column bytes = Column.of(keys.bytes());
        int length = longestKey;
        if (length == 0
                || length % Long.BYTES != 0
                || length > MAX_WORDS * Long.BYTES
                || (long) length * rows != keyBytes) {
            return List.of(SortKey.ascendingBytes(bytes, Column.of(keys.offsets())));
        }
        return IntStream.range(0, length / Long.BYTES)
                .mapToObj(word -> SortKey.ascending(
                        bytes,
                        RecordLayout.withTypedKey(length, word * Long.BYTES, ElementType.LONG, ByteOrder.BIG_ENDIAN)
                                .asUnsigned()))
                .toList();
    }

    private void index(ByteStrings keys, long[] places, Workers threads) {
        int blocks = keyBlocks.size();
        int[] firstRows = new int[blocks + 1];
        int[] firstBytes = new int[blocks + 1];
        for (int block = 0; block < blocks; block++) {
            ByteStrings part = keyBlocks.get(block);
            firstRows[block + 1] = firstRows[block] + part.count();
            firstBytes[block + 1] = firstBytes[block] + part.start(part.count());
        }

        threads.worthWaking(blocks, BLOCKS_PER_THREAD).forRanges(0, blocks, BLOCKS_PER_THREAD, () -> (from, to) -> {
            for (int block = (int) from; block < to; block++) {
                index(block, firstRows[block], firstBytes[block], keys, places);
            }
        });

        keyBlocks.clear();
    }

    private void index(int block, int firstRow, int firstByte, ByteStrings keys, long[] places) {
        ByteStrings ownKeys = keyBlocks.get(block);
        int[] keyEnds = ownKeys.offsets();
        int[] ends = payloadBlocks.get(block).offsets();
        int[] offsets = keys.offsets();
        System.arraycopy(ownKeys.bytes(), 0, keys.bytes(), firstByte, keyEnds[ownKeys.count()]);

        for (int row = 0; row < ownKeys.count(); row++) {
            int length = ends[row + 1] - ends[row];
            offsets[firstRow + row + 1] = firstByte + keyEnds[row + 1];
            places[firstRow + row] = ((long) block << SPAN_BITS | ends[row]) << SPAN_BITS | Math.min(length, SPAN_MASK);
        }
    }

    private static int lengthAt(long place, ByteStrings[] payloads) {
        int length = (int) place & SPAN_MASK;
        return length < SPAN_MASK ? length : payloads[(int) (place >>> (2 * SPAN_BITS))].start(1);
    }

    private static ByteStrings gatherKeys(@Nullable ByteStrings keys, int[] order, int from, int to) {
        if (keys == null) {
            return new ByteStrings(0, 0);
        }
        int[] offsets = new int[to - from + 1];
        for (int i = from; i < to; i++) {
            offsets[i - from + 1] = offsets[i - from] + keys.start(order[i] + 1) - keys.start(order[i]);
        }
        byte[] bytes = new byte[offsets[to - from]];
        for (int i = from; i < to; i++) {
            System.arraycopy(
                    keys.bytes(),
                    keys.start(order[i]),
                    bytes,
                    offsets[i - from],
                    offsets[i - from + 1] - offsets[i - from]);
        }
        return new ByteStrings(bytes, offsets);
    }

    /** Places and then first bytes are fetched in loops without branches, which lets their cache misses overlap. */
    private static ByteStrings gatherPayloads(ByteStrings[] payloads, long[] places, int[] order, int from, int to) {
        long[] chosen = new long[to - from];
        for (int i = 0; i < chosen.length; i++) {
            chosen[i] = places[order[from + i]];
        }
        int[] offsets = new int[chosen.length + 1];
        for (int i = 0; i < chosen.length; i++) {
            offsets[i + 1] = offsets[i] + lengthAt(chosen[i], payloads);
        }
        byte[] bytes = new byte[offsets[chosen.length]];
        for (int first = 0; first < chosen.length; first += FETCHED_TOGETHER) {
            int end = Math.min(chosen.length, first + FETCHED_TOGETHER);
            for (int i = first; i < end; i++) {
                byte[] source = payloads[(int) (chosen[i] >>> (2 * SPAN_BITS))].bytes();
                int start = (int) (chosen[i] >>> SPAN_BITS) & SPAN_MASK;
                int last = offsets[i + 1] - offsets[i] - 1;
                if (last >= 0) {
                    bytes[offsets[i]] = (byte) (source[start] + source[start + last]);
                }
            }
            for (int i = first; i < end; i++) {
                System.arraycopy(
                        payloads[(int) (chosen[i] >>> (2 * SPAN_BITS))].bytes(),
                        (int) (chosen[i] >>> SPAN_BITS) & SPAN_MASK,
                        bytes,
                        offsets[i],
                        offsets[i + 1] - offsets[i]);
            }
        }
        return new ByteStrings(bytes, offsets);
    }
}
