package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.internal.StackReserve;
import io.hrs.internal.memory.Batch;
import io.hrs.internal.memory.Heap;
import io.hrs.internal.threads.Team;
import io.hrs.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;

/** Rearranges columns by the result of an argsort. Whatever can fail comes before the first column changes. */
public final class Permutation {
    private static final int ROWS_PER_THREAD = 1 << 16;

    /** Each thread that checks the order has a bit for every row. */
    private static final int MAX_CHECKERS = 8;

    private final int[] order;
    private final Column[] columns;
    /** For each thread, room for its stripe of a column. */
    private final Column[] gathered;

    private final Batch[] batches;
    private final IntConsumer gather = this::gather;
    private final IntConsumer putBack = this::putBack;
    private int current;

    private Permutation(int[] order, Column[] columns, int threads) {
        this.order = order;
        this.columns = columns;
        gathered = new Column[threads];
        batches = new Batch[threads];
        Arrays.setAll(batches, thread -> new Batch(order.length));
    }

    public static void apply(Engine engine, int[] order, Column[] columns) {
        Scratch scratch = engine.newScratch();
        check(engine.workers(), order);
        boolean anyWide =
                Arrays.stream(columns).anyMatch(column -> column.type().bytes() == Long.BYTES);
        ElementType type = anyWide ? ElementType.LONG : ElementType.INT;
        scratch.charge((long) order.length * type.bytes());
        int threads = engine.workers()
                .worthWaking(order.length, ROWS_PER_THREAD, columns)
                .count();
        Permutation permutation = new Permutation(order, columns, threads);
        StackReserve.require(StackReserve.FOR_A_PHASE);
        Team team = engine.workers().team();
        team.run(threads, stripe -> permutation.allocate(stripe, type));
        team.checkInterrupt();
        permutation.rearrange(team);
    }

    private void allocate(int stripe, ElementType type) {
        gathered[stripe] = Column.allocateArray(type, start(stripe + 1) - start(stripe));
    }

    private void rearrange(Team team) {
        for (current = 0; current < columns.length; current++) {
            team.run(batches.length, gather);
            team.run(batches.length, putBack);
        }
    }

    private int start(int stripe) {
        return (int) ((long) order.length * stripe / batches.length);
    }

    private void gather(int stripe) {
        for (int at = start(stripe), count; at < start(stripe + 1); at += count) {
            count = Math.min(Batch.LENGTH, start(stripe + 1) - at);
            batches[stripe].gather(columns[current], order, at, count);
            batches[stripe].write(gathered[stripe], (long) at - start(stripe), count);
        }
    }

    private void putBack(int stripe) {
        batches[stripe].copy(gathered[stripe], columns[current], start(stripe));
    }

    /** As many entries as there are rows leave none out only if none is repeated. */
    private static void check(Workers workers, int[] order) {
        List<long[]> parts = Collections.synchronizedList(new ArrayList<>());
        Workers checkers = workers.worthWaking(order.length, ROWS_PER_THREAD).atMost(MAX_CHECKERS);
        checkers.forRanges(0, order.length, ROWS_PER_THREAD, () -> {
            long[] seen = Heap.allocate(order.length / Long.SIZE + 1, Long.BYTES, long[]::new);
            parts.add(seen);
            return (from, to) -> mark(order, (int) from, (int) to, seen);
        });
        BitSet all = new BitSet();
        parts.forEach(seen -> all.or(BitSet.valueOf(seen)));
        if (all.cardinality() < order.length) {
            throw new IllegalArgumentException(
                    "the order is not a permutation: it repeats a row, and lacks row " + all.nextClearBit(0));
        }
    }

    private static void mark(int[] order, int from, int to, long[] seen) {
        for (int i = from; i < to; i++) {
            int row = order[i];
            if (row < 0 || row >= order.length) {
                throw new IllegalArgumentException(
                        "the order is not a permutation: entry " + i + " is " + row + ", which is out of range");
            }
            seen[row >>> 6] |= 1L << row;
        }
    }
}
