package io.hrs.arrow;

import org.apache.arrow.memory.ArrowBuf;

/** A buffer of offsets, sizes or run ends: signed integers of 2, 4 or 8 bytes. */
record Integers(ArrowBuf buffer, int width) {
    long get(int index) {
        long at = (long) index * width;
        return switch (width) {
            case Short.BYTES -> buffer.getShort(at);
            case Integer.BYTES -> buffer.getInt(at);
            default -> buffer.getLong(at);
        };
    }

    void set(int index, long value) {
        long at = (long) index * width;
        switch (width) {
            case Short.BYTES -> buffer.setShort(at, (short) value);
            case Integer.BYTES -> buffer.setInt(at, (int) value);
            default -> buffer.setLong(at, value);
        }
    }

    /** The greatest value that fits. */
    long max() {
        return Long.MAX_VALUE >> (Long.SIZE - width * Byte.SIZE);
    }
}
