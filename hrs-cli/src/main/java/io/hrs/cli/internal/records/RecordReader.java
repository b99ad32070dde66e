package io.hrs.cli.internal.records;

import io.hrs.RecordLayout;
import io.hrs.SortOptions;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.sort.RowSource;
import io.hrs.external.RowBatch;
import io.hrs.internal.threads.Workers;
import java.util.function.Consumer;

/** Reads records in order. Opening one proves that the file ends at the end of a record. */
public final class RecordReader implements RowSource {
    /** Small enough to stay in cache between a read or write and its copy. */
    private static final int BLOCK_BYTES = 1 << 18;

    private final Input input;
    private final RecordLayout layout;
    private final SortOptions direction;
    private final long count;

    public RecordReader(Input input, RecordLayout layout, boolean descending) {
        direction = descending ? SortOptions.defaults().descending() : SortOptions.defaults();
        long bytes = input.remaining();
        if (bytes % layout.recordSize() != 0) {
            throw input.error("its " + bytes + " bytes are not a whole number of " + layout.recordSize()
                    + "-byte records; it is truncated, or --record-size is wrong");
        }
        this.input = input;
        this.layout = layout;
        count = bytes / layout.recordSize();
    }

    /** Returns the number of records in the file. */
    public long count() {
        return count;
    }

    @Override
    public byte[] header() {
        return new byte[0];
    }

    @Override
    public void read(Workers threads, Consumer<RowBatch> sink) {
        int size = layout.recordSize();
        byte[] block = new byte[Math.max(1, BLOCK_BYTES / size) * size];
        for (long left = count; left > 0; ) {
            int records = (int) Math.min(left, block.length / size);
            input.readFully(block, records * size);
            RowBatch batch = new RowBatch(records, records * layout.keySize(), records * size);
            for (int start = 0; start < records * size; start += size) {
                batch.addKey(block, start, layout, direction)
                        .addPayload(block, start, start + size)
                        .endRow();
            }
            sink.accept(batch);
            left -= records;
        }
    }
}
