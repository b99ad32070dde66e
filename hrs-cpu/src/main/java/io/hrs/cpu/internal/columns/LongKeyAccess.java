package io.hrs.cpu.internal.columns;

import io.hrs.cpu.internal.loops.LongLoops;
import io.hrs.cpu.internal.loops.Word;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.spi.KeyOrder;

/** Access to keys of one width. */
public final class LongKeyAccess implements KeyAccess {
    /** Ties mostly end within this many keys, so a search for their end starts with a batch this short. */
    private static final int FIRST_SEARCH_LENGTH = 4;

    /** Keys that are their own codes are scanned where they lie, in steps short enough to notice an interrupt. */
    private static final int UNBUFFERED_SCAN_LENGTH = 1 << 14;

    private final boolean direct;
    private final LongColumnAccess column;
    private final LongKeyMapping mapping = new LongKeyMapping();
    private final @Word long[] codeBatch;

    public LongKeyAccess(Plan plan) {
        direct = plan.kind().direct();
        column = new LongColumnAccess(plan);
        codeBatch = new @Word long[plan.batchLength()];
    }

    @Override
    public LongColumnAccess column() {
        return column;
    }

    public LongKeyMapping mapping() {
        return mapping;
    }

    /** Returns the array that holds the codes of the loaded batch, from {@link #codesOffset()} on. */
    public @Word long[] codes() {
        return mapping.isIdentity() ? column.loaded() : codeBatch;
    }

    public int codesOffset() {
        return mapping.isIdentity() ? column.loadedOffset() : 0;
    }

    @Override
    public void setOrder(KeyOrder order, boolean stable) {
        mapping.setOrder(order, stable);
    }

    @Override
    public long codeAt(long index) {
        return mapping.encode((@Word long) column.get(index));
    }

    @Override
    public boolean encodeLoaded(int count) {
        if (!mapping.isIdentity()) {
            mapping.encode(column.loaded(), column.loadedOffset(), codeBatch, 0, count);
        }
        return !mapping.isIdentity();
    }

    @Override
    public int scanLength() {
        return direct && mapping.isIdentity() ? UNBUFFERED_SCAN_LENGTH : codeBatch.length;
    }

    @Override
    public boolean isMonotone(long from, int count, boolean reversed) {
        column.load(from, count);
        encodeLoaded(count);
        return isLoadedMonotone(count, reversed);
    }

    @Override
    public boolean isLoadedMonotone(int count, boolean reversed) {
        int from = codesOffset() + 1;
        int to = codesOffset() + count;
        return (reversed ? LongLoops.nextRise(codes(), from, to) : LongLoops.nextFall(codes(), from, to)) == to;
    }

    @Override
    public long findNeighbours(long from, long to, boolean tied) {
        int batch = FIRST_SEARCH_LENGTH;
        for (long at = from; at < to - 1; batch = Math.min(2 * batch, codeBatch.length)) {
            int count = (int) Math.min(batch, to - at);
            column.load(at, count);
            encodeLoaded(count);
            @Word long[] codes = codes();
            int offset = codesOffset();
            for (int i = 0; i < count - 1; i++) {
                if ((codes[offset + i] == codes[offset + i + 1]) == tied) {
                    return at + i;
                }
            }
            at += count - 1;
        }
        return to - 1;
    }

    @Override
    public void decodeBuffered(int offset, int count) {
        mapping.decode(column.buffer, offset, count);
    }

    @Override
    public long codeOfLoaded(int index) {
        return codes()[codesOffset() + index];
    }

    @Override
    public void bufferCodes(int from, int count, int place) {
        System.arraycopy(codes(), codesOffset() + from, column.buffer, place, count);
    }

    @Override
    public long[] encodeCopied(long[] room, int count) {
        Object copied = column.buffer;
        if (mapping.isIdentity() && copied instanceof long[] wideCodes) {
            return wideCodes;
        }
        for (int done = 0; done < count; done += codeBatch.length) {
            int part = Math.min(count - done, codeBatch.length);
            mapping.encode(column.buffer, done, codeBatch, 0, part);
            for (int i = 0; i < part; i++) {
                room[done + i] = codeBatch[i];
            }
        }
        return room;
    }

    @Override
    public long codeOfCopied(int row) {
        return mapping.encode(column.buffer[row]);
    }
}
