package io.hrs.hetero.internal.pipeline;

import static io.hrs.gpu.internal.InFlight.SLOTS;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.external.internal.merge.Rows;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceColumns;
import io.hrs.gpu.internal.InFlight;
import io.hrs.gpu.internal.host.Copier;
import io.hrs.gpu.internal.host.Copier.Copy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * In-place replacement (paper, Figure 5): returns the run in a device buffer while the next chunk takes its place. Both
 * travel in pieces on their own queues, and the upload of a piece waits for the download of what it overwrites.
 *
 * <p>In each round the host stages one piece and delivers another at the same time, on a thread or more each, while one
 * more travels in either direction. One thread queues all transfers, so none waits for a helper that may never come.
 */
final class Exchange {
    private final int pieceRows;
    private final int pieceBytes;
    private final Device.Staging staging;
    private final Device.Queue uploads;
    private final Device.Queue downloads;

    Exchange(ChunkPlan plan, Device.Staging staging, Device.Queue uploads, Device.Queue downloads) {
        pieceRows = plan.pieceRows();
        pieceBytes = plan.pieceBytes();
        this.staging = staging;
        this.uploads = uploads;
        this.downloads = downloads;
    }

    /**
     * Downloads {@code run} and uploads {@code chunk}, either of which may be empty, and returns when both are complete.
     *
     * @param returned called once the last row of the run is on the host
     */
    void replace(DeviceColumns buffers, Rows run, Rows chunk, Copier copier, Runnable returned) {
        try (InFlight arriving = new InFlight(uploads);
                InFlight leaving = new InFlight(downloads)) {
            for (int piece = 0; piece <= Math.max(pieces(run), pieces(chunk)); piece++) {
                SortException.throwIfInterrupted(Thread.currentThread());
                Device.Event vacated = null;
                if (piece < pieces(run)) {
                    download(buffers, run, piece);
                    vacated = leaving.queued(piece);
                }
                List<Copy> copies = new ArrayList<>();
                if (piece < pieces(chunk)) {
                    arriving.await(piece);
                    Rows rows = piece(chunk, piece);
                    copies.addAll(Copies.of(rows, staged(uploadSlot(piece), rows)));
                }
                // Each piece is delivered a round after it was asked for, so that the download queue never runs dry.
                if (piece > 0 && piece <= pieces(run)) {
                    leaving.await(piece - 1);
                    Rows rows = piece(run, piece - 1);
                    copies.addAll(Copies.of(staged(downloadSlot(piece - 1), rows), rows));
                }
                copier.copy(copies);
                if (piece < pieces(chunk)) {
                    if (vacated != null) {
                        uploads.waitFor(vacated);
                    }
                    upload(buffers, chunk, piece);
                    arriving.queued(piece);
                }
                if (piece > 0 && piece == pieces(run)) {
                    returned.run();
                }
            }
            uploads.finish();
        }
    }

    private void download(DeviceColumns buffers, Rows run, int piece) {
        forEachColumn(
                buffers,
                piece(run, piece),
                piece,
                downloadSlot(piece),
                (buffer, offset, staged, bytes) -> downloads.download(buffer, offset, staging, staged, bytes));
    }

    private void upload(DeviceColumns buffers, Rows chunk, int piece) {
        forEachColumn(
                buffers,
                piece(chunk, piece),
                piece,
                uploadSlot(piece),
                (buffer, offset, staged, bytes) -> uploads.upload(staging, staged, buffer, offset, bytes));
    }

    private interface Transfer {
        void queue(Device.Buffer buffer, long offset, int stagingOffset, int bytes);
    }

    private void forEachColumn(DeviceColumns buffers, Rows rows, int piece, int slot, Transfer transfer) {
        int stagingOffset = slot * pieceBytes;
        Device.Buffer buffer = buffers.keys();
        for (Column column : rows.columns()) {
            int width = column.type().bytes();
            transfer.queue(buffer, (long) piece * pieceRows * width, stagingOffset, (int) rows.length() * width);
            stagingOffset += pieceRows * width;
            buffer = Objects.requireNonNullElse(buffers.values(), buffer);
        }
    }

    /** Returns a view of a slot as rows of the same types and length as {@code like}. */
    private Rows staged(int slot, Rows like) {
        int start = slot * pieceBytes;
        Column values = like.values();
        return new Rows(
                staging.viewLike(like.keys(), start),
                values == null
                        ? null
                        : staging.viewLike(
                                values, start + pieceRows * like.keys().type().bytes()));
    }

    private static int uploadSlot(int piece) {
        return piece % SLOTS;
    }

    private static int downloadSlot(int piece) {
        return SLOTS + piece % SLOTS;
    }

    private long pieces(Rows rows) {
        return (rows.length() + pieceRows - 1) / pieceRows;
    }

    private Rows piece(Rows rows, int piece) {
        return rows.slice((long) piece * pieceRows, Math.min(rows.length(), (piece + 1L) * pieceRows));
    }
}
