package io.hrs.cpu.internal.pass;

import io.hrs.Column;
import io.hrs.cpu.internal.columns.ColumnAccess;
import io.hrs.cpu.internal.columns.IntColumnAccess;
import io.hrs.cpu.internal.columns.IntKeyAccess;
import io.hrs.cpu.internal.columns.KeyAccess;
import io.hrs.cpu.internal.columns.LongColumnAccess;
import io.hrs.cpu.internal.columns.LongKeyAccess;
import io.hrs.cpu.internal.local.IndexSort;
import io.hrs.cpu.internal.local.IntKeySort;
import io.hrs.cpu.internal.local.LocalSort;
import io.hrs.cpu.internal.local.LongKeySort;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.cpu.internal.plan.Sampler;
import io.hrs.cpu.internal.plan.SortKind;
import io.hrs.internal.StackReserve;
import io.hrs.spi.SortRequest;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The buffers that one thread at a time works with. */
public final class Worker {
    private static final Column NO_COLUMN = Column.of(new int[0]);

    public final Plan plan;
    final KeyAccess keys;
    /** To the keys, and then to the values if there are any. */
    final ColumnAccess[] columns;

    final Distributor distributor;
    final Tally tally;
    /** For each bucket of a pass, where this worker's run belongs. */
    final long[] runStarts;
    /** For each bucket of a pass, the slot that the run's next block moves to. */
    final int[] runSlots;

    /** For each bucket of a pass, the full blocks of the run. */
    final int[] runBlocks;

    private final Kernels.@Nullable Steps nativeSteps;
    private final Sampler sampler;
    private final LocalSort localSort;

    /** Takes kernels if the plan is for them. */
    public Worker(Plan plan, @Nullable Kernels kernels) {
        this.plan = plan;
        SortKind kind = plan.kind();

        keys = kind.keyBytes() == Long.BYTES ? new LongKeyAccess(plan) : new IntKeyAccess(plan);
        columns = kind.valueBytes() == 0
                ? new ColumnAccess[] {keys.column()}
                : new ColumnAccess[] {
                    keys.column(),
                    kind.valueBytes() == Long.BYTES ? new LongColumnAccess(plan) : new IntColumnAccess(plan)
                };
        runStarts = new long[plan.fanOut()];
        runSlots = new int[plan.fanOut()];
        runBlocks = new int[plan.fanOut()];
        tally = keys instanceof LongKeyAccess longs
                ? new LongTally(longs, plan.batchLength())
                : new IntTally((IntKeyAccess) keys, plan.batchLength());
        nativeSteps = kernels != null && kind.hasNativeLocalSort() ? kernels.stepsFor(plan, columns) : null;
        localSort = nativeSteps != null ? nativeSteps : javaLocalSort(plan, keys, columns);
        distributor = nativeSteps != null && kind.hasNativePass() ? nativeSteps : javaDistributor(plan, keys, columns);
        sampler = new Sampler(plan, keys);
    }

    private static LocalSort javaLocalSort(Plan plan, KeyAccess keys, ColumnAccess[] columns) {
        if (plan.kind().indexed()) {
            return new IndexSort(plan, keys, columns);
        }
        return keys instanceof LongKeyAccess longs
                ? new LongKeySort(plan, longs)
                : new IntKeySort(plan, (IntKeyAccess) keys);
    }

    private static Distributor javaDistributor(Plan plan, KeyAccess keys, ColumnAccess[] columns) {
        Cursors cursors = new Cursors(plan.fanOut(), plan.blockLength());
        int[] places = new int[plan.batchLength()];
        int[] recorded = plan.kind().indexed() ? places : null;
        Router router = keys instanceof LongKeyAccess longs
                ? new LongRouter(longs, cursors, recorded)
                : new IntRouter((IntKeyAccess) keys, cursors, recorded);
        return new JavaDistributor(plan, keys, columns, router, cursors, places);
    }

    /** Turns to a request. Whatever happens then, {@link #unbind} must follow. */
    public void bind(SortRequest request) {
        keys.setOrder(request.order(), request.isStable());
        columns[0].bind(request.keys());
        Column values = request.values();
        if (values != null) {
            columns[1].bind(values);
        }
        if (nativeSteps != null) {
            nativeSteps.bind(request);
        }
    }

    /** Lets go of the caller's columns, and of native memory. */
    public void unbind() {
        if (nativeSteps != null) {
            nativeSteps.unbind();
        }
        for (ColumnAccess column : columns) {
            column.bind(NO_COLUMN);
        }
    }

    public Sampler sampler() {
        return sampler;
    }

    /** Returns the pairs that a pass wrote to a bucket in full blocks. */
    long written(int bucket) {
        return (long) runBlocks[bucket] * plan.blockLength();
    }

    Kernels.Steps partitioner() {
        return Objects.requireNonNull(nativeSteps);
    }

    int batchLength() {
        return plan.batchLength();
    }

    /** Sorts all of the bound request with one local sort. */
    public void sortWhole(SortRequest request) {
        // Keys alone in an array need no reserve: they are written back in one move, or sorted where they lie.
        if (plan.kind().indexed() || !request.keys().hasArray()) {
            StackReserve.requireToMove(request.keys(), request.values());
        }
        localSort(0, (int) request.length());
    }

    /** Sorts one bucket, on the stack that the pass which made it has reserved. */
    public void localSort(long from, int length) {
        localSort.sort(from, length);
    }

    /** See {@link LocalSort#sortSegments}. */
    public void sortSegments(long from, int[] bounds, int count) {
        localSort.sortSegments(from, bounds, count);
    }

    void swapReversed(long from, long to, long count) {
        for (ColumnAccess column : columns) {
            column.swapReversed(from, to, count);
        }
    }

    public long bytesMoved() {
        long bytes = nativeSteps == null ? 0 : nativeSteps.bytesMoved();
        for (ColumnAccess column : columns) {
            bytes += column.bytesMoved();
        }
        return bytes;
    }
}
