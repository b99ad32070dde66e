package io.hrs.cpu.internal;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Workers that outlive a sort that needed only one local sort, since allocating a worker can cost a third of that. There is
 * one of each kind per shape, and a thread that finds it taken makes another.
 */
final class Workspaces {
    private final int smallBytes;
    private final AtomicReferenceArray<@Nullable Worker> small = new AtomicReferenceArray<>(Shape.COUNT);
    /** These last only until the next garbage collection, so they hold no memory that something else could use. */
    private final AtomicReferenceArray<@Nullable WeakReference<Worker>> large = new AtomicReferenceArray<>(Shape.COUNT);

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
        WeakReference<Worker> kept = large.getAndSet(plan.shape().index(), null);
        Worker worker = kept == null ? null : kept.get();
        return worker != null
                        && worker.plan.digitBits() == plan.digitBits()
                        && worker.plan.localLength() >= plan.localLength()
                ? worker
                : new Worker(plan);
    }

    void keep(Worker worker) {
        worker.unbind();
        large.setRelease(worker.plan.shape().index(), new WeakReference<>(worker));
    }
}
