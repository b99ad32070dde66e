package io.hrs.external.internal.rows;

import io.hrs.external.SpillFile;
import io.hrs.internal.threads.JobStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Sorted runs of rows in one spill file, as short blocks. A block is its size and its number of rows, then the ends and the
 * bytes of its keys, then those of its payloads. One thread uses it at a time.
 */
public final class RowRuns implements AutoCloseable {
    private final SpillFile file;
    private final int blockBytes;
    private final List<Long> bounds = new ArrayList<>(List.of(0L));
    private int longestBlock;

    public RowRuns(Path folder, int blockBytes) {
        file = new SpillFile(folder);
        this.blockBytes = blockBytes;
        longestBlock = blockBytes;
    }

    public int count() {
        return bounds.size() - 1;
    }

    public int longestBlock() {
        return longestBlock;
    }

    /** Returns the end of the most rows from {@code from} on that fit in that many bytes, and at least one. */
    static int endOfPiece(Block block, int from, int bytes) {
        int low = from + 1;
        for (int high = block.size(); low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (block.bytes(from, middle) <= bytes) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** Writes a whole run, and closes its stream. */
    public void write(JobStream<Block> run) {
        try (run) {
            for (Block block = run.next(); block != null; block = run.next()) {
                for (int from = 0, to; from < block.size(); from = to) {
                    to = endOfPiece(block, from, blockBytes);
                    write(block, from, to);
                }
            }
        }
        bounds.add(file.size());
    }

    private void write(Block block, int from, int to) {
        int bytes = block.bytes(from, to);
        longestBlock = Math.max(longestBlock, bytes);
        ByteBuffer out = ByteBuffer.allocate(2 * Integer.BYTES + bytes)
                .order(ByteOrder.nativeOrder())
                .putInt(bytes)
                .putInt(to - from);
        for (ByteStrings strings : List.of(block.keys(), block.payloads())) {
            int origin = strings.start(from);
            for (int row = from; row < to; row++) {
                out.putInt(strings.start(row + 1) - origin);
            }
            out.put(strings.bytes(), origin, strings.start(to) - origin);
        }
        file.append(out.array(), 0, out.position());
    }

    /** Reads one run's blocks in turn. */
    final class Reader {
        private long position;
        private final long end;

        Reader(int run) {
            position = bounds.get(run);
            end = bounds.get(run + 1);
        }

        boolean hasNext() {
            return position < end;
        }

        Block next() {
            ByteBuffer header = read(2 * Integer.BYTES);
            ByteBuffer body = read(header.getInt());
            int rows = header.getInt();
            return new Block(strings(body, rows), strings(body, rows));
        }

        private ByteBuffer read(int length) {
            byte[] bytes = new byte[length];
            file.read(position, bytes, 0, length);
            position += length;
            return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        }

        private static ByteStrings strings(ByteBuffer body, int rows) {
            int[] offsets = new int[rows + 1];
            body.asIntBuffer().get(offsets, 1, rows);
            byte[] bytes = new byte[offsets[rows]];
            body.position(body.position() + rows * Integer.BYTES).get(bytes);
            return new ByteStrings(bytes, offsets);
        }
    }

    @Override
    public void close() {
        file.close();
    }
}
