package io.hrs.internal.rows;

import io.hrs.Column;
import io.hrs.internal.StackReserve;
import io.hrs.internal.operations.Engine;
import io.hrs.internal.operations.Scratch;
import java.util.List;

/** Sorts fixed-size records: takes the keys apart from them (paper, 4.6), orders the rows, and moves each record once. */
public final class RecordSort {
    private RecordSort() {}

    /** Takes whole records, and the key that reads them. */
    public static void sort(Engine engine, Column bytes, int size, Key key) {
        Scratch scratch = engine.newScratch();
        scratch.charge((long) Scratch.rowCount(key.length()) * Integer.BYTES);
        byte[] held = scratch.array(size, 1, byte[]::new);
        byte[] moving = scratch.array(size, 1, byte[]::new);
        int[] order = RowSort.order(engine, scratch, List.of(key));
        StackReserve.requireToMove(bytes, null);
        rearrange(bytes, order, held, moving);
    }

    /** Follows the permutation's cycles, which needs no second copy of the records and allocates nothing. */
    private static void rearrange(Column bytes, int[] order, byte[] held, byte[] moving) {
        int size = held.length;
        for (int start = 0; start < order.length; start++) {
            if (order[start] == start) {
                continue;
            }
            bytes.readBits((long) start * size, held, 0, size);
            int place = start;
            for (int source = order[place]; source != start; source = order[place]) {
                if (source == place) {
                    throw new IllegalStateException("the backend lost a key, so record " + source + " has two places");
                }
                bytes.readBits((long) source * size, moving, 0, size);
                bytes.writeBits((long) place * size, moving, 0, size);
                order[place] = place;
                place = source;
            }
            bytes.writeBits((long) place * size, held, 0, size);
            order[place] = place;
        }
    }
}
