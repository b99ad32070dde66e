package io.hrs.cli.internal.table;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows of a chunk and their first few cells, eight bytes at a time. A quote is special only where a cell begins,
 * perhaps after spaces. LF, CRLF and CR each end a row.
 */
final class RowScanner {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private final Dialect dialect;
    private final byte[] bytes;
    private final int limit;
    private final boolean isLast;
    private final int wanted;
    private final long separators;

    /** The bounds of the wanted cells, quotes included. */
    private int[] bounds = new int[16];

    private int cells;
    private int rowStart;
    private int contentEnd;
    private int rowEnd;
    private int linesBefore;
    private int linesInRow;
    private @Nullable String problem;

    /** Notes the bounds of the first {@code wanted} cells of each row. */
    RowScanner(Dialect dialect, Chunk chunk, int wanted) {
        this.dialect = dialect;
        this.wanted = wanted;
        bytes = chunk.bytes();
        limit = chunk.end();
        isLast = chunk.isLast();
        rowEnd = chunk.start();
        separators = ONES * (dialect.separator() == Dialect.BLANKS ? ' ' : dialect.separator());
    }

    /** Moves to the next row. Returns false if there is no whole one, or at a {@link #problem()}. */
    boolean next() {
        rowStart = rowEnd;
        linesBefore += linesInRow;
        linesInRow = 0;
        cells = 0;
        if (rowStart >= limit) {
            return false;
        }
        int at = dialect.separator() == Dialect.BLANKS ? scanWords(rowStart) : scanCells(rowStart);
        int end = at < 0 ? at : at + (bytes[at] == '\r' && bytes[at + 1] == '\n' ? 2 : 1);
        // A carriage return in the last place may be half of a line end.
        if (at < 0 || (end > limit && !isLast)) {
            linesInRow = 0;
            return false;
        }
        contentEnd = at;
        rowEnd = Math.min(end, limit);
        linesInRow++;
        return true;
    }

    /** Returns the index of the row's line end, or -1 if a quoted cell does not end. */
    private int scanCells(int from) {
        for (int start = from; ; ) {
            int at = start;
            if (dialect.quotes() && (bytes[at] == '"' || bytes[at] == ' ')) {
                at = skipQuoted(at);
                if (at < 0) {
                    return at;
                }
            }
            at = nextStop(at);
            note(start, at);
            if (isLineEnd(bytes[at])) {
                return at;
            }
            start = at + 1;
        }
    }

    private int scanWords(int from) {
        int at = from;
        while (true) {
            while (bytes[at] == ' ' || bytes[at] == '\t') {
                at++;
            }
            if (isLineEnd(bytes[at])) {
                return at;
            }
            int start = at;
            while (bytes[at] != ' ' && bytes[at] != '\t' && !isLineEnd(bytes[at])) {
                at++;
            }
            note(start, at);
        }
    }

    private void note(int start, int end) {
        if (cells < wanted) {
            if (2 * cells == bounds.length) {
                bounds = Arrays.copyOf(bounds, 2 * bounds.length);
            }
            bounds[2 * cells] = start;
            bounds[2 * cells + 1] = end;
        }
        cells++;
    }

    private int skipSpaces(int from) {
        int at = from;
        while (bytes[at] == ' ' && dialect.separator() != ' ') {
            at++;
        }
        return at;
    }

    /** Returns the index after the closing quote of a cell; its start if it has no quotes, and -1 if they do not close. */
    private int skipQuoted(int start) {
        int open = skipSpaces(start);
        if (bytes[open] != '"') {
            return start;
        }
        int breaks = 0;
        for (int at = open + 1; at < limit; at++) {
            if (bytes[at] != '"') {
                breaks += bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n') ? 1 : 0;
            } else if (bytes[++at] != '"') {
                byte after = bytes[skipSpaces(at)];
                if (breaks > 0 && after != dialect.separator() && !isLineEnd(after)) {
                    // It is a stray quote, which has swallowed the rows up to the next one.
                    break;
                }
                linesInRow += breaks;
                return at;
            }
            if (at == limit - 1 && !isLast) {
                return -1;
            }
        }
        problem = open + 1 < limit || isLast ? "has a quote that is not closed; mend it, or pass --no-quotes" : null;
        return -1;
    }

    private static boolean isLineEnd(byte character) {
        return character == '\n' || character == '\r';
    }

    /** Returns the index of the next separator or line end. */
    private int nextStop(int from) {
        for (int at = from; ; at += Long.BYTES) {
            long word = (long) WORDS.get(bytes, at);
            long stops = zeros(word ^ separators) | zeros(word ^ ONES * '\n') | zeros(word ^ ONES * '\r');
            if (stops != 0) {
                return at + (Long.numberOfTrailingZeros(stops) >>> 3);
            }
        }
    }

    /** Marks the first zero byte, and perhaps later ones. */
    private static long zeros(long word) {
        return (word - ONES) & ~word & HIGH_BITS;
    }

    static boolean hasQuote(byte[] bytes, int from, int to) {
        long found = 0;
        for (int at = from; at < to; at += Long.BYTES) {
            found |= zeros((long) WORDS.get(bytes, at) ^ ONES * '"');
        }
        return found != 0;
    }

    /** Returns what is wrong with the row at which the scan stopped, to follow "line 7 "; null if it is only incomplete. */
    @Nullable
    String problem() {
        return problem;
    }

    byte[] bytes() {
        return bytes;
    }

    int rowStart() {
        return rowStart;
    }

    /** Returns the end of the row without its line end. */
    int contentEnd() {
        return contentEnd;
    }

    int rowEnd() {
        return rowEnd;
    }

    /** Returns the lines of the chunk above the row. */
    int linesBefore() {
        return linesBefore;
    }

    int cells() {
        return cells;
    }

    /** DOS tools end a file with a Control-Z. */
    boolean isBlank() {
        for (int at = rowStart; at < contentEnd; at++) {
            if (bytes[at] != ' ' && bytes[at] != 0x1A) {
                return false;
            }
        }
        return true;
    }

    /** Points the cell at one of the wanted ones, without its quotes. A row that is too short gives an empty one. */
    void read(int column, Cell cell) {
        if (column >= cells) {
            cell.set(bytes, contentEnd, contentEnd);
            return;
        }
        int start = bounds[2 * column];
        int end = bounds[2 * column + 1];
        int open = dialect.quotes() && start < end ? skipSpaces(start) : start;
        if (dialect.quotes() && open < end && bytes[open] == '"') {
            cell.setUnquoted(bytes, open, end);
        } else {
            cell.set(bytes, start, end);
        }
    }
}
