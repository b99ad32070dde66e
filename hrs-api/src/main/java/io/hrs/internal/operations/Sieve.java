package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.internal.memory.Batch;
import org.jspecify.annotations.Nullable;

/** Reads keys a batch at a time, and keeps those whose ranks lie in a range. One thread uses it. */
final class Sieve {
    /** While fewer than one key in this many pass, a branch that is sometimes mispredicted beats a loop without one. */
    private static final int FEW = 16;

    private final Column keys;
    private final Ranking ranking;
    private final Batch loaded;
    private final Batch kept;
    private final long[] ranks;

    private long first;
    private int length;
    private long low;
    private long width;
    private boolean few;

    Sieve(Column keys, Ranking ranking) {
        this.keys = keys;
        this.ranking = ranking;
        loaded = new Batch(keys.length());
        kept = new Batch(keys.length());
        ranks = new long[kept.words.length];
    }

    /** Takes the next batch of {@code [from, to)}. */
    Sieve load(long from, long to) {
        first = from;
        length = (int) Math.min(Batch.LENGTH, to - from);
        loaded.read(keys, from, length);
        ranking.rank(loaded.words, ranks, length);
        return this;
    }

    /** Returns how many keys of the batch rank from {@code low} to {@code high}. The expected share affects only its speed. */
    int sift(long low, long high, double expectedShare) {
        this.low = low;
        width = high - low;
        few = expectedShare * FEW < 1;
        return keep(loaded.words);
    }

    /** Writes the first {@code count} keys that passed, and their row numbers if there is a column for them. */
    void deliver(int count, Column target, @Nullable Column rows, long at) {
        if (count == 0) {
            return;
        }
        kept.write(target, at, count);
        if (rows != null) {
            for (int i = 0; i < length; i++) {
                kept.words[i] = first + i;
            }
            keep(kept.words);
            kept.write(rows, at, count);
        }
    }

    private int keep(long[] source) {
        if (few || width == -1) {
            return keepFew(ranks, source, kept.words, length, low + Long.MIN_VALUE, width + Long.MIN_VALUE);
        }
        // Of a range and its complement, one has a width that is not negative.
        return width >= 0
                ? keepMany(ranks, source, kept.words, length, low, width, 1)
                : keepMany(ranks, source, kept.words, length, low + width + 1, -2 - width, 0);
    }

    /** Offset by the least long, a range needs only one signed comparison for both ends. */
    private static int keepFew(long[] ranks, long[] source, long[] target, int length, long low, long width) {
        int end = 0;
        for (int i = 0; i < length; i++) {
            if (ranks[i] - low <= width) {
                target[end++] = source[i];
            }
        }
        return end;
    }

    /** Keeps the keys in the range if {@code inside} is 1, and the others if it is 0. */
    private static int keepMany(
            long[] ranks, long[] source, long[] target, int length, long low, long width, int inside) {
        int end = 0;
        for (int i = 0; i < length; i++) {
            long distance = ranks[i] - low;
            target[end] = source[i];
            end += (int) ((distance | (width - distance)) >>> (Long.SIZE - 1)) ^ inside;
        }
        return end;
    }
}
