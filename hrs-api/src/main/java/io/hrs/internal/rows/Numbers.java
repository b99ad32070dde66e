package io.hrs.internal.rows;

import io.hrs.Column;
import io.hrs.RecordLayout;
import io.hrs.internal.memory.Batch;
import io.hrs.internal.memory.Bytes;
import io.hrs.internal.operations.Ranking;
import java.nio.ByteOrder;

/** The values of a key of fixed width, as unsigned ranks. */
interface Numbers {
    long rank(int row);

    /** Puts the ranks of consecutive rows in the batch. */
    default void read(int firstRow, int count, Batch batch) {
        for (int i = 0; i < count; i++) {
            batch.words[i] = rank(firstRow + i);
        }
    }

    static Numbers of(Column column, Ranking ranking) {
        return new Numbers() {
            @Override
            public long rank(int row) {
                return ranking.rank(column.getBits(row));
            }

            @Override
            public void read(int firstRow, int count, Batch batch) {
                batch.read(column, firstRow, count);
                ranking.rank(batch.words, batch.words, count);
            }
        };
    }

    /** For records whose layout has a typed key. */
    static Numbers of(Bytes records, RecordLayout layout, Ranking ranking) {
        int size = layout.keySize();
        boolean bigEndian = layout.byteOrder().equals(ByteOrder.BIG_ENDIAN);
        return row -> {
            long word = records.word((long) row * layout.recordSize() + layout.keyOffset(), size);
            return ranking.rank(bigEndian ? word >>> (Long.SIZE - Byte.SIZE * size) : Long.reverseBytes(word));
        };
    }

    /** Gives each row without a value the rank of one that has, so that such rows tie and widen no range. */
    default Numbers filling(Nulls nulls, long filler) {
        Numbers values = this;
        return new Numbers() {
            @Override
            public long rank(int row) {
                return nulls.has(row) ? filler : values.rank(row);
            }

            @Override
            public void read(int firstRow, int count, Batch batch) {
                values.read(firstRow, count, batch);
                long[] ranks = batch.words;
                for (int i = 0; i < count; i++) {
                    ranks[i] ^= (ranks[i] ^ filler) & -nulls.flag(firstRow + i);
                }
            }
        };
    }
}
