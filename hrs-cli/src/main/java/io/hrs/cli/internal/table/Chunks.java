package io.hrs.cli.internal.table;

import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.text.Utf8Source;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Cuts a table's text into chunks of whole rows, so that threads can scan them apart. */
final class Chunks {
    static final int MAX_ROW_BYTES = 4 << 20;

    /** A chunk's rows then fit arrays that G1 does not treat as humongous. */
    private static final int CHUNK_BYTES = 1 << 17;

    private final Utf8Source source;
    private Chunk rest;

    /** Reads the start of the text. */
    Chunks(Input input) {
        source = new Utf8Source(input);
        rest = extend(new Chunk(new byte[0], 0, 0, false), CHUNK_BYTES);
    }

    Charset encoding() {
        return source.encoding();
    }

    /** Returns the text that has been read and not handed out, which may end within a row. */
    Chunk peek() {
        return rest;
    }

    /** Reads on, for a start whose rows are long. Returns false if there is no more, or a row is too long anyway. */
    boolean peekFurther() {
        if (rest.isLast() || rest.end() - rest.start() > MAX_ROW_BYTES) {
            return false;
        }
        rest = extend(rest, Math.min(MAX_ROW_BYTES + 2, Math.max(CHUNK_BYTES, 2 * (rest.end() - rest.start()))));
        return true;
    }

    void skipTo(int start) {
        rest = rest.from(start);
    }

    private Chunk extend(Chunk chunk, int length) {
        int kept = chunk.end() - chunk.start();
        byte[] bytes = new byte[length + Chunk.SLACK];
        System.arraycopy(chunk.bytes(), chunk.start(), bytes, 0, kept);
        int end = kept + source.read(bytes, kept, length - kept);
        bytes[end] = '\n';
        return new Chunk(bytes, 0, end, end < length);
    }

    /** Returns null at the end. After a row that is malformed or too long it returns the text as it is, for its scanner to report. */
    @Nullable
    Chunk next(Dialect dialect) {
        int cut = endOfRows(dialect);
        while (cut == rest.start() && peekFurther()) {
            cut = endOfRows(dialect);
        }
        Chunk all = rest;
        if (all.isLast() || cut == all.start()) {
            rest = new Chunk(all.bytes(), all.end(), all.end(), true);
            return all.start() == all.end() ? null : all;
        }
        rest = extend(all.from(cut), all.end() - cut + CHUNK_BYTES);
        // The rest has been copied, so the chunk can have its own end. A lone CR before it must not become a CRLF.
        all.bytes()[cut] = all.bytes()[cut - 1] == '\r' ? (byte) '\r' : (byte) '\n';
        return new Chunk(all.bytes(), all.start(), cut, true);
    }

    private int endOfRows(Dialect dialect) {
        if (dialect.quotes() && RowScanner.hasQuote(rest.bytes(), rest.start(), rest.end())) {
            RowScanner scanner = new RowScanner(dialect, rest, 0);
            while (scanner.next()) {
                // Only its end matters.
            }
            return scanner.rowStart();
        }
        int cut = rest.end() > rest.start() && rest.bytes()[rest.end() - 1] == '\r' ? rest.end() - 1 : rest.end();
        while (cut > rest.start() && rest.bytes()[cut - 1] != '\n' && rest.bytes()[cut - 1] != '\r') {
            cut--;
        }
        return cut;
    }
}
