package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.loops.LongLoops;
import io.hrs.cpu.internal.loops.Word;

/** The part of a {@link LongWordSort} for words that lie in a few rising or falling runs. One run costs one read. */
final class LongRunMerge {
    /** Up to this many runs, the few short ones that a counting pass adds included, are merged faster than sorted. */
    private static final int MAX_RUNS = 12;
    /** Runs that interleave at random take three times as long to merge. */
    private static final int MAX_RANDOM_RUNS = 4;
    /** Random words show themselves by more than {@link #MAX_SHORT_RUNS} runs shorter than this. */
    private static final int SHORT_RUN = 16;

    private static final int MAX_SHORT_RUNS = 2;
    /** A merge tries this many steps to choose its loop for the next {@link #STRETCH}. */
    private static final int TRIAL_STEPS = Integer.SIZE;

    private static final int STRETCH = 2048;

    private final @Word long[] spare;
    /** The start of each run, and then the end of the last. */
    private final int[] starts = new int[MAX_RUNS + 1];

    // What a merge has yet to take from each run, and to fill in the spare. All bounds are inclusive.
    private int left;
    private int lastLeft;
    private int right;
    private int lastRight;
    private int front;
    private int back;

    private int branchFreeSteps;

    LongRunMerge(@Word long[] spare) {
        this.spare = spare;
    }

    /** Returns false if the runs are too many. It may have merged some. */
    boolean sort(@Word long[] words, int from, int to) {
        int runs = 0;
        starts[0] = from;
        for (int start = from, shortRuns = 0; start < to; start = starts[runs]) {
            if (runs == MAX_RUNS || shortRuns > MAX_SHORT_RUNS) {
                return false;
            }
            int end = LongLoops.nextFall(words, start + 1, to);
            if (words[start] == words[end - 1]) {
                end = LongLoops.nextRise(words, end, to);
            }
            shortRuns += end - start < SHORT_RUN ? 1 : 0;
            starts[++runs] = end;
        }
        for (int run = 0; run < runs; run++) {
            if (words[starts[run]] > words[starts[run + 1] - 1]) {
                LongLoops.swapReversed(words, starts[run], starts[run + 1], (starts[run + 1] - starts[run]) / 2);
            }
        }
        branchFreeSteps = 0;
        for (; runs > 1; runs--) {
            if (runs > MAX_RANDOM_RUNS && branchFreeSteps > (to - from) / 2 / MAX_RUNS) {
                return false;
            }
            int run = shortestPair(runs);
            merge(words, starts[run], starts[run + 1], starts[run + 2]);
            System.arraycopy(starts, run + 2, starts, run + 1, runs - run - 1);
        }
        return true;
    }

    private int shortestPair(int runs) {
        int best = 0;
        for (int run = 1; run < runs - 1; run++) {
            if (starts[run + 2] - starts[run] < starts[best + 2] - starts[best]) {
                best = run;
            }
        }
        return best;
    }

    /** Merges into the spare and copies back, so that the words are whole whenever a call throws. */
    private void merge(@Word long[] words, int from, int middle, int to) {
        left = from;
        right = middle;
        lastLeft = middle - 1;
        lastRight = to - 1;
        front = 0;
        back = to - from - 1;
        // In this many steps from each end, neither run can be overrun.
        for (int steps; (steps = Math.min(lastLeft - left, lastRight - right) + 1) > 0; ) {
            if (steps > TRIAL_STEPS && isPredictable(words)) {
                stepWithBranches(words, Math.min(steps, STRETCH));
            } else {
                stepFromBothEnds(words, Math.min(steps, STRETCH));
            }
        }
        System.arraycopy(words, left > lastLeft ? right : left, spare, front, back + 1 - front);
        System.arraycopy(spare, 0, words, from, to - from);
    }

    /** Returns whether the next steps take from the runs in long streaks, or in a pattern that repeats. */
    private boolean isPredictable(@Word long[] words) {
        int outcomes = 0;
        for (int step = 0, taken = 0; step < TRIAL_STEPS; step++) {
            int takeRight = (int) -maskIfLess(words[right + taken], words[left + step - taken]);
            taken += takeRight;
            outcomes = 2 * outcomes + takeRight;
        }
        for (int period = 1; period <= MAX_RUNS; period++) {
            if (Integer.bitCount((outcomes ^ (outcomes << period)) >>> period) <= 1) {
                return true;
            }
        }
        return false;
    }

    private void stepWithBranches(@Word long[] words, int steps) {
        @Word long[] target = spare;
        int l = left;
        int r = right;
        for (int at = front, end = front + steps; at < end; at++) {
            target[at] = words[r] < words[l] ? words[r++] : words[l++];
        }
        left = l;
        right = r;
        front += steps;
    }

    /** Without branches each step must wait for the one before it, but not for those at the other end. */
    private void stepFromBothEnds(@Word long[] words, int steps) {
        @Word long[] target = spare;
        int l = left;
        int lastL = lastLeft;
        for (int step = 0; step < steps; step++) {
            @Word long a = words[l];
            @Word long b = words[right + left + step - l];
            @Word long takeRight = maskIfLess(b, a);
            target[front + step] = a ^ ((a ^ b) & takeRight);
            l += 1 + (int) takeRight;

            @Word long c = words[lastL];
            @Word long d = words[lastRight + lastLeft - step - lastL];
            @Word long takeLeft = maskIfLess(d, c);
            target[back - step] = d ^ ((c ^ d) & takeLeft);
            lastL += (int) takeLeft;
        }
        right += steps - (l - left);
        left = l;
        lastRight -= steps - (lastLeft - lastL);
        lastLeft = lastL;
        front += steps;
        back -= steps;
        branchFreeSteps += steps;
    }

    /** Returns -1 if {@code a < b} and else 0, without a branch. The difference of the halves cannot overflow. */
    private static @Word long maskIfLess(@Word long a, @Word long b) {
        return ((a >> 1) - (b >> 1) - (~a & b & 1)) >> (Long.SIZE - 1);
    }
}
