package io.hrs.spark.internal.task;

import io.hrs.RecordLayout;
import io.hrs.SortOptions;
import io.hrs.external.ExternalSorter;
import io.hrs.external.RowBatch;
import io.hrs.external.RowSort;
import io.hrs.spark.internal.RowFormat;
import java.io.IOException;
import java.io.OutputStream;

/** Sorts blocks of records that are more than a number. */
public final class RecordSort extends BlockSort<RowSort> {
    /** What the sort counts for each record's entry in its index, scratch included. */
    private static final int INDEX_BYTES = 4 * Long.BYTES;

    private final RecordLayout layout;

    public RecordSort(RowFormat format) {
        super(format, format.recordSize() + format.keySize() + INDEX_BYTES);
        layout = format.layout();
    }

    @Override
    RowSort open(ExternalSorter sorter) {
        return sorter.sortRows();
    }

    @Override
    void feed(RowSort sort, byte[] block) {
        int records = block.length / format.recordSize();
        SortOptions options = format.options();
        RowBatch batch = new RowBatch(records, records * format.keySize(), block.length);
        for (int start = 0; start < block.length; start += format.recordSize()) {
            batch.addKey(block, start, layout, options)
                    .addPayload(block, start, start + format.recordSize())
                    .endRow();
        }
        sort.add(batch);
    }

    @Override
    void close(RowSort sort) {
        sort.close();
    }

    /** Sorts what was added, and writes it. */
    public void writeTo(OutputStream output) throws IOException {
        if (isEmpty()) {
            return;
        }
        RowSort sort = filled();
        for (RowBatch batch = sort.next(); batch.size() > 0; batch = sort.next()) {
            task.killTaskIfInterrupted();
            output.write(batch.payloads(), 0, batch.payloadStart(batch.size()));
        }
        release();
    }
}
