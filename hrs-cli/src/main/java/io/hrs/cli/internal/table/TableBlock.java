package io.hrs.cli.internal.table;

import io.hrs.cli.internal.io.CliException;
import io.hrs.external.RowBatch;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of one chunk with their keys, or as many as come before a problem. Chunks are parsed in parallel. */
final class TableBlock {
    private static final int GUESSED_ROW_BYTES = 32;

    final RowBatch rows;

    /** The lines of the chunk, or those above its problem. */
    int lines;

    /** What is wrong, to follow "line 7 ". */
    @Nullable
    String problem;

    /** The lines above the first blank one that was left out; -1 if none was. */
    int firstSkipped = -1;

    int rowsAboveSkipped;

    /** For each row, the lines above it and the length of its line end; only filled for a check. */
    int[] linesAbove = {};

    byte[] lineEnds = {};

    /** Takes an encoder for each key, and the line end for a last row that has none. */
    TableBlock(
            Chunk chunk,
            Layout layout,
            List<KeyEncoder> encoders,
            byte[] lineEnd,
            boolean skipsBlanks,
            boolean forCheck) {
        int bytes = chunk.end() - chunk.start();
        int guess = bytes / GUESSED_ROW_BYTES + 1;
        rows = new RowBatch(guess, guess * Long.BYTES * encoders.size(), bytes + lineEnd.length);
        int[] columns = layout.columns().stream().mapToInt(Integer::intValue).toArray();
        RowScanner scanner = new RowScanner(
                layout.dialect(), chunk, Arrays.stream(columns).max().orElse(0) + 1);
        parse(scanner, layout, columns, encoders.toArray(KeyEncoder[]::new), lineEnd, skipsBlanks, forCheck);
        lines = scanner.linesBefore();
        if (problem == null && scanner.rowStart() < chunk.end()) {
            boolean hasQuote =
                    layout.dialect().quotes() && RowScanner.hasQuote(chunk.bytes(), scanner.rowStart(), chunk.end());
            problem = Objects.requireNonNullElse(
                    scanner.problem(),
                    "begins a row longer than " + (Chunks.MAX_ROW_BYTES >> 20) + " MiB"
                            + (hasQuote
                                    ? "; if its quote is not closed, mend it, or pass --no-quotes"
                                    : "; is it a table?"));
        }
    }

    private void parse(
            RowScanner scanner,
            Layout layout,
            int[] columns,
            KeyEncoder[] encoders,
            byte[] lineEnd,
            boolean skipsBlanks,
            boolean forCheck) {
        Cell cell = new Cell();
        while (scanner.next()) {
            if (skipsBlanks && scanner.isBlank()) {
                rowsAboveSkipped = firstSkipped < 0 ? rows.size() : rowsAboveSkipped;
                firstSkipped = firstSkipped < 0 ? scanner.linesBefore() : firstSkipped;
                continue;
            }
            for (int key = 0; key < columns.length; key++) {
                scanner.read(scanner.isBlank() ? Integer.MAX_VALUE : columns[key], cell);
                try {
                    encoders[key].add(cell, rows);
                } catch (BadCell bad) {
                    scanner.read(columns[key], cell);
                    problem = "(" + CliException.quote(cell.text()) + " in " + layout.describe(key) + ") "
                            + bad.getMessage();
                    return;
                }
            }
            rows.addPayload(scanner.bytes(), scanner.rowStart(), scanner.rowEnd());
            int endLength = scanner.rowEnd() - scanner.contentEnd();
            if (endLength == 0) {
                rows.addPayload(lineEnd, 0, lineEnd.length);
            }
            if (forCheck) {
                note(scanner.linesBefore(), endLength == 0 ? lineEnd.length : endLength);
            }
            rows.endRow();
        }
    }

    private void note(int above, int endLength) {
        int row = rows.size();
        if (row == linesAbove.length) {
            linesAbove = Arrays.copyOf(linesAbove, 2 * row + 1);
            lineEnds = Arrays.copyOf(lineEnds, 2 * row + 1);
        }
        linesAbove[row] = above;
        lineEnds[row] = (byte) endLength;
    }
}
