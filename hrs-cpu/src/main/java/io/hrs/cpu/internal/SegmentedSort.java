package io.hrs.cpu.internal;

import io.hrs.Column;
import io.hrs.cpu.internal.pass.Worker;
import io.hrs.cpu.internal.plan.SortKind;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.internal.Requests;
import io.hrs.internal.StackReserve;
import io.hrs.internal.memory.Batch;
import io.hrs.internal.threads.Team;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.SortRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Sorts segments, which are the buckets that a pass would start with. Threads take stretches of keys, and finish the
 * segments that begin there: neighbouring short ones in one local sort, and others alone. All threads then share each very long one.
 */
final class SegmentedSort {
    /** A worker for small inputs, its matrix, and the offsets of a local sort. */
    static final int BYTES_PER_THREAD = Workspaces.MAX_SMALL_BYTES + (64 << 10);

    private static final int STRETCHES_PER_THREAD = 16;

    /** Sorts one segment on the given number of threads. */
    interface Sort {
        void run(SortRequest segment, int threads);
    }

    private final SortRequest request;
    private final SortKind kind;
    private final Column offsets;
    private final long origin;
    private final int threads;
    private final long longestAlone;
    private final Workspaces workspaces;
    private final Sort sort;
    private final Team team;
    private final AtomicInteger nextStretch = new AtomicInteger();
    private final List<SortRequest> shared = Collections.synchronizedList(new ArrayList<>());

    SegmentedSort(
            SortRequest request,
            SortKind kind,
            Column offsets,
            Workers workers,
            Tuning tuning,
            Workspaces workspaces,
            Sort sort) {
        this.request = request;
        this.offsets = offsets;
        threads = workers.count();
        team = workers.team();
        this.workspaces = workspaces;
        this.sort = sort;
        this.kind = kind;
        origin = offsets.getBits(0);
        longestAlone = Math.max(2 * tuning.keysPerThread(kind), request.length() / threads / 4);
    }

    void run(int threadsForOne) {

        team.run(threads, thread -> work());
        team.checkInterrupt();
        shared.forEach(segment -> sort.run(segment, threadsForOne));
    }

    private void work() {
        Worker worker = workspaces.takeSmall(kind);
        try {
            worker.bind(request);
            takeStretches(worker);
        } finally {
            worker.unbind();
        }
        workspaces.keepSmall(worker);
    }

    private void takeStretches(Worker worker) {
        int stretches = threads == 1 ? 1 : threads * STRETCHES_PER_THREAD;
        Batch batch = new Batch(offsets.length());
        int[] bounds = new int[batch.words.length];
        StackReserve.require(StackReserve.FOR_A_PHASE);
        for (int stretch = nextStretch.getAndIncrement();
                stretch < stretches;
                stretch = nextStretch.getAndIncrement()) {
            long last = firstSegmentFrom(request.length() * (stretch + 1) / stretches);
            for (long segment = firstSegmentFrom(request.length() * stretch / stretches);
                    segment < last && !team.isCancelled(); ) {
                int count = (int) Math.min(Batch.LENGTH - 1, last - segment);
                batch.read(offsets, segment, count + 1);
                sortBetween(batch.words, count, worker, bounds);
                segment += count;
            }
        }
    }

    /** Returns the first segment that begins at the key or after it. */
    private long firstSegmentFrom(long key) {
        long low = 0;
        for (long high = offsets.length() - 1; low < high; ) {
            long middle = (low + high) >>> 1;
            if (offsets.getBits(middle) - origin < key) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private void sortBetween(long[] starts, int count, Worker worker, int[] bounds) {
        int room = worker.plan.localLength();
        for (int first = 0; first < count && !team.isCancelled(); ) {
            long start = starts[first];
            int taken = 0;
            for (; first + taken < count && starts[first + taken + 1] - start <= room; taken++) {
                bounds[taken] = (int) (starts[first + taken + 1] - start);
            }
            if (taken == 0) {
                sortLong(start - origin, starts[first + 1] - origin);
            } else if (bounds[taken - 1] > 1) {
                worker.sortSegments(start - origin, bounds, taken);
            }
            first += Math.max(1, taken);
        }
    }

    private void sortLong(long from, long to) {
        if (to - from > longestAlone) {
            shared.add(Requests.slice(request, from, to, request.memoryLimit()));
        } else {
            sort.run(Requests.slice(request, from, to, request.memoryLimit() / threads - BYTES_PER_THREAD), 1);
        }
    }
}
