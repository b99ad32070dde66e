package io.hrs.external.internal.merge;

/**
 * Stable merges of two neighbouring ranges of ranks. Which range gives the next rank cannot be predicted, so the loops
 * have no branch on it. Each step then waits for the one before; working from both ends gives two such chains at once.
 *
 * <p>Neither end can exhaust a range in fewer steps than the shorter range is long, so bounds are checked only that often.
 *
 * <p>All ranks must have the same sign, so that their differences cannot overflow.
 */
final class TwoWayMerge {
    private TwoWayMerge() {}

    /** Returns all ones if {@code a < b}, else 0. The JIT may compile a comparison to a branch, but never this. */
    private static long less(long a, long b) {
        return (a - b) >> (Long.SIZE - 1);
    }

    /** Merges {@code [from, middle)} and {@code [middle, to)} into the same places of {@code target}. */
    static void merge(long[] ranks, int from, int middle, int to, long[] target) {
        int left = from;
        int right = middle;
        int lastLeft = middle - 1;
        int lastRight = to - 1;
        int front = from;
        int back = to - 1;
        while (left <= lastLeft && right <= lastRight) {
            for (int end = front + Math.min(lastLeft - left, lastRight - right) + 1; front < end; front++, back--) {
                long a = ranks[left];
                long b = ranks[right];
                long takeRight = less(b, a);
                target[front] = a + ((b - a) & takeRight);
                left += 1 + (int) takeRight;
                right -= (int) takeRight;

                long y = ranks[lastLeft];
                long z = ranks[lastRight];
                long takeLeft = less(z, y);
                target[back] = z - ((z - y) & takeLeft);
                lastLeft += (int) takeLeft;
                lastRight -= 1 + (int) takeLeft;
            }
        }
        System.arraycopy(ranks, left <= lastLeft ? left : right, target, front, back + 1 - front);
    }

    /** As {@link #merge}, but only notes in {@code sources} where the rank of each place comes from. */
    static void plan(long[] ranks, int from, int middle, int to, int[] sources) {
        int left = from;
        int right = middle;
        int lastLeft = middle - 1;
        int lastRight = to - 1;
        int front = from;
        int back = to - 1;
        while (left <= lastLeft && right <= lastRight) {
            for (int end = front + Math.min(lastLeft - left, lastRight - right) + 1; front < end; front++, back--) {
                int takeRight = (int) less(ranks[right], ranks[left]);
                sources[front] = left ^ ((left ^ right) & takeRight);
                left += 1 + takeRight;
                right -= takeRight;

                int takeLeft = (int) less(ranks[lastRight], ranks[lastLeft]);
                sources[back] = lastRight ^ ((lastLeft ^ lastRight) & takeLeft);
                lastLeft += takeLeft;
                lastRight -= 1 + takeLeft;
            }
        }
        for (int source = left <= lastLeft ? left : right; front <= back; front++, source++) {
            sources[front] = source;
        }
    }
}
