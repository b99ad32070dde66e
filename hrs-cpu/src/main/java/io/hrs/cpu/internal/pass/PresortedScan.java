package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.columns.KeyAccess;
import io.hrs.internal.StackReserve;
import io.hrs.internal.threads.Team;
import io.hrs.spi.SortRequest;

/** Finishes a bucket that is already sorted or reversed, or whose keys are all equal, with one scan. */
public final class PresortedScan {
    private static final int PROBES = 8;

    private final Team team;
    private final Worker[] workers;
    private final long from;
    private final long to;
    private volatile boolean disordered;

    public PresortedScan(Team team, Worker[] workers, long from, long to) {
        this.team = team;
        this.workers = workers;
        this.from = from;
        this.to = to;
    }

    /** Returns false if a few keys already show that the input is neither sorted nor reversed. It needs no worker. */
    public static boolean mayFinish(SortRequest request) {
        boolean rises = false;
        boolean falls = false;
        long previous = request.order().rank(request.keys().getBits(0));
        for (int probe = 1; probe < PROBES; probe++) {
            long rank = request.order().rank(request.keys().getBits(request.length() / PROBES * probe));
            rises |= Long.compareUnsigned(rank, previous) > 0;
            falls |= Long.compareUnsigned(rank, previous) < 0;
            previous = rank;
        }
        return !(rises && falls);
    }

    /** Returns whether the bucket is now sorted. Other input is usually told apart within its first few keys. */
    public boolean finish(boolean stable) {
        KeyAccess keys = workers[0].keys;
        boolean reversed = keys.codeAt(from) > keys.codeAt(to - 1);
        scan(keys, from, Math.min(to, from + workers[0].batchLength()), reversed);
        if (!disordered) {
            // Each part reaches one key into the next, so every neighbouring pair is compared.
            team.run(
                    workers.length,
                    part -> scan(
                            workers[part].keys,
                            from + share(to - from - 1, part),
                            from + share(to - from - 1, part + 1) + 1,
                            reversed));
        }
        if (disordered || team.isCancelled()) {
            return false;
        }
        if (reversed) {
            // The values are reversed after the keys.
            StackReserve.require(StackReserve.FOR_A_PHASE);
            long half = (to - from) / 2;
            team.run(workers.length, part -> {
                long done = share(half, part);
                workers[part].swapReversed(from + done, to - done, share(half, part + 1) - done);
            });
            if (stable) {
                reverseTies();
            }
        }
        return true;
    }

    private long share(long length, int part) {
        return length * part / workers.length;
    }

    private void scan(KeyAccess keys, long start, long end, boolean reversed) {
        int batch = keys.scanLength();
        for (long at = start; at < end - 1 && !disordered && !team.isCancelled(); at += batch - 1) {
            if (!keys.isMonotone(at, (int) Math.min(batch, end - at), reversed)) {
                disordered = true;
            }
        }
    }

    /** Reversing the bucket also reversed each group of ties. Each worker takes the groups that start in its part. */
    private void reverseTies() {
        long[] cuts = new long[workers.length + 1];
        team.run(workers.length, part -> {
            long end = from + share(to - from, part + 1);
            cuts[part + 1] = workers[part].keys.findNeighbours(Math.max(from, end - 1), to, false) + 1;
        });
        cuts[0] = from;
        team.run(workers.length, part -> reverseTies(workers[part], cuts[part], cuts[part + 1]));
    }

    private void reverseTies(Worker worker, long first, long limit) {
        for (long start = worker.keys.findNeighbours(first, limit, true); start < limit - 1 && !team.isCancelled(); ) {
            long end = worker.keys.findNeighbours(start, limit, false) + 1;
            worker.swapReversed(start, end, (end - start) / 2);
            start = worker.keys.findNeighbours(end, limit, true);
        }
    }
}
