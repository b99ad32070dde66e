package io.hrs.gpu.internal;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.gpu.internal.host.Copier;
import io.hrs.internal.memory.Confinement;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Sorts host columns on a {@link Device}: upload, sort, download. Sorts take turns, and only the calling thread
 * calls the device during one. A failure or an interrupt leaves the columns either as they were or sorted.
 */
public final class DeviceBackend implements Backend {
    /** An estimate, not measured on a GPU, of where a sort outweighs its transfers, allocations and launches. */
    public static final long MINIMUM_AUTO_LENGTH = 1 << 20;

    /** By arithmetic, this many threads copy faster than PCIe 5 carries. */
    private static final int MAX_COPY_THREADS = 8;

    private final Device device;
    private final Tuning.Policy policy;
    private final SorterConfig config;
    private final TransferSettings settings;
    private final Device.Queue queue;
    private final Turns turns = new Turns();
    private final Workers workers;
    private final KeptMemory kept;
    private final DeviceSorter sorter;

    private DeviceBackend(
            Device device, Tuning.Policy policy, SorterConfig config, TransferSettings settings, Device.Queue queue) {
        this.device = device;
        this.policy = policy;
        this.config = config;
        this.settings = settings;
        this.queue = queue;
        workers = Workers.of(config);
        kept = new KeptMemory(device, turns, settings);
        sorter = new DeviceSorter(device);
    }

    /** Opens a backend that owns the device, and closes it also if this fails. */
    public static DeviceBackend open(Device device, Tuning.Policy policy, SorterConfig config) {
        return open(device, policy, config, TransferSettings.DEFAULT);
    }

    /** As {@link #open(Device, Tuning.Policy, SorterConfig)}, with transfers in pieces of the given size. */
    public static DeviceBackend open(Device device, Tuning.Policy policy, SorterConfig config, int pieceBytes) {
        return open(device, policy, config, TransferSettings.DEFAULT.withPieceBytes(pieceBytes));
    }

    /** As {@link #open(Device, Tuning.Policy, SorterConfig)}, with other settings. */
    public static DeviceBackend open(
            Device device, Tuning.Policy policy, SorterConfig config, TransferSettings settings) {
        Device.Queue queue = null;
        try {
            queue = device.createQueue();
            return new DeviceBackend(device, policy, config, settings, queue);
        } catch (RuntimeException | Error e) {
            if (queue != null) {
                queue.close();
            }
            device.close();
            throw e;
        }
    }

    @Override
    public boolean fits(SortRequest request) {
        return fits(request, null);
    }

    private boolean fits(SortRequest request, @Nullable Column offsets) {
        try {
            MemoryModel model = model(request, offsets);
            // Memory that a running sort of ours holds is free again when this one's turn comes.
            long available = turns.isTaken() ? device.info().totalMemoryBytes() : kept.roomFor(model);
            if (refusal(request, model, available).isEmpty()) {
                return true;
            }
        } catch (SortException deviceIsUnusable) {
            // It does not fit.
        }
        // The backend that takes the request instead has the same limits to keep.
        turns.ifFree(kept::release);
        return false;
    }

    @Override
    public SortStats sort(SortRequest request) {
        return run(request, null, Goal.SORT);
    }

    @Override
    public boolean select(SortRequest request, long index) {
        run(request, null, new Goal.Select(index));
        return true;
    }

    /** Segments that do not fit the device together are left to be sorted one by one. */
    @Override
    public boolean sortSegments(SortRequest request, Column offsets) {
        if (!fits(request, offsets)) {
            return false;
        }
        run(request, offsets, Goal.SORT);
        return true;
    }

    private SortStats run(SortRequest request, @Nullable Column offsets, Goal goal) {
        return turns.take(() -> {
            try {
                MemoryModel model = model(request, offsets);
                Optional<String> refusal = refusal(request, model, kept.roomFor(model));
                if (refusal.isPresent()) {
                    throw new SortException(
                            device.info().backend() + ": " + refusal.get() + "; use the hetero backend");
                }
                SortStats stats = sort(request, offsets, goal, model);
                kept.keepAfter(model);
                return stats;
            } catch (Throwable e) {
                kept.release();
                throw e;
            }
        });
    }

    private SortStats sort(SortRequest request, @Nullable Column offsets, Goal goal, MemoryModel model) {
        long start = System.nanoTime();
        Pieces pieces = Pieces.of(request, settings.pieceBytes());
        SortBuffers buffers = kept.buffersFor(model);
        PinnedBlocks.Lease lease = kept.pinned().lease(request, pieces, request.memoryLimit() - hostBytes(pieces));
        HostTransfer transfer = new HostTransfer(request, lease, buffers.input(), queue, settings.copying());
        Copier copier =
                new Copier(workers.atMost(Confinement.isConfined(request) ? 1 : MAX_COPY_THREADS), settings.copying());
        try {
            Goal onDevice = offsets == null
                    ? goal
                    : SegmentUpload.send(offsets, lease.blocks().get(0), buffers.segmentOffsets(), queue);
            transfer.upload(copier);
            long uploaded = System.nanoTime();
            DeviceWork work = buffers.enqueue(sorter, queue, model, request.order(), onDevice);
            queue.finish();
            long sorted = System.nanoTime();
            SortException.throwIfInterrupted(Thread.currentThread());
            transfer.download(copier);
            return work.toStats(device.info().backend())
                    .scratchBytes(hostBytes(pieces))
                    .deviceScratchBytes(model.totalBytes())
                    .addPhase("upload", Duration.ofNanos(uploaded - start))
                    .addPhase("sort", Duration.ofNanos(sorted - uploaded))
                    .addPhase("download", Duration.ofNanos(System.nanoTime() - sorted))
                    .build();
        } catch (Throwable e) {
            DeviceSorter.drain(queue, e);
            throw e;
        }
    }

    private MemoryModel model(SortRequest request, @Nullable Column offsets) {
        Tuning tuning = device.tune(policy, request.keyBytes(), request.valueBytes());
        return new MemoryModel(
                tuning,
                request.length(),
                request.isStable(),
                offsets == null ? 0 : SegmentUpload.mostSegments(request, offsets));
    }

    /** Returns why the request is beyond this backend, if it is. */
    private Optional<String> refusal(SortRequest request, MemoryModel model, long freeBytes) {
        if (request.length() > MemoryModel.MAX_COUNT) {
            return Optional.of("sorts at most " + MemoryModel.MAX_COUNT + " keys at once, not " + request.length());
        }
        Pieces pieces = Pieces.of(request, settings.pieceBytes());
        return shortage(model.totalBytes(), "on the device, but the device memory limit is", config.deviceMemoryLimit())
                .or(() -> shortage(model.totalBytes(), "on the device, but its free memory is", freeBytes))
                .or(() -> shortage(
                        model.largestBufferBytes(),
                        "in one buffer, but the device's largest is",
                        device.info().maxAllocationBytes()))
                .or(() ->
                        shortage(hostBytes(pieces), "on the host, but the memory limit leaves", request.memoryLimit()))
                .or(() -> shortage(
                        pieces.bytes() - kept.pinned().affordable(request, pieces.bytes()),
                        "of heap to undo a failed download, but -Xmx leaves",
                        heapBeside(request)));
    }

    /** An upper bound: what else is on the heap may be garbage, and cannot be told from live data. */
    private static long heapBeside(SortRequest request) {
        long heap = Runtime.getRuntime().maxMemory();
        for (Column column : new Column[] {request.keys(), request.values()}) {
            heap -= column != null && column.hasArray()
                    ? column.length() * column.type().bytes()
                    : 0;
        }
        return heap;
    }

    private static Optional<String> shortage(long needed, String where, long available) {
        return needed <= available
                ? Optional.empty()
                : Optional.of("needs " + size(needed) + " " + where + " " + size(available));
    }

    private static String size(long bytes) {
        int unit = Math.min(3, (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes | 1)) / 10);
        return unit == 0
                ? bytes + " bytes"
                : String.format(
                        Locale.ROOT, "%.2f %ciB", Math.scalb((double) bytes, -10 * unit), "KMG".charAt(unit - 1));
    }

    private static long hostBytes(Pieces pieces) {
        return pieces.bytes() + DeviceSorter.HOST_BYTES;
    }

    @Override
    public void close() {
        workers.close();
        queue.close();
        kept.close();
        sorter.close();
        device.close();
    }
}
