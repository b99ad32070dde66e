package io.hrs.internal.rows;

import io.hrs.Column;
import io.hrs.SortOptions;
import io.hrs.internal.operations.Engine;
import io.hrs.internal.operations.SegmentSort;
import io.hrs.internal.rows.Encoding.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One thread's work on groups of rows that tie. It collects short groups until they fill a batch, sorts them as the segments
 * of one request, and goes on with their ties until none is left, while their keys are still in the cache.
 */
final class TieBreaker {
    /** A word of its batch, half an offset, and half an entry in each of two lists of groups. */
    static final int BYTES_PER_ROW = 64;

    /** So few strings are quickest to compare. */
    private static final int FEW_STRINGS = 4;

    /** A group whose strings have stayed together for this many words is compared too, which bounds the time. */
    private static final int MAX_STALLS = 12;

    /**
     * The rows of {@code [from, to)} tie before the place.
     *
     * @param stalls how many words of text have left most of its rows together
     */
    record Group(int from, int to, Place place, int stalls) {
        int length() {
            return to - from;
        }

        boolean isStalled() {
            return stalls > MAX_STALLS;
        }

        /** Returns a part of this group, once it is sorted by the word that ends at its place. */
        Group part(int start, int end) {
            boolean stalled = place.offset() > 0 && end - start > length() - length() / 4;
            return new Group(start, end, place, stalls + (stalled ? 1 : 0));
        }
    }

    private final Engine engine;
    private final Encoding encoding;
    private final long[] words;
    private final long memoryLimit;
    private final long[] batch;
    private final int[] offsets;
    private final List<Group> waiting = new ArrayList<>();
    private final List<Group> inBatch = new ArrayList<>();
    private int waitingRows;

    @SuppressWarnings("unused") // It keeps the compiler from dropping the reads that warm the cache.
    private int touched;

    TieBreaker(Engine engine, Encoding encoding, long[] words, int batchLength, long memoryLimit) {
        this.engine = engine;
        this.encoding = encoding;
        this.words = words;
        this.memoryLimit = memoryLimit;
        batch = new long[batchLength];
        offsets = new int[batchLength / 2 + 1];
    }

    /** Puts a group in its final order, by the time that {@link #flush} returns. */
    void add(Group group) {
        if (group.length() > batch.length) {
            sortAlone(group);
            return;
        }
        if (waitingRows + group.length() > batch.length) {
            flush();
        }
        waiting.add(group);
        waitingRows += group.length();
    }

    private void sortAlone(Group group) {
        Group filled = fill(group);
        if (filled != null) {
            RowSort.sortWords(engine, words, group.from, group.to, memoryLimit);
            forEachTie(encoding, words, filled, group.from, group.to, this::add);
        }
    }

    /** Finds the groups in part of a sorted one. The part must begin and end between groups. */
    static void forEachTie(Encoding encoding, long[] words, Group sorted, int from, int to, Consumer<Group> action) {
        if (encoding.isEnd(sorted.place)) {
            return;
        }
        for (int start = encoding.nextTie(words, from, to); start < to; ) {
            int end = encoding.endOfGroup(words, start, to);
            action.accept(sorted.part(start, end));
            start = encoding.nextTie(words, end, to);
        }
    }

    void flush() {
        touch();
        while (!waiting.isEmpty()) {
            inBatch.clear();
            for (Group group : waiting) {
                Group filled = fill(group);
                if (filled != null) {
                    int start = offsets[inBatch.size()];
                    System.arraycopy(words, group.from, batch, start, group.length());
                    inBatch.add(filled);
                    offsets[inBatch.size()] = start + group.length();
                }
            }
            waiting.clear();
            SegmentSort.sortAll(
                    engine,
                    Column.of(batch),
                    null,
                    Column.of(offsets).slice(0, inBatch.size() + 1L),
                    SortOptions.defaults(),
                    memoryLimit);
            Consumer<Group> wait = waiting::add;
            for (int i = 0; i < inBatch.size(); i++) {
                Group group = inBatch.get(i);
                System.arraycopy(batch, offsets[i], words, group.from, group.length());
                forEachTie(encoding, words, group, group.from, group.to, wait);
            }
        }
        waitingRows = 0;
    }

    /** The cache misses of one tight loop overlap, unlike those of short groups taken one by one. */
    private void touch() {
        TextField text = waiting.isEmpty() ? null : encoding.textAt(waiting.get(0).place);
        if (text != null) {
            int count = 0;
            for (Group group : waiting) {
                System.arraycopy(words, group.from, batch, count, group.length());
                count += group.length();
            }
            int place = waiting.get(0).place.offset();
            int sum = 0;
            for (int i = 0; i < count; i++) {
                sum += text.touch((int) batch[i] & encoding.rowMask, place);
            }
            touched = sum;
        }
    }

    /** Gives the rows the next word in which they can differ, and returns the group at the place after it; null if it is finished. */
    private @Nullable Group fill(Group group) {
        int from = group.from;
        int to = group.to;
        Place place = group.place;
        for (TextField text = encoding.textAt(place); text != null; text = encoding.textAt(place)) {
            if (group.length() <= FEW_STRINGS || group.isStalled()) {
                ComparisonSort.sort(encoding, words, from, to, place.field());
                return null;
            }
            int start = text.firstDifference(
                    (int) words[from] & encoding.rowMask, words, from + 1, to, encoding.rowMask, place.offset());
            for (int unitBits = Byte.SIZE; start != TextField.NOWHERE; unitBits *= 2) {
                int units = encoding.units(unitBits);
                if (text.fill(words, from, to, encoding.rowBits, start, units, unitBits)) {
                    return new Group(from, to, Encoding.skipTo(place, start + units), group.stalls);
                }
            }
            place = Encoding.skipTo(place, start);
        }
        if (encoding.isEnd(place)) {
            return null;
        }
        encoding.fillNumbers(words, from, to, place, null);
        return new Group(from, to, encoding.afterNumbers(place), 0);
    }
}
