package io.hrs.external.internal.keys;

import io.hrs.Column;
import io.hrs.external.SpillFile;
import io.hrs.external.internal.merge.Rows;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Sorted runs of numbers on disk, with a file for the keys and one for any values. One thread uses it at a time. */
public final class ColumnRuns implements AutoCloseable {
    /** Small enough to stay in cache between the copy and the system call. */
    public static final int TRANSFER_BYTES = 1 << 17;

    private final Path folder;
    private final List<SpillFile> files = new ArrayList<>();
    private final List<Long> ends = new ArrayList<>();
    private ByteBuffer transfer = ByteBuffer.allocate(0);
    private long length;

    public ColumnRuns(Path folder) {
        this.folder = folder;
    }

    public int count() {
        return ends.size();
    }

    public long start(int run) {
        return run == 0 ? 0 : end(run - 1);
    }

    public long end(int run) {
        return ends.get(run);
    }

    /** Adds rows to the run that is being written. */
    public void append(Rows rows) {
        List<Column> columns = rows.columns();
        for (int lane = 0; lane < columns.size(); lane++) {
            if (lane == files.size()) {
                files.add(new SpillFile(folder));
            }
            Column column = columns.get(lane);
            for (long done = 0; done < column.length(); ) {
                Column piece = transferView(column, done);
                column.slice(done, done + piece.length()).copyTo(piece);
                files.get(lane).append(transfer);
                done += piece.length();
            }
        }
        length += rows.length();
    }

    public void endRun() {
        ends.add(length);
    }

    /** Fills the target from row {@code first} on, counted over all runs. */
    public void read(long first, Rows target) {
        List<Column> columns = target.columns();
        for (int lane = 0; lane < columns.size(); lane++) {
            Column column = columns.get(lane);
            for (long done = 0; done < column.length(); ) {
                Column piece = transferView(column, done);
                files.get(lane).read((first + done) * column.type().bytes(), transfer);
                piece.copyTo(column.slice(done, done + piece.length()));
                done += piece.length();
            }
        }
    }

    /** Fits the transfer buffer to the next piece of a column, and returns it as such. */
    private Column transferView(Column column, long done) {
        if (transfer.capacity() == 0) {
            transfer = ByteBuffer.allocateDirect(TRANSFER_BYTES).order(ByteOrder.nativeOrder());
        }
        transfer.clear().limit((int) Math.min(
                TRANSFER_BYTES, (column.length() - done) * column.type().bytes()));
        return Column.of(transfer, column.type());
    }

    @Override
    public void close() {
        files.forEach(SpillFile::close);
    }
}
