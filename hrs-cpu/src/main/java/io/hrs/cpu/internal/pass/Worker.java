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

    private final Sampler sampler;
    private final LocalSort localSort;

    public Worker(Plan plan) {
        this.plan = plan;
        SortKind kind = plan.kind();
        Cursors cursors = new Cursors(plan.fanOut(), plan.blockLength());
        int[] places = new int[plan.batchLength()];
        keys = kind.keyBytes() == Long.BYTES ? new LongKeyAccess(plan) : new IntKeyAccess(plan);
        columns = kind.valueBytes() == 0
                ? new ColumnAccess[] {keys.column()}
                : new ColumnAccess[] {
                    keys.column(),
                    kind.valueBytes() == Long.BYTES ? new LongColumnAccess(plan) : new IntColumnAccess(plan)
                };
        runStarts = new long[plan.fanOut()];
        runSlots = new int[plan.fanOut()];
        Router router;
        if (keys instanceof LongKeyAccess longs) {
            router = new LongRouter(longs, cursors, kind.indexed() ? places : null);
            tally = new LongTally(longs, plan.batchLength());
            localSort = kind.indexed() ? new IndexSort(plan, keys, columns) : new LongKeySort(plan, longs);
        } else {
            IntKeyAccess ints = (IntKeyAccess) keys;
            router = new IntRouter(ints, cursors, kind.indexed() ? places : null);
            tally = new IntTally(ints, plan.batchLength());
            localSort = kind.indexed() ? new IndexSort(plan, keys, columns) : new IntKeySort(plan, ints);
        }
        distributor = new Distributor(plan, keys, columns, router, cursors, places);
        sampler = new Sampler(plan, keys::codeAt);
    }

    public void bind(SortRequest request) {
        keys.setOrder(request.order(), request.isStable());
        columns[0].bind(request.keys());
        Column values = request.values();
        if (values != null) {
            columns[1].bind(values);
        }
    }

    /** Lets go of the caller's columns. */
    public void unbind() {
        for (ColumnAccess column : columns) {
            column.bind(NO_COLUMN);
        }
    }

    public Sampler sampler() {
        return sampler;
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
        long bytes = 0;
        for (ColumnAccess column : columns) {
            bytes += column.bytesMoved();
        }
        return bytes;
    }
}
