package io.hrs.external.internal.merge;

import io.hrs.Column;
import io.hrs.spi.KeyOrder;

/**
 * A cache-sized batch of rows, held as longs whatever their width, so that the loops which compare and move them exist
 * once. Keys are compared by rank: a signed long in the order of the sort. One thread uses a tile at a time.
 */
public final class Tile {
    /** The most memory that a tile takes for each row. */
    public static final int BYTES_PER_ROW = 4 * Long.BYTES + Integer.BYTES;

    private static final long[] UNUSED = {};

    private final KeyOrder order;
    private final long keyMask;
    private final long flip;

    /** Whether a rank is the key with some bits flipped, and so can be turned back into it. */
    private final boolean reversible;

    private final long[] ranks;
    private final long[] keys;
    private final long[] values;
    private final long[] gathered;
    private final int[] ints;

    public Tile(KeyOrder order, boolean hasValues, int capacity) {
        this.order = order;
        int bits = order.type().bits();
        keyMask = -1L >>> (Long.SIZE - bits);
        flip = rank(order, 0);
        reversible = !order.type().isFloatingPoint() && order.toBit() - order.fromBit() == bits;
        ranks = new long[capacity];
        keys = reversible ? UNUSED : new long[capacity];
        values = hasValues ? new long[capacity] : UNUSED;
        gathered = new long[capacity];
        ints = new int[capacity];
    }

    /** Returns the rank of a key's bits. */
    public static long rank(KeyOrder order, long bits) {
        return order.rank(bits) ^ Long.MIN_VALUE;
    }

    /** Returns whether a rank says all there is to know about its row. */
    public boolean ranksAreRows() {
        return reversible && values.length == 0;
    }

    /** Returns the ranks of the loaded rows, which the caller may overwrite. */
    public long[] ranks() {
        return ranks;
    }

    /** Loads the keys alone of rows {@code [from, from + count)}, at {@code position} in the tile. */
    public void loadKeys(Rows source, long from, int position, int count) {
        if (!reversible) {
            read(source.keys(), from, keys, position, count);
            for (int i = position; i < position + count; i++) {
                ranks[i] = rank(order, keys[i]);
            }
            return;
        }
        read(source.keys(), from, ranks, position, count);
        for (int i = position; i < position + count; i++) {
            ranks[i] = (ranks[i] & keyMask) ^ flip;
        }
    }

    /** Loads rows {@code [from, from + count)} at {@code position} in the tile. */
    public void load(Rows source, long from, int position, int count) {
        loadKeys(source, from, position, count);
        Column column = source.values();
        if (column != null) {
            read(column, from, values, position, count);
        }
    }

    /**
     * Writes out part of a rearrangement of the tile, from row {@code to} of the target on.
     *
     * @param arranged the ranks in their new order
     * @param origins where each of them was loaded; not read if {@link #ranksAreRows}
     * @param position where in those two arrays the part starts
     */
    public void store(long[] arranged, int[] origins, int position, int count, Rows target, long to) {
        if (reversible) {
            for (int i = 0; i < count; i++) {
                gathered[i] = arranged[position + i] ^ flip;
            }
        } else {
            gather(keys, origins, position, count);
        }
        writeGathered(target.keys(), to, count);
        Column column = target.values();
        if (column != null) {
            gather(values, origins, position, count);
            writeGathered(column, to, count);
        }
    }

    private void gather(long[] source, int[] origins, int position, int count) {
        for (int i = 0; i < count; i++) {
            gathered[i] = source[origins[position + i]];
        }
    }

    private void read(Column column, long from, long[] target, int position, int count) {
        int width = column.type().bytes();
        if (width == Long.BYTES) {
            column.readBits(from, target, position, count);
        } else if (width == Integer.BYTES) {
            column.readBits(from, ints, 0, count);
            for (int i = 0; i < count; i++) {
                target[position + i] = ints[i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[position + i] = column.getBits(from + i);
            }
        }
    }

    private void writeGathered(Column column, long to, int count) {
        int width = column.type().bytes();
        if (width == Long.BYTES) {
            column.writeBits(to, gathered, 0, count);
        } else if (width == Integer.BYTES) {
            for (int i = 0; i < count; i++) {
                ints[i] = (int) gathered[i];
            }
            column.writeBits(to, ints, 0, count);
        } else {
            for (int i = 0; i < count; i++) {
                column.setBits(to + i, gathered[i]);
            }
        }
    }
}
