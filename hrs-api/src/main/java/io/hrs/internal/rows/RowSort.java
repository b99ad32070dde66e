package io.hrs.internal.rows;

import io.hrs.Column;
import io.hrs.SortOptions;
import io.hrs.internal.memory.Batch;
import io.hrs.internal.memory.Heap;
import io.hrs.internal.operations.Engine;
import io.hrs.internal.operations.Scratch;
import io.hrs.internal.rows.Encoding.Place;
import io.hrs.internal.rows.TieBreaker.Group;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.SortRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Stably orders rows by keys of any length. The backend sorts all rows by their leading word, and then only those that tie by
 * the next word in which they differ. All threads share a large group, and each has a {@link TieBreaker} for the others.
 */
public final class RowSort {
    /** The cpu backend sorts fewer words than this on one thread, so several threads can each sort such a group. */
    private static final int LARGE_GROUP = 1 << 18;

    /** The strings of this many rows stay in the L2 cache. */
    private static final int BATCH_LENGTH = 1 << 13;

    /** For a GPU, whose every request costs transfers and launches. */
    private static final int REMOTE_BATCH_LENGTH = 1 << 18;

    private static final int MIN_BATCH_LENGTH = 16;
    private static final int STRIPES_PER_THREAD = 32;
    private static final int ROWS_PER_THREAD = 1 << 15;
    private static final int ROWS_PER_STEP = 1 << 14;

    /** Work on the next rows, with a batch to read them into. */
    interface BatchTask {
        void run(int from, int count, Batch batch);
    }

    private final Engine engine;

    /** Those that may read the keys. */
    private final Workers workers;

    private final Encoding encoding;
    private final long[] words;
    private final long memoryLimit;

    private RowSort(Engine engine, List<Key> keys, long[] words, long memoryLimit) {
        this.engine = engine;
        workers = keys.stream().anyMatch(Key::isConfined) ? engine.workers().atMost(1) : engine.workers();
        this.words = words;
        this.memoryLimit = memoryLimit;
        encoding = new Encoding(keys, words.length, workers);
    }

    /** Takes at least one key, all of one length. The result is not charged. */
    public static int[] order(Engine engine, Scratch scratch, List<Key> keys) {
        int count = Scratch.rowCount(keys.get(0).length());
        if (count == 0) {
            return new int[0];
        }
        long[] words = scratch.array(count, Long.BYTES, long[]::new);

        RowSort sort = new RowSort(engine, keys, words, scratch.left());
        sort.forRanges(0, count, (from, to) -> {
            for (int row = (int) from; row < to; row++) {
                words[row] = row;
            }
        });
        sort.sortTogether(new Group(0, count, Encoding.START, 0), true);
        int[] rows = Heap.allocate(count, Integer.BYTES, int[]::new);
        int rowMask = sort.encoding.rowMask;
        sort.forRanges(0, count, (from, to) -> {
            for (int i = (int) from; i < to; i++) {
                rows[i] = (int) words[i] & rowMask;
            }
        });
        scratch.refund((long) count * Long.BYTES);
        return rows;
    }

    private void forRanges(int from, int to, Workers.RangeTask task) {
        workers.worthWaking(to - from, ROWS_PER_THREAD).forRanges(from, to, ROWS_PER_STEP, () -> task);
    }

    static void forBatches(Workers workers, int from, int to, BatchTask task) {
        workers.worthWaking(to - from, ROWS_PER_THREAD).forRanges(from, to, ROWS_PER_STEP, () -> {
            Batch batch = new Batch(to - from);
            return (start, end) -> {
                for (long at = start; at < end; at += Batch.LENGTH) {
                    task.run((int) at, (int) Math.min(Batch.LENGTH, end - at), batch);
                }
            };
        });
    }

    static void sortWords(Engine engine, long[] words, int from, int to, long memoryLimit) {
        engine.run(SortRequest.of(Column.of(words).slice(from, to), null, SortOptions.defaults(), memoryLimit));
    }

    private void sortTogether(Group group, boolean rowsAreIndexes) {
        Place next = fill(group, rowsAreIndexes);
        if (next == null) {
            return;
        }
        sortWords(engine, words, group.from(), group.to(), memoryLimit);
        if (!encoding.isEnd(next)) {
            for (Group large : breakSmallTies(new Group(group.from(), group.to(), next, group.stalls()))) {
                sortTogether(large, false);
            }
        }
    }

    /** What {@link TieBreaker} does for a group, on all threads. Returns the place after the word; null if there is none. */
    private @Nullable Place fill(Group group, boolean rowsAreIndexes) {
        Place place = group.place();
        for (TextField text = encoding.textAt(place); text != null; text = encoding.textAt(place)) {
            int start = firstDifference(text, group, place.offset());
            for (int unitBits = Byte.SIZE; start != TextField.NOWHERE; unitBits *= 2) {
                if (fillText(text, group, start, unitBits)) {
                    return Encoding.skipTo(place, start + encoding.units(unitBits));
                }
            }
            place = Encoding.skipTo(place, start);
        }
        if (encoding.isEnd(place)) {
            return null;
        }
        Place numbers = place;
        forBatches(
                workers,
                group.from(),
                group.to(),
                (from, count, batch) ->
                        encoding.fillNumbers(words, from, from + count, numbers, rowsAreIndexes ? batch : null));
        return encoding.afterNumbers(place);
    }

    private int firstDifference(TextField text, Group group, int place) {
        int row = (int) words[group.from()] & encoding.rowMask;
        AtomicInteger first = new AtomicInteger(TextField.NOWHERE);
        forRanges(group.from(), group.to(), (from, to) -> {
            if (first.get() > place) {
                first.accumulateAndGet(
                        text.firstDifference(row, words, (int) from, (int) to, encoding.rowMask, place), Math::min);
            }
        });
        return first.get();
    }

    private boolean fillText(TextField text, Group group, int place, int unitBits) {
        AtomicBoolean fits = new AtomicBoolean(true);
        forRanges(group.from(), group.to(), (from, to) -> {
            if (fits.get()
                    && !text.fill(
                            words, (int) from, (int) to, encoding.rowBits, place, encoding.units(unitBits), unitBits)) {
                fits.set(false);
            }
        });
        return fits.get();
    }

    /** Finishes the groups within a sorted one, but for those that all threads should share, which it returns. */
    private List<Group> breakSmallTies(Group sorted) {
        Workers breakers = workers.worthWaking(sorted.length(), ROWS_PER_THREAD);
        int threads = breakers.count();
        long share = memoryLimit / threads;
        int wanted = Math.min(sorted.length(), engine.isRemote() ? REMOTE_BATCH_LENGTH : BATCH_LENGTH);
        int batchLength = (int) Math.max(MIN_BATCH_LENGTH, Math.min(wanted, share / 2 / TieBreaker.BYTES_PER_ROW));
        int[] bounds = stripes(sorted, threads == 1 || engine.isRemote() ? threads : threads * STRIPES_PER_THREAD);
        List<Group> large = Collections.synchronizedList(new ArrayList<>());
        breakers.forRanges(0, bounds.length - 1L, 1, () -> {
            TieBreaker[] own = new TieBreaker[1];
            return (stripe, next) -> {
                TieBreaker.forEachTie(encoding, words, sorted, bounds[(int) stripe], bounds[(int) next], group -> {
                    if (group.length() >= LARGE_GROUP && !group.isStalled()) {
                        large.add(group);
                        return;
                    }
                    if (own[0] == null) {
                        own[0] = new TieBreaker(engine, encoding, words, batchLength, share / 2);
                    }
                    own[0].add(group);
                });
                if (own[0] != null) {
                    own[0].flush();
                }
            };
        });
        return large;
    }

    /** Returns the bounds of about equal stripes, each moved up to the end of a group. */
    private int[] stripes(Group sorted, int count) {
        int[] bounds = new int[count + 1];
        bounds[0] = sorted.from();
        for (int stripe = 1; stripe <= count; stripe++) {
            int last = sorted.from() + (int) ((sorted.length() - 1L) * stripe / count);
            int found = Arrays.binarySearch(words, last, sorted.to(), words[last] | encoding.rowMask);
            bounds[stripe] = found >= 0 ? found + 1 : -found - 1;
        }
        return bounds;
    }
}
