package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.columns.LongColumnAccess;
import io.hrs.cpu.internal.columns.LongKeyAccess;
import io.hrs.cpu.internal.columns.LongKeyMapping;
import io.hrs.cpu.internal.loops.LongLoops;
import io.hrs.cpu.internal.loops.Word;
import io.hrs.cpu.internal.plan.FrequentKeys;
import io.hrs.cpu.internal.plan.Plan;

/**
 * Counts keys of one width. For several keys it makes the worker's buffer a hash table without probing, and a key that loses
 * its slot to another is not counted.
 */
final class LongTally implements Tally {
    /** A slot is a key and three counts, which take turns so that the copies of one key need not wait for each other. */
    private static final int SLOT_LENGTH = 4;

    private static final int SLOTS_PER_KEY = 64;
    private static final int MAX_SLOTS = 1 << 14;
    /** The range of a word divided by the golden ratio. */
    private static final @Word long MULTIPLIER = (@Word long) (0x9E3779B97F4A7C15L >>> (Double.SIZE - Long.SIZE));
    /** A branch taken less often than once in this many times costs less than the arithmetic that avoids it. */
    private static final int RARE = 16;

    private final LongColumnAccess column;
    private final LongKeyMapping mapping;
    private final int batchLength;

    LongTally(LongKeyAccess keys, int batchLength) {
        this.column = keys.column();
        this.mapping = keys.mapping();
        this.batchLength = batchLength;
    }

    @Override
    public long gatherOthers(long from, long to, FrequentKeys frequent, long[] counts) {
        if (frequent.isOneKey()) {
            long others = gatherByKey(from, to, keyOf(frequent.commonest));
            synchronized (counts) {
                counts[0] += to - from - others;
            }
            return others;
        }
        int shift = hashShift(frequent);
        fillTable(frequent, shift);
        long others = gatherByTable(from, to, shift);
        synchronized (counts) {
            for (int i = 0; i < counts.length; i++) {
                counts[i] += copiesOf(keyOf(frequent.codes[i]), shift);
            }
        }
        return others;
    }

    @Override
    public void fill(long from, long to, long code) {
        column.fill(from, to, keyOf(code));
    }

    private @Word long keyOf(long code) {
        return mapping.decode((@Word long) code);
    }

    private long gatherByKey(long from, long to, @Word long key) {
        long end = from;
        int taken = 0;
        for (long at = from; at < to; at += batchLength) {
            int count = (int) Math.min(batchLength, to - at);
            column.load(at, count);
            int offset = column.loadedOffset();
            taken = taken < batchLength / RARE
                    ? takeFew(key, column.loaded(), offset, offset + count, column.buffer)
                    : takeMany(key, column.loaded(), offset, offset + count, column.buffer);
            column.storeLoaded(at, count);
            column.copyOut(column, 0, end, taken);
            end += taken;
        }
        return end - from;
    }

    /** Replaces each word but {@code key} with it, and collects those it replaced. */
    private static int takeFew(@Word long key, @Word long[] words, int from, int to, @Word long[] target) {
        int taken = 0;
        for (int i = from; i < to; i++) {
            if (words[i] != key) {
                target[taken++] = words[i];
                words[i] = key;
            }
        }
        return taken;
    }

    /** The same without a branch. */
    private static int takeMany(@Word long key, @Word long[] words, int from, int to, @Word long[] target) {
        int taken = 0;
        for (int i = from; i < to; i++) {
            @Word long word = words[i];
            target[taken] = word;
            words[i] = key;
            taken += LongLoops.oneUnlessZero(word ^ key);
        }
        return taken;
    }

    private long gatherByTable(long from, long to, int shift) {
        long end = from;
        int kept = 0;
        for (long at = from; at < to; at += batchLength) {
            int count = (int) Math.min(batchLength, to - at);
            column.load(at, count);
            int offset = column.loadedOffset();
            kept = kept < batchLength / RARE
                    ? keepFew(column.buffer, shift, column.loaded(), offset, offset + count) - offset
                    : keepMany(column.buffer, shift, column.loaded(), offset, offset + count, offset) - offset;
            column.moveLoaded(end, kept);
            end += kept;
        }
        return end - from;
    }

    private int hashShift(FrequentKeys frequent) {
        int slots = Math.min(MAX_SLOTS, column.buffer.length / SLOT_LENGTH);
        return Long.SIZE - Plan.bitsFor(Math.min(slots, SLOTS_PER_KEY * frequent.codes.length));
    }

    private static int slotOf(@Word long word, int shift) {
        return SLOT_LENGTH * (int) ((word * MULTIPLIER) >>> shift);
    }

    /** Spare slots get the commonest key, which matches nothing outside its own slot. */
    private void fillTable(FrequentKeys frequent, int shift) {
        @Word long commonest = keyOf(frequent.commonest);
        int length = SLOT_LENGTH << (Long.SIZE - shift);
        for (int i = 0; i < length; i++) {
            column.buffer[i] = i % SLOT_LENGTH == 0 ? commonest : 0;
        }
        for (long code : frequent.codes) {
            column.buffer[slotOf(keyOf(code), shift)] = keyOf(code);
        }
        column.buffer[slotOf(commonest, shift)] = commonest;
    }

    private long copiesOf(@Word long key, int shift) {
        @Word long[] table = column.buffer;
        int slot = slotOf(key, shift);
        return table[slot] == key ? table[slot + 1] + table[slot + 2] + table[slot + 3] : 0;
    }

    /** Counts the words that the table has, brings the others to the range's start, and returns their end. */
    private static int keepFew(@Word long[] table, int shift, @Word long[] words, int from, int to) {
        int end = from;
        int i = from;
        for (; i < to - 2; i += 3) {
            @Word long a = words[i];
            @Word long b = words[i + 1];
            @Word long c = words[i + 2];
            if (!count(table, shift, a, 1)) {
                words[end++] = a;
            }
            if (!count(table, shift, b, 2)) {
                words[end++] = b;
            }
            if (!count(table, shift, c, 3)) {
                words[end++] = c;
            }
        }
        return keepMany(table, shift, words, i, to, end);
    }

    private static boolean count(@Word long[] table, int shift, @Word long word, int turn) {
        int slot = slotOf(word, shift);
        if (table[slot] != word) {
            return false;
        }
        table[slot + turn]++;
        return true;
    }

    /** The same without a branch, bringing the others to {@code start}. */
    private static int keepMany(@Word long[] table, int shift, @Word long[] words, int from, int to, int start) {
        int end = start;
        for (int i = from; i < to; i++) {
            @Word long word = words[i];
            int slot = slotOf(word, shift);
            int missed = LongLoops.oneUnlessZero(table[slot] ^ word);
            table[slot + 1] += 1 - missed;
            words[end] = word;
            end += missed;
        }
        return end;
    }
}
