package io.hrs.cli.internal.table;

import io.hrs.cli.internal.text.Decimal;
import java.nio.charset.StandardCharsets;

/** The content of one cell at a time. A byte that is no part of a number follows it, and then {@link Decimal#PADDING}. */
final class Cell {
    private byte[] buffer = new byte[0];
    byte[] bytes = buffer;
    int start;
    int end;

    void set(byte[] source, int from, int to) {
        bytes = source;
        start = from;
        end = to;
    }

    /** Takes a cell that begins with a quote. Text after its closing quote is kept, unless it is only spaces. */
    void setUnquoted(byte[] source, int open, int to) {
        int at = open + 1;
        while (source[at] != '"') {
            at++;
        }
        if (at == to - 1) {
            set(source, open + 1, at);
            return;
        }
        int length = at - open - 1;
        reserve(to - open);
        System.arraycopy(source, open + 1, buffer, 0, length);
        while (source[at] != '"' || source[++at] == '"') {
            buffer[length++] = source[at++];
        }
        int last = to;
        while (last > at && source[last - 1] == ' ') {
            last--;
        }
        System.arraycopy(source, at, buffer, length, last - at);
        own(length + last - at);
    }

    void set(String text) {
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        reserve(encoded.length);
        System.arraycopy(encoded, 0, buffer, 0, encoded.length);
        own(encoded.length);
    }

    /** Replaces a byte wherever it occurs, in a copy. */
    void replace(byte old, byte replacement) {
        byte[] source = bytes;
        reserve(length());
        for (int at = start; at < end; at++) {
            buffer[at - start] = source[at] == old ? replacement : source[at];
        }
        own(length());
    }

    private void reserve(int length) {
        buffer = buffer.length < length + Chunk.SLACK ? new byte[2 * length + Chunk.SLACK] : buffer;
    }

    private void own(int length) {
        buffer[length] = '\n';
        set(buffer, 0, length);
    }

    /** Leaves out spaces and tabs at both ends. */
    void trim() {
        while (start < end && (bytes[start] == ' ' || bytes[start] == '\t')) {
            start++;
        }
        while (end > start && (bytes[end - 1] == ' ' || bytes[end - 1] == '\t')) {
            end--;
        }
    }

    int length() {
        return end - start;
    }

    String text() {
        return new String(bytes, start, end - start, StandardCharsets.UTF_8);
    }
}
