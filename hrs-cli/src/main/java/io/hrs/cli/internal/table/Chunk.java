package io.hrs.cli.internal.table;

import io.hrs.cli.internal.text.Decimal;

/**
 * Some text of a table in {@code bytes[start, end)}. A line feed follows, and then {@link Decimal#PADDING} more bytes.
 *
 * @param isLast whether its end is that of the input, and so also ends a row
 */
@SuppressWarnings("ArrayRecordComponent") // A view of a buffer, never compared.
record Chunk(byte[] bytes, int start, int end, boolean isLast) {
    static final int SLACK = 1 + Decimal.PADDING;

    Chunk from(int newStart) {
        return new Chunk(bytes, newStart, end, isLast);
    }
}
