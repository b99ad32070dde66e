package io.hrs.hetero.internal.pipeline;

import io.hrs.SortException;
import io.hrs.external.internal.merge.Rows;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceColumns;
import io.hrs.gpu.internal.DeviceSorter;
import io.hrs.gpu.internal.DeviceWork;
import io.hrs.gpu.internal.Workspace;
import io.hrs.gpu.internal.host.Copier;
import io.hrs.hetero.internal.pipeline.Chunks.Chunk;
import io.hrs.internal.threads.Job;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.KeyOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Streams chunks through one device (paper, Figures 4 and 5). Two buffers take turns: while the chunk in one is sorted,
 * with a third as its auxiliary memory, the run in the other is replaced by the next chunk. The pass loop waits for the
 * device, so it runs beside the calling thread, which makes the transfers: the columns may be confined to it.
 */
final class DevicePipeline implements AutoCloseable {
    private static final Chunk NOTHING = new Chunk(0, 0);

    /** A driver that cannot pin pieces of this size is of no use. */
    private static final int MIN_PIECE_BYTES = 32 << 10;

    private final String name;
    private final ChunkPlan plan;
    private final Deque<Runnable> releases = new ArrayDeque<>();
    private final List<DeviceColumns> buffers = new ArrayList<>();
    private final Workspace workspace;
    private final DeviceSorter sorter;
    private final Device.Queue kernels;
    private final Exchange exchange;

    private record Pinned(ChunkPlan plan, Device.Staging staging) {}

    /** Allocates everything that the pipeline needs, or nothing. */
    DevicePipeline(String name, Device device, ChunkPlan plan) {
        this.name = name;
        this.plan = plan;
        try {
            for (int i = 0; i < ChunkPlan.CHUNKS_ON_DEVICE; i++) {
                buffers.add(own(DeviceColumns.allocate(device, plan.model()), DeviceColumns::close));
            }
            workspace = own(new Workspace(device, plan.model()), Workspace::close);
            sorter = own(new DeviceSorter(device), DeviceSorter::close);
            Pinned pinned = own(pin(device, plan), held -> held.staging.close());
            // Queues come last and so are closed first, which lets their work end before its memory goes.
            kernels = own(device.createQueue(), Device.Queue::close);
            exchange = new Exchange(
                    pinned.plan,
                    pinned.staging,
                    own(device.createQueue(), Device.Queue::close),
                    own(device.createQueue(), Device.Queue::close));
        } catch (RuntimeException | Error e) {
            releases.forEach(Runnable::run);
            throw e;
        }
    }

    /** Settles for shorter pieces if the driver refuses the planned ones. */
    private static Pinned pin(Device device, ChunkPlan plan) {
        try {
            return new Pinned(plan, device.allocateStaging(ChunkPlan.STAGED_PIECES * plan.pieceBytes()));
        } catch (SortException refused) {
            if (plan.pieceBytes() <= MIN_PIECE_BYTES) {
                throw refused;
            }
            return pin(device, plan.withHalvedPieces());
        }
    }

    private <T> T own(T resource, Consumer<T> release) {
        releases.push(() -> release.accept(resource));
        return resource;
    }

    /** Sorts chunks of the source into the same rows of the target until none is left. */
    void run(
            Chunks chunks,
            Rows source,
            Rows target,
            KeyOrder order,
            Workers threads,
            Copier copier,
            Timeline timeline) {
        Chunk sorted = NOTHING;
        Chunk loaded = NOTHING;
        for (int step = 0; !chunks.isAbandoned(); step++) {
            Chunk leaving = sorted;
            Chunk arriving = Objects.requireNonNullElse(chunks.takeFirst(plan.chunkRows()), NOTHING);
            if (leaving.length() + loaded.length() + arriving.length() == 0) {
                return;
            }
            Chunk staying = loaded;
            DeviceColumns sortedIn = buffers.get(1 - step % 2);
            try (Job sorting = threads.start(() -> sort(staying, sortedIn, order, chunks, timeline))) {
                long start = System.nanoTime();
                exchange.replace(
                        buffers.get(step % 2),
                        leaving.of(target),
                        arriving.of(source),
                        copier,
                        () -> timeline.add(name + " download", leaving.toString(), start));
                if (arriving.length() > 0) {
                    timeline.add(name + " upload", arriving.toString(), start);
                }
                sorting.join();
            }
            sorted = loaded;
            loaded = arriving;
        }
    }

    private void sort(Chunk chunk, DeviceColumns columns, KeyOrder order, Chunks chunks, Timeline timeline) {
        if (chunk.length() > 0) {
            long start = System.nanoTime();
            DeviceWork work = sorter.enqueue(kernels, columns, buffers.get(2), chunk.length(), order, workspace);
            kernels.finish();
            chunks.count(work.countingPasses(), work.kernelLaunches(), work.bytesMoved());
            timeline.add(name + " sort", chunk.toString(), start);
        }
    }

    @Override
    public void close() {
        while (!releases.isEmpty()) {
            releases.pop().run();
        }
    }
}
