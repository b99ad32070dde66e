package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.internal.memory.Batch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads keys a batch at a time, and keeps those whose ranks lie in a range. One thread uses it. */
final class Sieve {
    /** With fewer than one key in this many, it is quicker to search for each than to go through all. */
    private static final int FEW = 48;

    private static final long[] NONE = new long[Batch.LENGTH];

    private final Column keys;
    private final Ranking ranking;
    private final Batch loaded;
    private final Batch kept;
    private final long[] ranks;
    private final long[] passes;
    private long first;
    private int length;
    private int found;

    Sieve(Column keys, Ranking ranking) {
        this.keys = keys;
        this.ranking = ranking;
        loaded = new Batch(keys.length());
        kept = new Batch(keys.length());
        ranks = new long[kept.words.length];
        passes = new long[kept.words.length];
    }

    /** Takes the next batch of {@code [from, to)}. */
    Sieve load(long from, long to) {
        first = from;
        length = (int) Math.min(Batch.LENGTH, to - from);
        loaded.read(keys, from, length);
        ranking.rank(loaded.words, ranks, length);
        return this;
    }

    /** Returns how many keys of the batch rank from {@code low} to {@code high}. */
    int sift(long low, long high) {
        found = mark(ranks, passes, length, low, high - low);
        return found;
    }

    /** An unsigned comparison by its borrow, so that the loop vectorises. */
    private static int mark(long[] ranks, long[] passes, int count, long low, long width) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            long distance = ranks[i] - low;
            long pass = ~((~width & distance) | (~(width ^ distance) & (width - distance))) >>> (Long.SIZE - 1);
            passes[i] = pass;
            sum += pass;
        }
        return (int) sum;
    }

    /** Writes the first {@code count} keys that passed, and their row numbers if there is a column for them. */
    void deliver(int count, Column target, @Nullable Column rows, long at) {
        if (count == 0) {
            return;
        }
        keep(loaded.words);
        kept.write(target, at, count);
        if (rows != null) {
            for (int i = 0; i < length; i++) {
                kept.words[i] = first + i;
            }
            keep(kept.words);
            kept.write(rows, at, count);
        }
    }

    private void keep(long[] source) {
        long[] marks = passes;
        long[] target = kept.words;
        int end = 0;
        if (found < length / FEW) {
            for (int i = 0; end < found; i++) {
                i += Arrays.mismatch(marks, i, length, NONE, i, length);
                target[end++] = source[i];
            }
            return;
        }
        for (int i = 0; i < length; i++) {
            target[end] = source[i];
            end += (int) marks[i];
        }
    }
}
