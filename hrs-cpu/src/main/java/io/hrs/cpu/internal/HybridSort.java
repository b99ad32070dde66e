package io.hrs.cpu.internal;

import io.hrs.SortStats;
import io.hrs.cpu.internal.pass.BlockTable;
import io.hrs.cpu.internal.pass.Buckets;
import io.hrs.cpu.internal.pass.CountingPass;
import io.hrs.cpu.internal.pass.PartitionPass;
import io.hrs.cpu.internal.pass.PresortedScan;
import io.hrs.cpu.internal.pass.TallyPass;
import io.hrs.cpu.internal.pass.Worker;
import io.hrs.cpu.internal.plan.Classifier;
import io.hrs.cpu.internal.plan.FrequentKeys;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.cpu.internal.plan.Sampler;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.internal.StackReserve;
import io.hrs.internal.threads.Team;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.SortRequest;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One sort, by the paper's rules (4.1) with caches for on-chip memory: a bucket that fits is finished by a local sort,
 * and any other is split by a counting pass. All threads share the passes over large buckets; the remaining buckets are
 * handed out whole.
 *
 * <p>It works in place, stable or not, and allocates its buffers before it splits anything. A step that is stopped leaves
 * every pair in the columns, with its bits unchanged. While pairs are outside the columns nothing can fail: the
 * stack is reserved before, and no such step allocates or loads a class.
 *
 * <p>The usual way through it has no lambda, since linking those takes a new JVM longer than the sort.
 */
final class HybridSort {
    static final long EVERY_KEY = -1;

    /** A bucket goes to one thread if it is at most this share of that thread's work, which bounds the idle tail. */
    private static final int BUCKETS_PER_THREAD = 8;
    /** A scan is so quick that a thread repays its waking only with this many times the keys that a sort needs. */
    private static final int SCAN_SPEED = 32;
    /** With more threads, a counting pass that they share beats the partitions of one. */
    private static final int MAX_THREADS_TO_PARTITION = 3;

    private static final Worker[] NO_WORKERS = {};

    private final SortRequest request;
    private long wanted;
    private final Plan plan;
    private final Tuning tuning;
    private final Workspaces workspaces;
    private final Team team;
    private final SortStats.Builder stats = SortStats.builder(CpuProvider.NAME);
    private int deepestPass;
    private Worker[] workers = NO_WORKERS;
    private BlockTable table = new BlockTable(0);
    private long bytesMoved;
    private long phaseStart = System.nanoTime();

    /** Takes the index to select, after which only the buckets that hold it are split, or {@link #EVERY_KEY}. */
    HybridSort(SortRequest request, long wanted, Plan plan, Tuning tuning, Workspaces workspaces, Workers threads) {
        this.request = request;
        this.wanted = wanted;
        this.plan = plan;
        this.tuning = tuning;
        this.workspaces = workspaces;
        team = threads.atMost(plan.threads()).team();
    }

    /** Returns null, with nothing moved, if the heap has no room for the plan's buffers. */
    @Nullable
    SortStats run() {
        try {
            return sort();
        } finally {
            unbindWorkers();
        }
    }

    private void unbindWorkers() {
        for (Worker worker : workers) {
            // The heap may have had room for only some.
            if (worker != null) {
                worker.unbind();
            }
        }
    }

    private @Nullable SortStats sort() {
        long length = request.length();
        // Buffers that cost more to allocate than a scan's own wait until the scan has failed.
        Plan scanning = plan.forScanning(length / tuning.keysPerThread() / SCAN_SPEED);
        boolean scanFirst = scanning.workerBytes() < plan.workerBytes() / 2;

        if (scanFirst && PresortedScan.mayFinish(request)) {
            if (!equip(scanning, 0)) {
                return null;
            }
            if (finishByScan(0, length)) {
                return finish(scanning.workerBytes());
            }
            dismissWorkers();
        }
        if (!equip(plan, length)) {
            return null;
        }
        if (length <= plan.localLength()) {
            workers[0].sortWhole(request);
            endPhase("local sorts");
        } else if (!scanFirst) {
            sortTogether(0, length, 0);
        } else {
            splitTogether(0, length, 0);
        }
        return finish(plan.bytes(length));
    }

    /** Replaces the workers. The threads share the work of clearing the buffers. */
    private boolean equip(Plan sizes, long length) {

        try {
            workers = new Worker[sizes.threads()];
            table = new BlockTable(sizes.slots(length));
            team.run(workers.length, new IntConsumer() {
                @Override
                public void accept(int i) {
                    workers[i] = workspaces.take(sizes);
                    workers[i].bind(request);
                }
            });
            return true;
        } catch (OutOfMemoryError heapIsShort) {
            return false;
        }
    }

    private void dismissWorkers() {
        for (Worker worker : workers) {
            bytesMoved += worker.bytesMoved();
        }
        unbindWorkers();
        Worker kept = workers[0];
        // Another sort may bind it at once.
        workers = NO_WORKERS;
        workspaces.keep(kept);
    }

    private SortStats finish(long scratchBytes) {
        dismissWorkers();
        return stats.countingPasses(deepestPass)
                .bytesMoved(bytesMoved)
                .scratchBytes(scratchBytes)
                .build();
    }

    private void sortTogether(long from, long to, int depth) {
        if (to - from <= plan.localLength()) {
            workers[0].localSort(from, (int) (to - from));
            endPhase("local sorts");
        } else if (!finishByScan(from, to)) {
            splitTogether(from, to, depth);
        }
    }

    private boolean finishByScan(long from, long to) {
        boolean finished = new PresortedScan(team, workers, from, to).finish(request.isStable());
        endPhase("scans");
        team.checkInterrupt();
        return finished;
    }

    private void splitTogether(long from, long to, int depth) {
        if (wanted != EVERY_KEY && narrowByPartition(from, to, depth)) {
            return;
        }
        Buckets buckets = split(workers, from, to, depth);
        endPhase("counting passes");
        team.checkInterrupt();
        if (wanted != EVERY_KEY) {
            follow(buckets, depth + 1);
            return;
        }

        long share = (to - from) / workers.length;
        long largestAlone = largestAlone(share);
        AtomicInteger next = new AtomicInteger();
        team.run(workers.length, new IntConsumer() {
            @Override
            public void accept(int task) {
                // Two rounds through the buckets: those that would leave a long idle tail go first.
                for (int turn = next.getAndIncrement(); turn < 2 * buckets.count(); turn = next.getAndIncrement()) {
                    int bucket = turn % buckets.count();
                    boolean goesFirst = buckets.length(bucket) > share / BUCKETS_PER_THREAD;
                    if (goesFirst == (turn == bucket)
                            && buckets.needsSorting(bucket)
                            && buckets.length(bucket) <= largestAlone) {
                        sortAlone(workers[task], buckets.start(bucket), buckets.start(bucket + 1), depth + 1);
                    }
                }
            }
        });
        endPhase("local sorts");
        team.checkInterrupt();

        for (int bucket = 0; bucket < buckets.count(); bucket++) {
            if (buckets.needsSorting(bucket) && buckets.length(bucket) > largestAlone) {
                sortTogether(buckets.start(bucket), buckets.start(bucket + 1), depth + 1);
            }
        }
    }

    /** Takes one thread's share of the keys. A bucket too short to give every thread its due may be up to half of that. */
    private long largestAlone(long share) {
        if (workers.length == 1) {
            return Long.MAX_VALUE;
        }
        long keysPerThread = tuning.keysPerThread(plan.kind());
        long tooShortToShare = Math.max(2 * keysPerThread, Math.min(workers.length * keysPerThread, share / 2));
        return Math.max(Math.max(plan.localLength(), tooShortToShare), share / BUCKETS_PER_THREAD);
    }

    /** Selects within one side of a partition. Returns false if that cannot be done, or keeps most keys, as when they tie. */
    private boolean narrowByPartition(long from, long to, int depth) {
        if (!plan.kind().hasNativePass() || plan.kind().indexed() || workers.length > MAX_THREADS_TO_PARTITION) {
            return false;
        }
        Sampler sampler = workers[0].sampler();
        sampler.draw(from, to, depth);
        long split = PartitionPass.run(team, workers[0], from, to, sampler.pivotNear(wanted - from));
        endPhase("partitions");
        team.checkInterrupt();
        long start = wanted < split ? from : split;
        long end = wanted < split ? split : to;
        if (end - start > (to - from) / 4 * 3) {
            return false;
        }
        sortTogether(start, end, depth + 1);
        return true;
    }

    private void follow(Buckets buckets, int depth) {
        int bucket = 0;
        while (bucket < buckets.count() && buckets.start(bucket + 1) <= wanted) {
            bucket++;
        }
        if (bucket < buckets.count() && buckets.needsSorting(bucket)) {
            sortTogether(buckets.start(bucket), buckets.start(bucket + 1), depth);
        }
    }

    private void sortAlone(Worker worker, long from, long to, int depth) {
        if (team.isCancelled()) {
            return;
        }
        if (to - from <= plan.localLength()) {
            worker.localSort(from, (int) (to - from));
            return;
        }
        Worker[] alone = {worker};
        if (new PresortedScan(team, alone, from, to).finish(request.isStable())) {
            return;
        }
        Buckets buckets = split(alone, from, to, depth);
        for (int bucket = 0; bucket < buckets.count(); bucket++) {
            if (buckets.needsSorting(bucket)) {
                sortAlone(worker, buckets.start(bucket), buckets.start(bucket + 1), depth + 1);
            }
        }
    }

    /** Makes a counting pass, or else counts the frequent keys and sorts the rest. */
    private Buckets split(Worker[] crew, long from, long to, int depth) {
        // It covers the pass, and then the local sorts of its buckets.
        StackReserve.require(StackReserve.FOR_A_PHASE);
        notePass(depth + 1);
        Sampler sampler = crew[0].sampler();
        sampler.draw(from, to, depth);
        FrequentKeys frequent = sampler.findFrequentKeys(crew.length);
        if (frequent != null && TallyPass.canCount(frequent, (to - from) / crew.length)) {
            new TallyPass(team, crew, from, to, frequent).run(end -> sortOthers(crew, from, end, depth + 1));
            return Buckets.NONE;
        }
        Classifier classifier = sampler.chooseClassifier(tuning);
        return new CountingPass(team, crew, plan, table, classifier, from, to).run(request.isStable());
    }

    private void sortOthers(Worker[] crew, long from, long to, int depth) {
        if (crew == workers) {
            // The keys that a tally leaves are not where they will end, so they are all sorted.
            wanted = EVERY_KEY;
            sortTogether(from, to, depth);
        } else {
            sortAlone(crew[0], from, to, depth);
        }
    }

    private synchronized void notePass(int depth) {
        deepestPass = Math.max(deepestPass, depth);
    }

    private void endPhase(String name) {
        long now = System.nanoTime();
        stats.addPhase(name, Duration.ofNanos(now - phaseStart));
        phaseStart = now;
    }
}
