package io.hrs.cpu.internal;

import io.hrs.cpu.internal.pass.Worker;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.cpu.internal.plan.SortKind;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Workers that outlive their sort, since allocating one can cost a third of a short sort. Each kind has one for
 * small inputs, one for scans and one for the rest. A thread that finds one taken makes another.
 */
final class Workspaces {
    /** No worker for small inputs takes more. */
    static final int MAX_SMALL_BYTES = 192 << 10;

    private final int smallBytes;
    private final AtomicReferenceArray<@Nullable Worker> small = new AtomicReferenceArray<>(SortKind.COUNT);
    /** These last only until the next garbage collection, so they hold no memory that something else could use. */
    private final AtomicReferenceArray<@Nullable WeakReference<Worker>> weak =
            new AtomicReferenceArray<>(2 * SortKind.COUNT);

    Workspaces(int smallBytes) {
        this.smallBytes = smallBytes;
    }

    /** Returns the most keys that a small worker takes. */
    int smallLength(SortKind kind) {
        return smallBytes / (kind.indexed() ? 4 * Long.BYTES : (kind.direct() ? 1 : 2) * kind.keyBytes());
    }

    Worker takeSmall(SortKind kind) {
        Worker worker = small.getAndSet(kind.index(), null);
        return worker != null ? worker : new Worker(Plan.local(kind, smallLength(kind)));
    }

    void keepSmall(Worker worker) {
        worker.unbind();
        small.setRelease(worker.plan.kind().index(), worker);
    }

    /** Returns a worker that will use no more of its buffers than the plan says. */
    Worker take(Plan plan) {
        int index = indexOf(plan);
        WeakReference<Worker> kept = weak.get(index);
        Worker worker = kept == null ? null : kept.get();
        return worker != null && worker.plan.serves(plan) && weak.compareAndSet(index, kept, null)
                ? worker
                : new Worker(plan);
    }

    void keep(Worker worker) {
        worker.unbind();
        weak.setRelease(indexOf(worker.plan), new WeakReference<>(worker));
    }

    private static int indexOf(Plan plan) {
        return 2 * plan.kind().index() + (plan.isForScanning() ? 1 : 0);
    }
}
