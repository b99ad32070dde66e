package io.hrs.external.internal.files;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.RecordLayout;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.external.ExternalSorter;
import io.hrs.external.KeySort;
import io.hrs.external.OutputFiles;
import io.hrs.external.RowBatch;
import io.hrs.external.RowSort;
import io.hrs.external.internal.merge.Rows;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One sort of a file of records, perhaps with a file of values. Bare numbers go as keys and all else as rows. */
public final class FileSort {
    /** The longest record or value. */
    public static final int MAX_ELEMENT_BYTES = (1 << 20) - 1;

    private static final int PIECE_BYTES = 1 << 18;

    private static final Map<Integer, ElementType> VALUE_TYPES =
            Map.of(1, ElementType.BYTE, 2, ElementType.SHORT, 4, ElementType.INT, 8, ElementType.LONG);

    private final ExternalSorter settings;
    private final RecordLayout layout;
    private final SortOptions options;
    private final List<Transfer> files;
    private final long count;
    private final int rowBytes;
    private final int pieceRows;
    private final Progress progress;

    /** Takes the file of records, and then any file of as many values. */
    public FileSort(
            ExternalSorter settings,
            RecordLayout layout,
            SortOptions options,
            List<Transfer> files,
            DoubleConsumer listener) {
        this.settings = settings;
        this.layout = layout;
        this.options = options;
        this.files = files;
        count = files.get(0).count();
        rowBytes = files.stream().mapToInt(Transfer::elementBytes).sum();
        pieceRows = Math.max(1, PIECE_BYTES / rowBytes);
        progress = new Progress(listener, count);
    }

    public void run() {
        // Refuses options that do not suit the keys, also if there are none.
        new RowBatch().addKey(new byte[layout.recordSize()], 0, layout, options);
        ElementType keyType = layout.keyType().orElse(null);
        ElementType valueType =
                files.size() == 1 ? null : VALUE_TYPES.get(files.get(1).elementBytes());
        try (OutputFiles pending = new OutputFiles()) {
            // Outputs are opened first, so that one that cannot be written fails before the work.
            List<Consumer<ByteBuffer>> outputs =
                    files.stream().map(file -> file.createOutput(pending)).toList();
            if (keyType != null && keyType.bytes() == layout.recordSize() && (files.size() == 1 || valueType != null)) {
                sortColumns(keyType, valueType, outputs);
            } else {
                sortRows(outputs);
            }
            files.forEach(Transfer::close);
            SortException.throwIfInterrupted(Thread.currentThread());
            pending.commit();
        }
    }

    private void sortColumns(ElementType keyType, @Nullable ElementType valueType, List<Consumer<ByteBuffer>> outputs) {
        List<ByteBuffer> buffers = files.stream()
                .map(file -> ByteBuffer.allocateDirect(pieceRows * file.elementBytes())
                        .order(layout.byteOrder()))
                .toList();
        Rows piece = new Rows(
                Column.of(buffers.get(0), keyType), valueType == null ? null : Column.of(buffers.get(1), valueType));
        try (KeySort sort =
                settings.withExpectedLength(count).sortKeys(keyType, layout.isUnsigned(), valueType, options)) {
            for (long done = 0; done < count; done += pieceRows) {
                Rows read = piece.slice(0, readPiece(buffers, done));
                Column values = read.values();
                if (values == null) {
                    sort.add(read.keys());
                } else {
                    sort.add(read.keys(), values);
                }
            }
            while (sort.next()) {
                Rows rows = new Rows(sort.keys(), valueType == null ? null : sort.values());
                for (long done = 0; done < rows.length(); done += pieceRows) {
                    int length = (int) Math.min(pieceRows, rows.length() - done);
                    rows.slice(done, done + length).copyTo(piece.slice(0, length));
                    for (int lane = 0; lane < files.size(); lane++) {
                        outputs.get(lane)
                                .accept(buffers.get(lane)
                                        .clear()
                                        .limit(length * files.get(lane).elementBytes()));
                    }
                    progress.advance(length);
                }
            }
        }
    }

    private void sortRows(List<Consumer<ByteBuffer>> outputs) {
        List<ByteBuffer> buffers = files.stream()
                .map(file -> ByteBuffer.allocate(pieceRows * file.elementBytes()))
                .toList();
        try (RowSort sort = settings.sortRows()) {
            for (long done = 0; done < count; done += pieceRows) {
                sort.add(toBatch(buffers, readPiece(buffers, done)));
            }
            buffers.forEach(ByteBuffer::clear);
            for (RowBatch batch = sort.next(); batch.size() > 0; batch = sort.next()) {
                for (int at = 0; at < batch.payloadStart(batch.size()); ) {
                    for (int lane = 0;
                            lane < files.size();
                            at += files.get(lane++).elementBytes()) {
                        buffers.get(lane)
                                .put(batch.payloads(), at, files.get(lane).elementBytes());
                    }
                    if (!buffers.get(0).hasRemaining()) {
                        flush(buffers, outputs);
                    }
                }
                progress.advance(batch.size());
            }
            flush(buffers, outputs);
        }
    }

    private RowBatch toBatch(List<ByteBuffer> buffers, int rows) {
        RowBatch batch = new RowBatch(rows, rows * layout.keySize(), rows * rowBytes);
        for (int row = 0; row < rows; row++) {
            batch.addKey(buffers.get(0).array(), row * layout.recordSize(), layout, options);
            for (int lane = 0; lane < files.size(); lane++) {
                int size = files.get(lane).elementBytes();
                batch.addPayload(buffers.get(lane).array(), row * size, (row + 1) * size);
            }
            batch.endRow();
        }
        return batch;
    }

    /** Reads the piece that starts at row {@code first}, and returns its length. */
    private int readPiece(List<ByteBuffer> buffers, long first) {
        int length = (int) Math.min(pieceRows, count - first);
        for (int lane = 0; lane < files.size(); lane++) {
            files.get(lane).read(buffers.get(lane), length);
        }
        progress.advance(length);
        return length;
    }

    private static void flush(List<ByteBuffer> buffers, List<Consumer<ByteBuffer>> outputs) {
        for (int lane = 0; lane < buffers.size(); lane++) {
            outputs.get(lane).accept(buffers.get(lane).flip());
            buffers.get(lane).clear();
        }
    }
}
