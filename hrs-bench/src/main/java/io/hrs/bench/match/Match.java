package io.hrs.bench.match;

import java.time.Duration;

/**
 * A task for HRS and a peer.
 *
 * @param items the keys or rows of one round
 */
record Match(long items, Side ours, Side peer) {
    private static final int MIN_ROUNDS = 3;

    /** Returns each side's best nanoseconds per item. They take turns, so that a slow spell hits them alike. */
    double[] play(Duration time) {
        long ourBest = Long.MAX_VALUE;
        long peerBest = Long.MAX_VALUE;
        long end = System.nanoTime() + time.toNanos();
        for (int round = 0; round < MIN_ROUNDS || System.nanoTime() - end < 0; round++) {
            ourBest = Math.min(ourBest, ours.round());
            peerBest = Math.min(peerBest, peer.round());
        }
        return new double[] {(double) ourBest / (double) items, (double) peerBest / (double) items};
    }
}
