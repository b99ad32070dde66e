package io.hrs.cpu.internal;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Workers that outlive their sort, since allocating one can cost a third of a short sort. There is a small and a large one
 * per shape, and a thread that finds one taken makes another.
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
        int index = plan.shape().index();
        WeakReference<Worker> kept = large.get(index);
        Worker worker = kept == null ? null : kept.get();
        return worker != null && worker.plan.serves(plan) && large.compareAndSet(index, kept, null)
                ? worker
                : new Worker(plan);
    }

    void keep(Worker worker) {
        worker.unbind();
        large.setRelease(worker.plan.shape().index(), new WeakReference<>(worker));
    }
}
