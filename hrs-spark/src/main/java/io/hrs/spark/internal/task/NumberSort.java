package io.hrs.spark.internal.task;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.external.ExternalSorter;
import io.hrs.external.KeySort;
import io.hrs.spark.internal.PullIterator;
import io.hrs.spark.internal.RowFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sorts blocks of numeric keys, alone or with values. */
public final class NumberSort extends BlockSort<KeySort> {
    private final ElementType keyType;
    private final @Nullable ElementType valueType;

    public NumberSort(RowFormat format) {
        super(format, format.rowSize());
        keyType = Objects.requireNonNull(format.keyType());
        valueType = switch (format.valueSize()) {
            case Integer.BYTES -> ElementType.INT;
            case Long.BYTES -> ElementType.LONG;
            default -> null;
        };
    }

    @Override
    KeySort open(ExternalSorter sorter) {
        return sorter.sortKeys(keyType, format.unsigned(), valueType, format.options());
    }

    @Override
    void feed(KeySort sort, byte[] block) {
        if (valueType == null) {
            sort.add(keysOf(block));
        } else {
            sort.add(keysOf(block), valuesOf(block, valueType));
        }
    }

    @Override
    void close(KeySort sort) {
        sort.close();
    }

    /** Sorts what was added, and returns it as blocks, none of them empty. */
    public Iterator<byte[]> sorted() {
        return isEmpty() ? Collections.emptyIterator() : new SortedBlocks(filled());
    }

    private int keyBytes(byte[] block) {
        return block.length / format.rowSize() * format.recordSize();
    }

    private Column keysOf(byte[] block) {
        return view(block, 0, keyBytes(block), keyType);
    }

    private Column valuesOf(byte[] block, ElementType type) {
        return view(block, keyBytes(block), block.length - keyBytes(block), type);
    }

    private static Column view(byte[] block, int start, int length, ElementType type) {
        return Column.of(ByteBuffer.wrap(block, start, length).order(ByteOrder.LITTLE_ENDIAN), type);
    }

    private final class SortedBlocks extends PullIterator<byte[]> {
        /** Null after the last row, so that the sort's buffers can be collected. */
        private @Nullable KeySort source;

        private long taken;

        SortedBlocks(KeySort source) {
            this.source = source;
            source.next();
            releaseScratch();
        }

        @Override
        protected byte @Nullable [] pull() {
            task.killTaskIfInterrupted();
            KeySort sort = source;
            if (sort == null) {
                return null;
            }
            if (taken == sort.keys().length()) {
                taken = 0;
                if (!sort.next()) {
                    source = null;
                    release();
                    return null;
                }
            }
            int count = (int) Math.min(format.rowsPerBatch(), sort.keys().length() - taken);
            byte[] block = new byte[count * format.rowSize()];
            sort.keys().slice(taken, taken + count).copyTo(keysOf(block));
            if (valueType != null) {
                sort.values().slice(taken, taken + count).copyTo(valuesOf(block, valueType));
            }
            taken += count;
            return block;
        }
    }
}
