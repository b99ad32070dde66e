package io.hrs.hetero.internal.pipeline;

import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.external.internal.merge.MultiwayMerge;
import io.hrs.external.internal.merge.Rows;
import io.hrs.external.internal.merge.Runs;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.host.Copier;
import io.hrs.gpu.internal.host.Copier.Copy;
import io.hrs.hetero.internal.pipeline.Chunks.Chunk;
import io.hrs.internal.StackReserve;
import io.hrs.internal.threads.Job;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.Backend;
import io.hrs.spi.KeyOrder;
import io.hrs.spi.SortRequest;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One sort on the backend {@code hetero}. Either strategy moves the rows to a copy and back. Until the copy is complete
 * the columns are untouched, and from then on it can restore them, so no failure loses a row. Ties are
 * in input order in the copy of a stable sort, and so they are after a failure.
 */
final class HeteroSort {
    /** With less scratch than this the CPU backend is too slow to help, or cannot sort stably. */
    private static final long MIN_CPU_SCRATCH = 1 << 20;

    private final SortRequest request;
    private final Crew crew;
    private final Workers allThreads;
    private final Budget budget;
    private final Settings settings;
    private final Rows rows;
    private final Timeline timeline = new Timeline();
    private final Map<String, Duration> phases = new LinkedHashMap<>();
    private final AtomicLong spareBytesUsed = new AtomicLong();

    /** Of {@code allThreads}, those beyond the crew's only run kernels, and never touch the columns. */
    HeteroSort(SortRequest request, Crew crew, Workers allThreads, Budget budget, Settings settings) {
        this.request = request;
        this.crew = crew;
        this.allThreads = allThreads;
        this.budget = budget;
        this.settings = settings;
        rows = new Rows(request.keys(), request.values());
    }

    SortStats run() {
        Rows copy = rows.allocateTwin();
        Chunks chunks = settings.strategy() == Strategy.PARTITION && rows.length() > budget.chunkRows()
                ? partitionAndSort(copy)
                : null;
        SortStats.Builder stats = (chunks == null ? sortAndMerge(copy) : chunks)
                .toStats()
                .scratchBytes(budget.fixedBytes() + spareBytesUsed.get())
                .deviceScratchBytes(budget.deviceBytes());
        phases.forEach(stats::addPhase);
        timeline.writeIfAsked();
        return stats.build();
    }

    private Chunks sortAndMerge(Rows copy) {
        Chunks chunks = new Chunks(Chunks.evenSegments(rows.length(), budget.chunkRows()));
        sortChunks(chunks, rows, copy);
        long start = System.nanoTime();
        Runs runs = new Runs(chunks.runs().stream().map(run -> run.of(copy)).toList(), request.order());
        if (runs.count() == 1) {
            restoringFrom(copy, () -> copyOnAllThreads(Copies.of(copy, rows)));
        } else {
            MultiwayMerge merge = new MultiwayMerge(
                    request.order(),
                    rows.values() != null,
                    runs.count(),
                    crew.threads().count(),
                    budget.spareBytes());
            spareBytesUsed.accumulateAndGet(merge.scratchBytes(), Math::max);
            restoringFrom(copy, () -> merge.merge(runs, rows, crew.threads()));
        }
        endPhase("merge", start);
        return chunks;
    }

    /** Returns null, having changed nothing, if a range of keys is too large for a chunk. */
    private @Nullable Chunks partitionAndSort(Rows copy) {
        long start = System.nanoTime();
        Partition partition =
                new Partition(rows, request.order(), budget.chunkRows(), crew.threads(), budget.spareBytes());
        spareBytesUsed.accumulateAndGet(partition.scratchBytes(), Math::max);
        List<Chunk> segments = partition.buckets(budget.chunkRows(), true);
        List<Chunk> inOrder = partition.buckets(budget.chunkRows(), false);
        if (segments.stream().anyMatch(segment -> segment.length() > budget.chunkRows())) {
            return null;
        }
        partition.scatter(copy);
        endPhase("partition", start);
        Chunks chunks = new Chunks(segments);
        restoringFrom(copy, () -> {
            copyOnAllThreads(inOrder.stream()
                    .flatMap(bucket -> Copies.of(bucket.of(copy), bucket.of(rows)).stream())
                    .toList());
            sortChunks(chunks, copy, rows);
        });
        return chunks;
    }

    private void copyOnAllThreads(List<Copy> copies) {
        new Copier(crew.threads(), settings.copying()).copy(copies);
    }

    private void restoringFrom(Rows copy, Runnable overwrite) {
        StackReserve.require(StackReserve.FOR_A_PHASE);
        List<Copy> undo = Copies.of(copy, rows);
        try {
            overwrite.run();
        } catch (Throwable e) {
            settings.copying().mend(undo, 0, e);
            throw e;
        }
    }

    /** The first device is driven by this thread; the others, and the CPU, work beside it. */
    private void sortChunks(Chunks chunks, Rows source, Rows target) {
        long start = System.nanoTime();
        // Keeping and closing jobs allocates nothing, so a full heap cannot leave one writing to the columns.
        Job[] others = new Job[crew.devices().size()];
        Arrays.fill(others, allThreads.noJob());
        try {
            for (int index = 1; index < others.length; index++) {
                int device = index;
                others[index - 1] = startBeside(chunks, () -> sortOnDevice(device, chunks, source, target));
            }
            Backend cpu = crew.cpu();
            if (cpu != null && budget.spareBytes() >= MIN_CPU_SCRATCH) {
                others[others.length - 1] = startBeside(chunks, () -> sortOnCpu(cpu, chunks, source, target));
            }
            sortOnDevice(0, chunks, source, target);
            for (Job job : others) {
                job.join();
            }
        } finally {
            for (Job job : others) {
                job.close();
            }
        }
        endPhase("chunked sort", start);
    }

    /** A worker that fails stops the rest; its failure is thrown when it is joined. */
    private Job startBeside(Chunks chunks, Runnable worker) {
        return allThreads.start(() -> {
            try {
                worker.run();
            } catch (RuntimeException | Error e) {
                chunks.abandon();
                throw e;
            }
        });
    }

    private void sortOnDevice(int index, Chunks chunks, Rows source, Rows target) {
        Device device = crew.devices().get(index);
        Workers kernels = allThreads.atMost(device.isThreadSafe() ? crew.threadsPerDevice() : 1);
        try (DevicePipeline pipeline =
                new DevicePipeline("device " + index, device, budget.plans().get(index))) {
            Copier copier = new Copier(crew.copiers(), settings.copying());
            pipeline.run(chunks, source, target, request.order(), kernels, copier, timeline);
        }
    }

    private void sortOnCpu(Backend backend, Chunks chunks, Rows source, Rows target) {
        KeyOrder order = request.order();
        SortOptions options = order.isDescending() ? SortOptions.defaults().descending() : SortOptions.defaults();
        options = request.isStable() ? options.stable() : options;
        // A bit range compares as unsigned, also in the copy, whose columns are signed.
        options = order.isUnsigned() ? options.bits(order.fromBit(), order.toBit()) : options;
        for (Chunk chunk = chunks.takeLast(); chunk != null; chunk = chunks.takeLast()) {
            SortException.throwIfInterrupted(Thread.currentThread());
            long start = System.nanoTime();
            Rows run = chunk.of(target);
            chunk.of(source).copyTo(run);
            if (run.length() > 1) {
                SortStats stats = backend.sort(SortRequest.of(run.keys(), run.values(), options, budget.spareBytes()));
                chunks.count(stats.countingPasses(), 0, stats.bytesMoved());
                spareBytesUsed.accumulateAndGet(stats.scratchBytes(), Math::max);
            }
            timeline.add("cpu sort", chunk.toString(), start);
        }
    }

    private void endPhase(String name, long start) {
        phases.put(name, timeline.add("phases", name, start));
    }
}
