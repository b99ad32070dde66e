package io.hrs.cpu.internal;

import io.hrs.cpu.internal.pass.Kernels;
import io.hrs.cpu.internal.pass.Worker;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.cpu.internal.plan.SortKind;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Workers that outlive their sort, since allocating one can cost a third of a short sort. Each kind has some for
 * small inputs, for scans and for the rest: one for each thread that has sorted on its own at the same time. They come
 * back unbound.
 */
final class Workspaces {
    /** No worker for small inputs takes more. */
    static final int MAX_SMALL_BYTES = 192 << 10;

    private static final int MAX_SLOTS = 64;

    private final @Nullable Kernels kernels;
    private final int smallBytes;
    private final int slots;
    private final AtomicReferenceArray<@Nullable Worker> small;

    /** These last only until the next garbage collection, so they hold no memory that something else could use. */
    private final AtomicReferenceArray<@Nullable WeakReference<Worker>> weak;

    Workspaces(int smallBytes, int threads, @Nullable Kernels kernels) {
        this.kernels = kernels;
        this.smallBytes = smallBytes;
        slots = Math.min(threads, MAX_SLOTS);
        small = new AtomicReferenceArray<>(SortKind.COUNT * slots);
        weak = new AtomicReferenceArray<>(2 * SortKind.COUNT * slots);
    }

    /** Returns the most keys that a small worker takes. */
    int smallLength(SortKind kind) {
        if (kind.hasNativeLocalSort()) {
            return smallBytes / kind.wordBytes();
        }
        return smallBytes / (kind.indexed() ? 4 * Long.BYTES : (kind.direct() ? 1 : 2) * kind.keyBytes());
    }

    Worker takeSmall(SortKind kind) {
        for (int slot = kind.index() * slots; slot < (kind.index() + 1) * slots; slot++) {
            Worker worker = small.get(slot);
            if (worker != null && small.compareAndSet(slot, worker, null)) {
                return worker;
            }
        }
        return new Worker(Plan.local(kind, smallLength(kind)), kernels);
    }

    void keepSmall(Worker worker) {

        int first = worker.plan.kind().index() * slots;
        for (int slot = first; slot < first + slots; slot++) {
            if (small.compareAndSet(slot, null, worker)) {
                return;
            }
        }
    }

    /** Returns a worker that will use no more of its buffers than the plan says. It drops those that it finds unfit. */
    Worker take(Plan plan) {
        for (int slot = indexOf(plan) * slots; slot < (indexOf(plan) + 1) * slots; slot++) {
            WeakReference<Worker> kept = weak.getAndSet(slot, null);
            Worker worker = kept == null ? null : kept.get();
            if (worker != null && worker.plan.serves(plan)) {
                return worker;
            }
        }
        return new Worker(plan, kernels);
    }

    void keep(Worker worker) {

        WeakReference<Worker> kept = new WeakReference<>(worker);
        int first = indexOf(worker.plan) * slots;
        for (int slot = first; slot < first + slots; slot++) {
            if (weak.compareAndSet(slot, null, kept)) {
                return;
            }
        }
    }

    private static int indexOf(Plan plan) {
        return 2 * plan.kind().index() + (plan.isForScanning() ? 1 : 0);
    }
}
