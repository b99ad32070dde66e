package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.columns.ColumnAccess;
import io.hrs.cpu.internal.plan.Classifier;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.internal.threads.Team;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Splits a bucket in place. Each worker takes a stripe, and the pairs that one stripe sends to one bucket are a run.
 *
 * <ol>
 *   <li>Distribute: pairs collect in one block buffer per bucket (the paper's write combining, 4.4), and each full block
 *       is written back over the part of the stripe already read. This also counts them, so no histogram is read.
 *   <li>A prefix sum gives each run its place.
 *   <li>Permute: the blocks of a run move, in order, to the slots from the last boundary before that place.
 *   <li>Settle: the head that sticks out in front goes behind the blocks, followed by the run's part-filled block.
 *   <li>For a stable sort, each run is rotated to bring its head back to the front.
 * </ol>
 *
 * <p>From the first step to the fourth some pairs exist only in buffers, so nothing there allocates, and only the first
 * can be cancelled.
 */
public final class CountingPass {
    /** A stripe shorter than this many blocks does not repay the bookkeeping for its runs. */
    private static final int MIN_BLOCKS_PER_STRIPE = 16;

    /** Workers finish distributing within a chunk of each other. */
    private static final int CHUNKS_PER_STRIPE = 32;

    // The steps that threads share. A switch over an enum would load a class while pairs are on the move.
    private static final int DISTRIBUTE = 0;
    private static final int LIST_SOURCES = 1;
    private static final int FOLLOW_CHAINS = 2;
    private static final int SAVE_FIRST_HEAD = 3;
    private static final int SETTLE = 4;
    private static final int RESTORE_ORDER = 5;

    private final Team team;
    private final Worker[] workers;
    private final BlockTable table;
    private final Classifier classifier;
    private final int blockLength;
    private final long from;
    private final Stripes stripes;
    private final Buckets buckets;
    private final IntConsumer tasks = new IntConsumer() {
        @Override
        public void accept(int stripe) {
            switch (step) {
                case DISTRIBUTE -> distribute(stripe);
                case LIST_SOURCES -> listSources(stripe);
                case FOLLOW_CHAINS -> followChains(stripe);
                case SAVE_FIRST_HEAD -> saveFirstHead(stripe);
                case SETTLE -> settle(stripe);
                default -> restoreOrder(stripe);
            }
        }
    };
    private int step;

    public CountingPass(
            Team team, Worker[] workers, Plan plan, BlockTable table, Classifier classifier, long from, long to) {
        this.team = team;
        this.workers = workers;
        this.table = table;
        this.classifier = classifier;
        this.from = from;
        blockLength = plan.blockLength();
        int count = (int) Math.max(1, Math.min(workers.length, (to - from) / blockLength / MIN_BLOCKS_PER_STRIPE));
        // Where ties can be told apart, their order must not depend on timing, so each stripe is one chunk.
        int chunksPerStripe = count == 1 || plan.kind().indexed() ? 1 : CHUNKS_PER_STRIPE;
        stripes = new Stripes(from, to, blockLength, count, chunksPerStripe);
        buckets = new Buckets(classifier);
    }

    public Buckets run(boolean stable) {
        share(DISTRIBUTE);
        if (team.isCancelled()) {
            for (int stripe = 0; stripe < stripes.count(); stripe++) {
                undoDistribute(stripe);
            }
            return Buckets.NONE;
        }
        placeRuns();
        share(LIST_SOURCES);
        share(FOLLOW_CHAINS);
        followCycles();
        share(SAVE_FIRST_HEAD);
        share(SETTLE);
        if (stable) {
            share(RESTORE_ORDER);
        }
        return buckets;
    }

    private void share(int next) {
        step = next;
        team.run(stripes.count(), tasks);
    }

    private void distribute(int stripe) {
        Worker worker = workers[stripe];
        Distributor distributor = worker.distributor;
        distributor.begin(classifier);
        Arrays.fill(worker.runBlocks, 0, classifier.buckets(), 0);
        for (int chunk = stripe; chunk != Stripes.NONE; chunk = stripes.claimAfter(chunk)) {
            Arrays.fill(table.sources, stripes.firstSlot(chunk), stripes.firstSlot(chunk + 1), BlockTable.NO_SOURCE);
            long end = stripes.end(chunk);
            for (long at = stripes.position(stripes.firstSlot(chunk)); at < end; ) {
                if (team.isCancelled()) {
                    return;
                }
                int count = (int) Math.min(distributor.stretchLength(), end - at);
                int slot = stripes.nextEmpty(stripe);
                // With no slot left, too few pairs remain to fill a block.
                int room = Math.max(1, stripes.room(stripe));
                at += distributor.distribute(at, count, stripes.position(slot), room, table.buckets, slot);
                stripes.fill(stripe, distributor.blocksWritten());
                for (int filled = slot + distributor.blocksWritten(); slot < filled; slot++) {
                    worker.runBlocks[table.buckets[slot]]++;
                }
            }
        }
    }

    /** The buffered pairs exactly fill the gap between what a stripe has written and what it has read. */
    private void undoDistribute(int stripe) {
        Distributor distributor = workers[stripe].distributor;
        long at = 0;
        int room = 0;
        for (int bucket = 0; bucket < classifier.buckets(); bucket++) {
            while (distributor.buffered(bucket) > 0) {
                if (room == 0) {
                    at = stripes.position(stripes.nextEmpty(stripe));
                    stripes.fill(stripe, 1);
                    room = blockLength;
                }
                int count = Math.min(room, distributor.buffered(bucket));
                distributor.drain(bucket, at, count, workers[stripe].columns);
                at += count;
                room -= count;
            }
        }
    }

    private void placeRuns() {
        long at = from;
        for (int bucket = 0; bucket < classifier.buckets(); bucket++) {
            buckets.setStart(bucket, at);
            for (int stripe = 0; stripe < stripes.count(); stripe++) {
                Worker worker = workers[stripe];
                worker.runStarts[bucket] = at;
                worker.runSlots[bucket] = stripes.slotAt(at);
                at += worker.written(bucket) + worker.distributor.buffered(bucket);
            }
        }
        buckets.setStart(classifier.buckets(), at);
    }

    private void listSources(int stripe) {
        int[] nextSlots = workers[stripe].runSlots;
        for (int chunk = stripe; chunk != Stripes.NONE; chunk = stripes.successor(chunk)) {
            int end = stripes.firstEmptySlot(chunk);
            for (int slot = stripes.firstSlot(chunk); slot < end; slot++) {
                int target = nextSlots[table.buckets[slot]]++;
                table.sources[target] = target == slot ? BlockTable.NO_SOURCE : slot;
            }
        }
    }

    /** Filling an empty slot empties another. Chains from different slots never meet, so they need no locks. */
    private void followChains(int worker) {
        for (int chunk = 0; chunk < stripes.chunks(); chunk++) {
            for (int slot = stripes.takeEmptySlot(chunk); slot != Stripes.NONE; slot = stripes.takeEmptySlot(chunk)) {
                pull(workers[worker], slot, BlockTable.NO_SOURCE);
            }
        }
    }

    /** What the chains did not reach are cycles; for random keys, a tiny share of the blocks. */
    private void followCycles() {
        Worker worker = workers[0];
        int end = stripes.firstSlot(stripes.chunks());
        for (int slot = stripes.firstSlot(0); slot < end; slot++) {
            if (table.sources[slot] != BlockTable.NO_SOURCE) {
                for (ColumnAccess column : worker.columns) {
                    column.setAside(stripes.position(slot), blockLength);
                }
                int last = pull(worker, slot, slot);
                for (ColumnAccess column : worker.columns) {
                    column.putBack(stripes.position(last), blockLength);
                }
            }
        }
    }

    /** Moves blocks along a chain until a slot's source is {@code stop}, and returns that slot. */
    private int pull(Worker worker, int start, int stop) {
        for (int slot = start; ; ) {
            int source = table.sources[slot];
            table.sources[slot] = BlockTable.NO_SOURCE;
            if (source == stop) {
                return slot;
            }
            for (ColumnAccess column : worker.columns) {
                column.move(stripes.position(source), stripes.position(slot), blockLength);
            }
            slot = source;
        }
    }

    /** For settling, runs are numbered in the order of their places, and each worker takes an equal range of them. */
    private int firstRun(int worker) {
        return worker * classifier.buckets();
    }

    /** Returns the first of a worker's runs that has blocks, or else the next worker's first run. */
    private int firstRunWithBlocks(int worker) {
        int run = firstRun(worker);
        while (run < firstRun(worker + 1) && workers[run % stripes.count()].written(run / stripes.count()) == 0) {
            run++;
        }
        return run;
    }

    /** Of a worker's runs, only the first with blocks can have its head where another worker is about to write. */
    private void saveFirstHead(int worker) {
        int run = firstRunWithBlocks(worker);
        if (run < firstRun(worker + 1)) {
            Worker owner = workers[run % stripes.count()];
            int bucket = run / stripes.count();
            int head = headLength(owner, bucket);
            for (ColumnAccess column : workers[worker].columns) {
                column.setAside(owner.runStarts[bucket] - head, head);
            }
        }
    }

    /** Goes backwards, because a run's tail lands where the next run's head was. */
    private void settle(int worker) {
        int saved = firstRunWithBlocks(worker);
        for (int run = firstRun(worker + 1) - 1; run >= firstRun(worker); run--) {
            Worker owner = workers[run % stripes.count()];
            int bucket = run / stripes.count();
            long start = owner.runStarts[bucket];
            long inBlocks = owner.written(bucket);
            int head = headLength(owner, bucket);
            for (ColumnAccess column : workers[worker].columns) {
                if (run == saved) {
                    column.putBack(start - head + inBlocks, head);
                } else {
                    column.move(start - head, start - head + inBlocks, head);
                }
            }
            owner.distributor.drain(
                    bucket, start + inBlocks, owner.distributor.buffered(bucket), workers[worker].columns);
        }
    }

    private void restoreOrder(int stripe) {
        Worker worker = workers[stripe];
        for (int bucket = 0; bucket < classifier.buckets(); bucket++) {
            int head = headLength(worker, bucket);
            if (head > 0) {
                long start = worker.runStarts[bucket];
                long rest = worker.written(bucket) - head;
                for (ColumnAccess column : worker.columns) {
                    column.setAside(start + rest, head);
                    column.move(start, start + head, rest);
                    column.putBack(start, head);
                }
            }
        }
    }

    private int headLength(Worker worker, int bucket) {
        return worker.written(bucket) == 0 ? 0 : (int) (worker.runStarts[bucket] - from) & (blockLength - 1);
    }
}
