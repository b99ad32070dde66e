package io.hrs.cuda.internal;

import io.hrs.SortException;
import io.hrs.SortStats;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceColumns;
import io.hrs.gpu.internal.DeviceSorter;
import io.hrs.gpu.internal.DeviceWork;
import io.hrs.gpu.internal.Goal;
import io.hrs.gpu.internal.KeptMemory;
import io.hrs.gpu.internal.MemoryModel;
import io.hrs.gpu.internal.Tuning;
import io.hrs.gpu.internal.Workspace;
import io.hrs.spi.KeyOrder;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the pass loop on the caller's memory and stream, for {@link io.hrs.cuda.CudaSorter}. */
public final class InDeviceSorter implements AutoCloseable {
    /**
     * One sort.
     *
     * @param keys the address of the keys
     * @param values the address of the values, unless {@code valueBytes} is 0
     * @param stream the handle of the caller's stream
     */
    public record Request(
            long keys, long values, int valueBytes, long count, KeyOrder order, boolean stable, long stream) {
        /** Whole integer keys without values look the same in any order of ties. */
        boolean needsStability() {
            return stable
                    && (valueBytes != 0
                            || order.type().isFloatingPoint()
                            || order.toBit() - order.fromBit() < order.type().bits());
        }
    }

    private record Scratch(Workspace workspace, DeviceColumns auxiliary) {
        /** The auxiliary half of M1, and the tables. The other half is the caller's. */
        static long bytes(MemoryModel model) {
            return model.keyBytes() + model.valueBytes() + model.bookkeepingBytes();
        }

        boolean serves(MemoryModel wanted) {
            MemoryModel held = workspace.model();
            return held.tuning().equals(wanted.tuning())
                    && held.stable() == wanted.stable()
                    && held.count() >= wanted.count()
                    && held.segments() >= wanted.segments();
        }
    }

    private final CudaDevice device;
    private final DeviceSorter sorter;

    /**
     * Kept between sorts, as allocating takes longer than a small sort. No timer frees it: the caller drives this GPU too,
     * and a free from another thread waits for the whole device and can break the capture of a CUDA graph.
     */
    private @Nullable Scratch scratch;

    private boolean closed;

    /** Opens the device with this ordinal. */
    public InDeviceSorter(int ordinal) {
        device = CudaDevice.open(Driver.OF_THIS_PROCESS, ordinal);
        try {
            sorter = new DeviceSorter(device);
        } catch (RuntimeException | Error e) {
            device.close();
            throw e;
        }
    }

    /** Returns when the sort is complete. */
    public SortStats sort(Request request) {
        return run(request, 0, () -> Goal.SORT);
    }

    public SortStats select(Request request, long index) {
        return run(request, 0, () -> new Goal.Select(index));
    }

    /** Takes the address, width and number of the offsets. */
    public SortStats sortSegments(Request request, long offsets, int offsetBytes, int count) {
        return run(
                request,
                count < 2 ? -1 : count - 1,
                () -> new Goal.Segments(
                        device.borrowMemory("the offsets", offsets, (long) count * offsetBytes),
                        offsetBytes,
                        count - 1));
    }

    /** With a negative number of segments there is nothing to sort. */
    private synchronized SortStats run(Request request, int segments, Supplier<Goal> goal) {
        if (closed) {
            throw new IllegalStateException("the sorter is closed");
        }
        SortException.throwIfInterrupted(Thread.currentThread());
        if (request.count > MemoryModel.MAX_COUNT) {
            throw new SortException("cuda: sorts at most " + MemoryModel.MAX_COUNT + " keys at once, not "
                    + request.count + "; split them");
        }
        if (request.count == 0 || segments < 0) {
            return SortStats.builder(CudaProvider.NAME).build();
        }
        long start = System.nanoTime();
        MemoryModel model = new MemoryModel(
                device.tune(Tuning::defaults, request.order.type().bytes(), request.valueBytes),
                request.count,
                request.needsStability(),
                segments);
        DeviceColumns input = DeviceColumns.of(
                device.borrowMemory("the keys", request.keys, model.keyBytes()),
                request.valueBytes == 0 ? null : device.borrowMemory("the values", request.values, model.valueBytes()));
        try (Device.Queue queue = device.borrowStream(request.stream)) {
            Scratch held = scratchFor(model);
            return runPasses(queue, input, request, held, goal.get())
                    .toStats(CudaProvider.NAME)
                    .scratchBytes(DeviceSorter.HOST_BYTES)
                    .deviceScratchBytes(Scratch.bytes(held.workspace.model()))
                    .addPhase("sort", Duration.ofNanos(System.nanoTime() - start))
                    .build();
        }
    }

    private DeviceWork runPasses(Device.Queue queue, DeviceColumns input, Request request, Scratch held, Goal goal) {
        try {
            DeviceWork work =
                    sorter.enqueue(queue, input, held.auxiliary, request.count, request.order, held.workspace, goal);
            queue.finish();
            return work;
        } catch (SortException e) {
            throw new SortException(e.getMessage() + " (the columns' contents are now undefined)", e);
        }
    }

    private Scratch scratchFor(MemoryModel model) {
        if (scratch == null || !scratch.serves(model)) {
            freeScratch();
            long needed = Scratch.bytes(model);
            KeptMemory.makeRoom(device, needed);
            long free = device.freeMemory();
            if (needed > free) {
                throw new SortException("cuda: needs " + needed + " bytes of scratch on the device, but " + free
                        + " are free; free some, or sort fewer keys at once");
            }
            Workspace workspace = new Workspace(device, model);
            try {
                scratch = new Scratch(workspace, DeviceColumns.allocate(device, model));
            } catch (RuntimeException | Error e) {
                workspace.close();
                throw e;
            }
        }
        return scratch;
    }

    private void freeScratch() {
        if (scratch != null) {
            scratch.workspace.close();
            scratch.auxiliary.close();
            scratch = null;
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        freeScratch();
        sorter.close();
        device.close();
    }
}
