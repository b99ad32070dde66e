package io.hrs.external;

import io.hrs.RecordLayout;
import io.hrs.SortOptions;
import io.hrs.external.internal.rows.Block;
import io.hrs.external.internal.rows.ByteStrings;
import io.hrs.internal.Arguments;
import io.hrs.spi.KeyOrder;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Rows for a {@link RowSort}, or from one. A row has a key and a payload. Its key is built column by column, as bytes that
 * compare as the columns should, so every row must add the same kinds of column in the same order. One thread uses a batch
 * at a time, and several threads may each build their own.
 *
 * <pre>{@code
 * batch.addKey(region, 0, region.length, false).addKey(price, true).addPayload(line, 0, line.length).endRow();
 * }</pre>
 */
public final class RowBatch {
    private static final int ESCAPE = 1;

    private Block block;

    /** Null until a typed key of a record is added. */
    private @Nullable RecordKey recordKey;

    private record RecordKey(RecordLayout layout, SortOptions options, KeyOrder order) {}

    /** Creates an empty batch. A few hundred KiB of rows make a good one. */
    public RowBatch() {
        this(0, 0, 0);
    }

    /** Creates an empty batch with room for that many rows, and bytes of keys and payloads. It grows beyond them as needed. */
    public RowBatch(int rows, int keyBytes, int payloadBytes) {
        this(new Block(
                new ByteStrings(
                        (int) Arguments.notNegative(rows, "rows"), (int) Arguments.notNegative(keyBytes, "keyBytes")),
                new ByteStrings(rows, (int) Arguments.notNegative(payloadBytes, "payloadBytes"))));
    }

    RowBatch(Block block) {
        this.block = block;
    }

    /** Adds a signed integer to the key. */
    public RowBatch addKey(long value, boolean descending) {
        block.keys().appendWord(value ^ (descending ? Long.MAX_VALUE : Long.MIN_VALUE));
        return this;
    }

    /** Adds a number to the key, in the order of {@link Double#compare}. */
    public RowBatch addKey(double value, boolean descending) {
        long bits = Double.doubleToLongBits(value);
        return addKey(bits < 0 ? bits ^ Long.MAX_VALUE : bits, descending);
    }

    /** Adds {@code bytes[from, to)} to the key, compared as unsigned bytes, and a prefix before what it begins. */
    public RowBatch addKey(byte[] bytes, int from, int to, boolean descending) {
        Objects.checkFromToIndex(from, to, bytes.length);
        // A zero ends the string, so the bytes 0 and 1 become 1 1 and 1 2.
        int escapes = 0;
        for (int i = from; i < to; i++) {
            escapes += (bytes[i] & ~ESCAPE) == 0 ? 1 : 0;
        }
        int at = block.keys().extend(to - from + escapes + 1);
        byte[] target = block.keys().bytes();
        int flip = descending ? -1 : 0;
        for (int i = from; i < to; i++) {
            int value = bytes[i];
            if ((value & ~ESCAPE) == 0) {
                target[at++] = (byte) (ESCAPE ^ flip);
                value++;
            }
            target[at++] = (byte) (value ^ flip);
        }
        target[at] = (byte) flip;
        return this;
    }

    /**
     * Adds the key of the record at {@code start}, with the direction and bit range of the options.
     *
     * @throws IllegalArgumentException if the options do not suit the key
     */
    public RowBatch addKey(byte[] records, int start, RecordLayout layout, SortOptions options) {
        Objects.checkFromIndexSize(start, layout.recordSize(), records.length);
        int from = start + layout.keyOffset();
        int size = layout.keySize();
        long rank = layout.keyType().isPresent() ? rank(records, from, layout, options) : 0;
        if (layout.keyType().isEmpty() && options.hasBitRange()) {
            throw new IllegalArgumentException("bit ranges are for integer keys, not strings of bytes");
        }
        int at = block.keys().extend(size);
        byte[] target = block.keys().bytes();
        if (layout.keyType().isPresent()) {
            for (int i = 0; i < size; i++) {
                target[at + i] = (byte) (rank >>> (Byte.SIZE * (size - 1 - i)));
            }
        } else {
            int flip = options.isDescending() ? -1 : 0;
            for (int i = 0; i < size; i++) {
                target[at + i] = (byte) (records[from + i] ^ flip);
            }
        }
        return this;
    }

    private long rank(byte[] records, int from, RecordLayout layout, SortOptions options) {
        if (recordKey == null || !recordKey.layout.equals(layout) || !recordKey.options.equals(options)) {
            recordKey = new RecordKey(
                    layout, options, KeyOrder.of(layout.keyType().orElseThrow(), layout.isUnsigned(), options));
        }
        boolean bigEndian = layout.byteOrder().equals(ByteOrder.BIG_ENDIAN);
        long bits = 0;
        for (int i = 0; i < layout.keySize(); i++) {
            bits = bits << Byte.SIZE | (records[from + (bigEndian ? i : layout.keySize() - 1 - i)] & 0xFF);
        }
        return recordKey.order.rank(bits);
    }

    /** Begins a column that can be null. Add its value next, unless it is null. */
    public RowBatch addNullFlag(boolean isNull, boolean nullsFirst) {
        int at = block.keys().extend(1);
        block.keys().bytes()[at] = (byte) (isNull == nullsFirst ? 0 : 1);
        return this;
    }

    /** Adds the whole key of a row of another batch, which must not have come from a sort. */
    public RowBatch addKey(RowBatch source, int row) {
        ByteStrings keys = source.block.keys();
        block.keys().append(keys.bytes(), keys.start(Objects.checkIndex(row, keys.count())), keys.start(row + 1));
        return this;
    }

    /** Adds {@code bytes[from, to)} to the payload, which is only moved. */
    public RowBatch addPayload(byte[] bytes, int from, int to) {
        block.payloads().append(bytes, Objects.checkFromToIndex(from, to, bytes.length), to);
        return this;
    }

    /** Ends a row, and begins the next. */
    public void endRow() {
        block.keys().end();
        block.payloads().end();
    }

    /** Returns the number of rows that have been ended. */
    public int size() {
        return block.size();
    }

    /** Returns the array in which the rows' payloads lie end to end, from index 0 on. It is not a copy. */
    public byte[] payloads() {
        return block.payloads().bytes();
    }

    /** Returns where a row's payload begins. For {@link #size()} it is where the last one ends. */
    public int payloadStart(int row) {
        return block.payloads().start(Objects.checkIndex(row, size() + 1));
    }

    /** Compares the keys of two rows as a sort would. Neither batch may have come from one. */
    public int compareKeys(int row, RowBatch other, int otherRow) {
        return block.keys()
                .compare(
                        Objects.checkIndex(row, block.keys().count()),
                        other.block.keys(),
                        Objects.checkIndex(otherRow, other.block.keys().count()));
    }

    /** Returns the rows, and is empty again. */
    Block take() {
        if (!block.keys().isOpenEmpty() || !block.payloads().isOpenEmpty()) {
            throw new IllegalArgumentException("the batch's last row lacks its endRow()");
        }
        if (block.keys().count() != size()) {
            throw new IllegalArgumentException("sorted rows have no keys, so they cannot be added again");
        }
        Block taken = block;
        block = new Block(new ByteStrings(0, 0), new ByteStrings(0, 0));
        return taken;
    }
}
