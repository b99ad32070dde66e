package io.hrs.cpu.internal.columns;

import io.hrs.Column;
import io.hrs.cpu.internal.loops.LongLoops;
import io.hrs.cpu.internal.loops.Word;
import io.hrs.cpu.internal.plan.Plan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Access to a column of one width. An array of words is used where it lies; any other column goes through buffers in bulk. */
public final class LongColumnAccess implements ColumnAccess {
    /** One block per bucket during a counting pass; a whole bucket during a local sort. */
    public final @Word long[] buffer;

    private final @Word long[] batch;
    private final @Word long[] aside;

    private Column column = Column.of(new @Word long[0]);
    private @Word long @Nullable [] array;

    private int arrayOffset;
    private @Word long[] loaded;
    private int loadedOffset;
    private long elementsMoved;

    public LongColumnAccess(Plan plan) {
        buffer = new @Word long[plan.bufferLength()];
        batch = new @Word long[plan.batchLength()];
        aside = new @Word long[plan.blockLength()];
        loaded = batch;
        // Loads the class, which could else fail after the keys are reversed and before their values are.
        LongLoops.swapReversed(batch, 0, 0, 0);
    }

    @Override
    public void bind(Column column) {
        this.column = column;
        array = column.hasArray() && column.array() instanceof @Word long[] words ? words : null;
        arrayOffset = column.hasArray() ? column.arrayOffset() : 0;
        loaded = batch;
        elementsMoved = 0;
    }

    @Override
    public long bytesMoved() {
        return elementsMoved * Long.BYTES;
    }

    @Override
    public Object buffer() {
        return buffer;
    }

    @Override
    public long get(long index) {
        elementsMoved++;
        return column.getBits(index);
    }

    private void read(long from, @Word long[] target, int offset, int count) {
        elementsMoved += count;
        if (array != null) {
            System.arraycopy(array, arrayOffset + (int) from, target, offset, count);
        } else {
            column.readBits(from, target, offset, count);
        }
    }

    private void write(long to, @Word long[] source, int offset, int count) {
        elementsMoved += count;
        if (array != null) {
            System.arraycopy(source, offset, array, arrayOffset + (int) to, count);
        } else {
            column.writeBits(to, source, offset, count);
        }
    }

    @Override
    public void load(long from, int count) {
        loadInto(batch, from, count);
    }

    /** Like {@link #load}, for as many elements as a local sort takes. */
    public void loadBucket(long from, int count) {
        loadInto(buffer, from, count);
    }

    private void loadInto(@Word long[] copy, long from, int count) {
        if (array != null) {
            elementsMoved += count;
            loaded = array;
            loadedOffset = arrayOffset + (int) from;
        } else {
            read(from, copy, 0, count);
            loaded = copy;
            loadedOffset = 0;
        }
    }

    /** Makes changes to the loaded elements reach the column. */
    public void storeLoaded(long to, int count) {
        if (array != null) {
            elementsMoved += count;
        } else {
            write(to, loaded, 0, count);
        }
    }

    /** Returns the array that holds the loaded elements, from {@link #loadedOffset()} on. */
    public @Word long[] loaded() {
        return loaded;
    }

    public int loadedOffset() {
        return loadedOffset;
    }

    @Override
    public void placeLoaded(int from, int to, int[] places) {
        @Word long[] source = loaded;
        int offset = loadedOffset;
        for (int i = from; i < to; i++) {
            buffer[places[i]] = source[offset + i];
        }
    }

    @Override
    public void bufferLoaded(int from, int count, int place) {
        System.arraycopy(loaded, loadedOffset + from, buffer, place, count);
    }

    @Override
    public void copyOut(ColumnAccess owner, int offset, long to, int count) {
        write(to, ((LongColumnAccess) owner).buffer, offset, count);
    }

    @Override
    public void move(long from, long to, long count) {
        if (column.hasArray()) {
            elementsMoved += 2 * count;
            System.arraycopy(
                    column.array(), arrayOffset + (int) from, column.array(), arrayOffset + (int) to, (int) count);
            return;
        }
        for (long done = 0; done < count; ) {
            int part = (int) Math.min(count - done, batch.length);
            long offset = to < from ? done : count - done - part;
            read(from + offset, batch, 0, part);
            write(to + offset, batch, 0, part);
            done += part;
        }
    }

    /** Copies the first {@code count} loaded elements to the column, at or before where they came from. */
    public void moveLoaded(long to, int count) {
        write(to, loaded, loadedOffset, count);
    }

    public void fill(long from, long to, @Word long word) {
        Arrays.fill(batch, 0, (int) Math.min(batch.length, to - from), word);
        for (long at = from; at < to; at += batch.length) {
            write(at, batch, 0, (int) Math.min(batch.length, to - at));
        }
    }

    @Override
    public void setAside(long from, int count) {
        read(from, aside, 0, count);
    }

    @Override
    public void putBack(long to, int count) {
        write(to, aside, 0, count);
    }

    @Override
    public void swapReversed(long from, long to, long count) {
        if (array != null) {
            elementsMoved += 4 * count;
            LongLoops.swapReversed(array, arrayOffset + (int) from, arrayOffset + (int) to, (int) count);
            return;
        }
        for (long done = 0; done < count; ) {
            int part = (int) Math.min(count - done, batch.length / 2);
            read(from + done, batch, 0, part);
            read(to - done - part, batch, part, part);
            LongLoops.swapReversed(batch, 0, 2 * part, part);
            write(from + done, batch, 0, part);
            write(to - done - part, batch, part, part);
            done += part;
        }
    }

    @Override
    public void copyIn(long from, int count) {
        read(from, buffer, 0, count);
    }

    @Override
    public void gather(long to, int count, long[] rows, int rowMask) {
        if (array != null) {
            elementsMoved += count;
            gather(rows, 0, count, rowMask, array, arrayOffset + (int) to);
            return;
        }
        for (int done = 0; done < count; done += batch.length) {
            int part = Math.min(count - done, batch.length);
            gather(rows, done, part, rowMask, batch, 0);
            write(to + done, batch, 0, part);
        }
    }

    private void gather(long[] rows, int first, int count, int rowMask, @Word long[] target, int offset) {
        @Word long[] source = buffer;
        for (int i = 0; i < count; i++) {
            target[offset + i] = source[(int) rows[first + i] & rowMask];
        }
    }
}
