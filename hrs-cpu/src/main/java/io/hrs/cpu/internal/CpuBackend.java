package io.hrs.cpu.internal;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.cpu.internal.pass.Kernels;
import io.hrs.cpu.internal.pass.Worker;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.cpu.internal.plan.SortKind;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.internal.memory.Confinement;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import org.jspecify.annotations.Nullable;

/** Finds the threads and the memory for each request, and chooses the method that fits them. */
final class CpuBackend implements Backend {
    /** Scratch stays within a copy of the data plus 5%, or this much for each thread at work if that is more. */
    static final long THREAD_BUDGET = 8 << 20;

    private final Tuning tuning;
    private final @Nullable Kernels kernels;
    private final Workers threads;
    private final Workspaces workspaces;

    CpuBackend(SorterConfig config, Tuning tuning, @Nullable Kernels kernels) {
        this.kernels = kernels;
        this.tuning = tuning;
        workspaces = new Workspaces(tuning.smallBytes(), config.threads(), kernels);
        threads = Workers.of(config);
    }

    @Override
    public SortStats sort(SortRequest request) {
        return sort(request, threadsFor(request), HybridSort.EVERY_KEY);
    }

    @Override
    public boolean select(SortRequest request, long index) {
        sort(request, threadsFor(request), index);
        return true;
    }

    @Override
    public boolean sortSegments(SortRequest request, Column offsets) {
        SortKind kind = SortKind.of(request, kernels != null);
        // A thread's long segments need as much memory again.
        long affordable = request.memoryLimit() / (2 * SegmentedSort.BYTES_PER_THREAD);
        if (affordable == 0) {
            return false;
        }

        long useful = Math.max(1, request.length() / tuning.keysPerThread());
        int working = (int) Math.min(threadsFor(request), Math.min(useful, affordable));
        new SegmentedSort(
                        request,
                        kind,
                        offsets,
                        threads.atMost(working),
                        tuning,
                        workspaces,
                        (segment, usable) -> sort(segment, usable, HybridSort.EVERY_KEY))
                .run(threadsFor(request));
        return true;
    }

    private int threadsFor(SortRequest request) {
        return Confinement.isConfined(request) ? 1 : threads.count();
    }

    private SortStats sort(SortRequest request, int usable, long wanted) {
        SortKind kind = SortKind.of(request, kernels != null);
        if (kernels != null && kind.hasNativePass() && !kind.indexed() && request.length() <= Kernels.SHORT_LENGTH) {
            kernels.sortShort(request);
            return SortStats.builder(CpuProvider.NAME)
                    .bytesMoved(2 * request.length() * kind.keyBytes())
                    .build();
        }
        long dataBytes = request.length() * kind.pairBytes();

        long busy = Math.max(1, Math.min(usable, request.length() / tuning.keysPerThread(kind)));
        long budget = Math.min(request.memoryLimit(), Math.max(busy * THREAD_BUDGET, dataBytes + dataBytes / 20));

        if (kernels == null
                && JdkSort.canSort(request, kind, budget)
                && kind.keyBytes() <= JdkVectors.KEY_BYTES
                && JdkSort.isFaster(request.keys(), busy)) {
            return JdkSort.sort(request.keys());
        }
        if (request.length() <= workspaces.smallLength(kind) && budget >= Workspaces.MAX_SMALL_BYTES) {
            return sortSmall(request, kind);
        }
        SortStats stats = sortWithin(budget, request, kind, usable, wanted);
        if (stats == null && kernels != null) {
            // Java makes do with less memory.
            stats = sortWithin(budget, request, kind.inJava(), usable, wanted);
        }
        if (stats != null) {
            return stats;
        }
        if (request.isStable()) {
            throw new SortException(
                    "cpu: a stable sort of " + request.keys() + " needs " + leastMemory(kind.inJava(), request)
                            + " bytes of scratch, which the memory limit or the heap does not allow;"
                            + " raise it, or sort without stable()");
        }
        return new ExchangeSort(request).run();
    }

    /** Returns null, with nothing moved, if no plan fits the budget and the memory that is free. */
    private @Nullable SortStats sortWithin(long budget, SortRequest request, SortKind kind, int usable, long wanted) {
        for (Plan plan = Plan.fit(kind, request.length(), usable, budget, tuning);
                plan != null;
                plan = Plan.fit(kind, request.length(), usable, plan.bytes(request.length()) / 4, tuning)) {
            SortStats stats = new HybridSort(request, wanted, plan, tuning, workspaces, threads).run();
            if (stats != null) {
                return stats;
            }
        }
        return null;
    }

    /** Returns a power of two that is enough. */
    private long leastMemory(SortKind kind, SortRequest request) {
        long budget = 1;
        while (Plan.fit(kind, request.length(), 1, budget, tuning) == null) {
            budget *= 2;
        }
        return budget;
    }

    private SortStats sortSmall(SortRequest request, SortKind kind) {
        Worker worker = workspaces.takeSmall(kind);
        SortStats.Builder stats = SortStats.builder(CpuProvider.NAME).scratchBytes(worker.plan.workerBytes());
        try {
            worker.bind(request);
            worker.sortWhole(request);
            stats.bytesMoved(worker.bytesMoved());
        } finally {
            worker.unbind();
        }
        workspaces.keepSmall(worker);
        return stats.build();
    }

    @Override
    public void close() {
        threads.close();
    }
}
