package io.hrs.cpu.internal.pass;

import io.hrs.internal.threads.Team;

/**
 * Splits a bucket of keys alone in two, on one thread, for a selection. It works inwards from both ends, a stretch of each at a
 * time, and every step leaves all keys in the column.
 */
public final class PartitionPass {
    /** The keys of both stretches, which stay in the L2 cache. */
    private static final int STEP_LENGTH = 8192;

    /** Each stretch has at least this share of a step, which bounds how often a key is read again. */
    private static final int LEAST_SHARE = 16;

    private PartitionPass() {}

    /** Returns the index of the first key whose code is greater than the pivot, unless the team is cancelled. */
    public static long run(Team team, Worker worker, long from, long to, long pivot) {
        Kernels.Steps steps = worker.partitioner();
        int step = Math.min(STEP_LENGTH, worker.plan.localLength());
        long low = from;
        long high = to;
        int first = step / 2;
        while (high - low > step) {
            if (team.isCancelled()) {
                return low;
            }
            int lows = steps.partition(low, first, high - (step - first), step - first, pivot);
            low += Math.min(lows, first);
            high -= step - Math.max(lows, first);
            // If the next step divides as this one did, it finishes both of its stretches.
            first = Math.max(step / LEAST_SHARE, Math.min(step - step / LEAST_SHARE, lows));
        }
        return low + steps.partition(low, (int) (high - low), high, 0, pivot);
    }
}
