package io.hrs.cpu.internal;

import io.hrs.SortException;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.cpu.internal.local.IntVectorTrial;
import io.hrs.cpu.internal.local.LongVectorTrial;
import io.hrs.cpu.internal.pass.Worker;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.cpu.internal.plan.SortKind;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.internal.Confinement;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Finds the threads and the memory for each request, and chooses the method that fits them. */
final class CpuBackend implements Backend {
    /** Scratch stays within a copy of the data plus 5%, or this much for each thread at work if that is more. */
    static final long THREAD_BUDGET = 8 << 20;

    private static final long IDLE_SECONDS = 10;

    private final Tuning tuning;
    private final int threads;
    private final Executor executor;
    private final @Nullable ThreadPoolExecutor ownPool;
    private final Workspaces workspaces;

    CpuBackend(SorterConfig config, Tuning tuning) {
        this.tuning = tuning;
        workspaces = new Workspaces(tuning.smallBytes());
        threads = config.threads();
        if (config.executor().isPresent()) {
            ownPool = null;
            executor = config.executor().orElseThrow();
        } else {
            ownPool = newPool(Math.max(1, threads - 1));
            executor = ownPool;
        }
    }

    /** Threads start on demand and end when idle, so a sorter that is never closed holds none. */
    private static ThreadPoolExecutor newPool(int size) {
        AtomicInteger number = new AtomicInteger();
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                size, size, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                    Thread thread = new Thread(task, "hrs-cpu-" + number.incrementAndGet());
                    thread.setDaemon(true);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    @Override
    public SortStats sort(SortRequest request) {
        SortKind kind = SortKind.of(request);
        long dataBytes = request.length() * kind.pairBytes();
        int usable = Confinement.isConfined(request) ? 1 : threads;
        long busy = Math.max(1, Math.min(usable, request.length() / tuning.keysPerThread(kind)));
        long budget = Math.min(request.memoryLimit(), Math.max(busy * THREAD_BUDGET, dataBytes + dataBytes / 20));
        if (kind.wordBytes() == Long.BYTES) {
            LongVectorTrial.expect(request.length());
        } else {
            IntVectorTrial.expect(request.length());
        }
        if (JdkSort.canSort(request, kind, budget)
                && kind.keyBytes() <= JdkVectors.KEY_BYTES
                && JdkSort.isFaster(request.keys())) {
            return JdkSort.sort(request.keys());
        }
        if (request.length() <= workspaces.smallLength(kind) && budget >= Workspaces.MAX_SMALL_BYTES) {
            return sortSmall(request, kind);
        }
        for (Plan plan = Plan.fit(kind, request.length(), usable, budget, tuning);
                plan != null;
                plan = Plan.fit(kind, request.length(), usable, plan.bytes(request.length()) / 4, tuning)) {
            SortStats stats = new HybridSort(request, plan, tuning, workspaces).run(executor);
            if (stats != null) {
                return stats;
            }
        }
        if (request.isStable()) {
            throw new SortException("cpu: a stable sort of " + request.keys() + " needs " + leastMemory(kind, request)
                    + " bytes of scratch, which the memory limit or the heap does not allow;"
                    + " raise it, or sort without stable()");
        }
        return new ExchangeSort(request).run();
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
        worker.bind(request);
        worker.sortWhole(request);
        SortStats stats = SortStats.builder(CpuProvider.NAME)
                .bytesMoved(worker.bytesMoved())
                .scratchBytes(worker.plan.workerBytes())
                .build();
        workspaces.keepSmall(worker);
        return stats;
    }

    @Override
    public void close() {
        if (ownPool != null) {
            ownPool.shutdown();
        }
    }
}
