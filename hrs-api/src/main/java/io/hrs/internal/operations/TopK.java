package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.internal.Arguments;
import io.hrs.internal.memory.Batch;
import io.hrs.internal.memory.Heap;
import io.hrs.internal.threads.Workers;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Finds the keys that a stable sort would put first. A sample gives bounds on the k-th key, whatever the order
 * of the input. All threads collect the keys below the upper one in one read, and only those are sorted. If the sample misleads or
 * memory is short, one thread collects into a small buffer instead, and tightens the bound whenever that is full.
 */
public final class TopK {
    private static final int KEYS_PER_SAMPLE = 512;
    private static final int MIN_SAMPLE = 256;
    private static final int MAX_SAMPLE = 1 << 16;

    /** A margin of this many standard deviations fails a few times in ten thousand. */
    private static final double MARGIN = 3.5;

    /** With a k below this share of the keys, a second test of each costs more than copying the result. */
    private static final int SETTLING_SHARE = 8;

    /** From this share of the keys on, sifting them costs more than sorting the others too. */
    private static final double MOST = 0.6;

    private static final int KEYS_PER_THREAD = 1 << 18;
    private static final int STEP = 1 << 16;

    private final Engine engine;
    private final Scratch scratch;
    private final Column keys;
    private final SortOptions options;
    private final Ranking ranking;
    private final int k;
    private final boolean numbered;
    private Column candidates;
    private @Nullable Column rows;
    private long count;

    /** For keys alone: the result, whose first keys ranked so low that they went there at once. */
    private @Nullable Column result;

    private long settled;

    private TopK(Engine engine, Column keys, int k, SortOptions options, boolean needsRows) {
        this.engine = engine;
        this.keys = keys;
        this.options = options;
        ranking = Ranking.of(keys, options);
        this.k = (int) Math.min(Arguments.notNegative(k, "k"), keys.length());
        scratch = engine.newScratch();
        numbered = needsRows;
        candidates = keys.slice(0, 0);
    }

    public static Column keys(Engine engine, Column keys, int k, SortOptions options) {
        TopK top = new TopK(engine, keys, k, options, false);
        // Ties are NaNs, which are put right afterwards, or else look alike, unless some bits are not compared.
        SortOptions anyTies = options.isDescending() ? SortOptions.defaults().descending() : SortOptions.defaults();
        Column result;
        if (top.k > 0 && !options.hasBitRange() && CountingSort.suits(keys, anyTies, top.scratch.left())) {
            result = Column.allocateArray(keys.type(), top.k);
            CountingSort.first(engine, keys, anyTies, top.scratch.left(), result);
        } else {
            top.find(options.hasBitRange() ? options.stable() : anyTies);
            result = top.finish(anyTies);
        }
        top.restoreNans(result);
        return Ranking.like(keys, result);
    }

    public static int[] rows(Engine engine, Column keys, int k, SortOptions options) {
        Scratch.rowCount(Arguments.notNull(keys, "keys").length());
        TopK top = new TopK(engine, keys, k, options, true);
        top.find(options.stable());
        return top.rows == null ? new int[0] : top.rows.slice(0, top.k).toIntArray();
    }

    private Column finish(SortOptions anyTies) {
        if (result == null && k > 0 && candidates.length() == k) {
            return candidates;
        }
        Column top = result != null ? result : Ranking.like(keys, Column.allocateArray(keys.type(), k));
        candidates.slice(0, k - settled).copyTo(top.slice(settled, k));
        if (settled > 0) {
            ColumnSort.sort(engine, top.slice(0, settled), null, anyTies, scratch.left());
        }
        return top;
    }

    /** Leaves enough candidates for the keys that are not settled, sorted. */
    private void find(SortOptions order) {
        if (k > 0) {
            if (!collectAll() && !collectBySample(order.isStable())) {
                settled = 0;
                collectByTightening(order);
            }
            sortCandidates(order);
        }
    }

    private boolean collectAll() {
        if (k < MOST * (double) keys.length() || keys.length() > Heap.MAX_ARRAY_LENGTH || !hasRoomFor(keys.length())) {
            return false;
        }
        allocate(keys.length());
        keys.copyTo(candidates);
        count = keys.length();
        if (rows != null) {
            Arrays.setAll((int[]) rows.array(), row -> row);
        }
        return true;
    }

    /** Takes a third of the scratch at most, since narrow keys are sorted in a wider copy. */
    private boolean hasRoomFor(long room) {
        return room * (keys.type().bytes() + (numbered ? Integer.BYTES : 0)) <= scratch.left() / 3;
    }

    private boolean collectBySample(boolean inOrder) {
        long length = keys.length();
        int size = (int) Math.max(MIN_SAMPLE, Math.min(MAX_SAMPLE, length / KEYS_PER_SAMPLE));
        double expected = (double) k / (double) length * size;
        double high = expected + margin(expected, size);
        double low = inOrder || k < length / SETTLING_SHARE ? 0 : Math.max(0, expected - margin(expected, size));
        double share = (high + margin(high, size) - Math.max(0, low - margin(low, size))) / size;
        long room = (long) (Math.min(1, share) * (double) length);
        if (length < 8L * MIN_SAMPLE || !hasRoomFor(room)) {
            return false;
        }
        long[] sample = sample(size);
        long lowest = low < 1 ? 0 : sample[(int) low];
        long bound = high < size ? sample[(int) high] : -1;
        allocate(room);
        result = lowest == 0 ? null : Ranking.like(keys, Column.allocateArray(keys.type(), k));
        // Threads deliver in any order, which only row numbers can put right.
        Workers threads = engine.workers().worthWaking(inOrder && !numbered ? 0 : length, KEYS_PER_THREAD, keys);
        collect(lowest, bound, (high - low) / size, threads);
        if (count > room || settled > k || k - settled > room) {
            return false;
        }
        if (rows != null && threads.count() > 1) {
            ColumnSort.sort(
                    engine, rows.slice(0, count), candidates.slice(0, count), SortOptions.defaults(), scratch.left());
        }
        count = collectTies(bound, candidates, rows, count, k - settled);
        return settled + count >= k;
    }

    private static double margin(double expected, int size) {
        return MARGIN * (1 + Math.sqrt(expected * Math.max(0, 1 - expected / size)));
    }

    /** Returns the sorted ranks of one key from each of {@code size} equal parts. */
    private long[] sample(int size) {
        long[] sample = new long[size];
        SplittableRandom random = new SplittableRandom(keys.length());
        for (int i = 0; i < size; i++) {
            sample[i] = keys.getBits(random.nextLong(keys.length() * i / size, keys.length() * (i + 1) / size));
        }
        ranking.rank(sample, sample, size);
        ColumnSort.sort(engine, Column.of(sample).asUnsigned(), null, SortOptions.defaults(), scratch.left());
        return sample;
    }

    private void allocate(long room) {
        scratch.refund(scratch.used());
        candidates = Ranking.like(keys, scratch.column(keys.type(), room));
        rows = numbered ? scratch.column(ElementType.INT, room) : null;
        count = 0;
    }

    /** Settles the keys below {@code lowest}, and makes candidates of the others below the bound. It counts even those without room. */
    private void collect(long lowest, long bound, double share, Workers threads) {
        AtomicLong inResult = new AtomicLong();
        AtomicLong inCandidates = new AtomicLong();
        threads.forRanges(0, keys.length(), STEP, () -> {
            Sieve sieve = new Sieve(keys, ranking);
            return (from, to) -> {
                for (long at = from; at < to; at += Batch.LENGTH) {
                    sieve.load(at, to);
                    if (result != null) {
                        append(sieve, sieve.sift(0, lowest - 1, 1), result, null, inResult);
                    }
                    if (bound != lowest) {
                        append(sieve, sieve.sift(lowest, bound - 1, share), candidates, rows, inCandidates);
                    }
                }
            };
        });
        settled = inResult.get();
        count = inCandidates.get();
    }

    private static void append(Sieve sieve, int found, Column target, @Nullable Column targetRows, AtomicLong end) {
        long place = found == 0 ? 0 : end.getAndAdd(found);
        if (place + found <= target.length()) {
            sieve.deliver(found, target, targetRows, place);
        }
    }

    /** Fills {@code [from, to)} with the first keys of one rank, as far as there are any, and returns their end. */
    private long collectTies(long rank, Column target, @Nullable Column targetRows, long from, long to) {
        Sieve sieve = new Sieve(keys, ranking);
        long end = from;
        for (long at = 0; at < keys.length() && end < to; at += Batch.LENGTH) {
            SortException.throwIfInterrupted(Thread.currentThread());
            int found = (int) Math.min(to - end, sieve.load(at, keys.length()).sift(rank, rank, 0));
            sieve.deliver(found, target, targetRows, end);
            end += found;
        }
        return end;
    }

    private void collectByTightening(SortOptions order) {
        allocate(Math.min(keys.length(), 2L * k + 4 * Batch.LENGTH));
        Sieve sieve = new Sieve(keys, ranking);
        long highest = -1;
        for (long at = 0; at < keys.length(); at += Batch.LENGTH) {
            SortException.throwIfInterrupted(Thread.currentThread());
            int found = sieve.load(at, keys.length()).sift(0, highest, (double) k / (double) (at + 1));
            if (count + found > candidates.length()) {
                sortCandidates(order);
                count = k;
                long kth = ranking.rank(candidates.getBits(k - 1L));
                if (kth == 0) {
                    return;
                }
                // A later key that only ties with the k-th comes after it.
                highest = kth - 1;
            }
            sieve.deliver(found, candidates, rows, count);
            count += found;
        }
    }

    private void sortCandidates(SortOptions order) {
        ColumnSort.sort(
                engine, candidates.slice(0, count), rows == null ? null : rows.slice(0, count), order, scratch.left());
    }

    /** Replaces the NaNs of the result, which lie at one end, with the first ones of the input. */
    private void restoreNans(Column result) {
        if (!ranking.isFloatingPoint()) {
            return;
        }
        int nans = 0;
        while (nans < k
                && ranking.rank(result.getBits(options.isDescending() ? nans : k - 1L - nans)) == ranking.nanRank()) {
            nans++;
        }
        if (nans > 0) {
            long from = options.isDescending() ? 0 : k - nans;
            collectTies(ranking.nanRank(), result, null, from, from + nans);
        }
    }
}
