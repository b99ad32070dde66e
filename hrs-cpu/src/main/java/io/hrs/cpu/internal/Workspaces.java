package io.hrs.cpu.internal;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Workers that outlive their sort, since allocating one can cost a third of a short sort. Each shape has one for
 * small inputs, one for scans and one for the rest. A thread that finds one taken makes another.
 */
final class Workspaces {
    private final int smallBytes;
    private final AtomicReferenceArray<@Nullable Worker> small = new AtomicReferenceArray<>(Shape.COUNT);
    /** These last only until the next garbage collection, so they hold no memory that something else could use. */
    private final AtomicReferenceArray<@Nullable WeakReference<Worker>> weak =
            new AtomicReferenceArray<>(2 * Shape.COUNT);

    Workspaces(int smallBytes) {
        this.smallBytes = smallBytes;
    }

    /** Returns the most keys that a small worker takes. */
    int smallLength(Shape shape) {
        return smallBytes / (shape.indexed() ? 4 * Long.BYTES : (shape.direct() ? 1 : 2) * shape.keyBytes());
    }

    Worker takeSmall(Shape shape) {
        Worker worker = small.getAndSet(shape.index(), null);
        return worker != null ? worker : new Worker(Plan.local(shape, smallLength(shape)));
    }

    void keepSmall(Worker worker) {
        worker.unbind();
        small.setRelease(worker.plan.shape().index(), worker);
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
        return 2 * plan.shape().index() + (plan.isForScanning() ? 1 : 0);
    }
}
