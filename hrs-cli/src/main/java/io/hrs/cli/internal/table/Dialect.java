package io.hrs.cli.internal.table;

import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a table's rows are cut into cells.
 *
 * @param separator an ASCII character, {@link #NONE} or {@link #BLANKS}
 * @param quotes whether a cell may be quoted, as in RFC 4180
 */
record Dialect(int separator, boolean quotes) {
    /** Each row is one cell. */
    static final int NONE = '\n';

    /** Runs of spaces and tabs separate cells, as they do for sort. */
    static final int BLANKS = -1;

    /** In the order that settles a tie: a comma is the likeliest to stand within a cell. */
    private static final String CANDIDATES = "\t;,|";

    private static final Pattern DECLARATION = Pattern.compile("\\A\uFEFF?\"?sep=([\t -~])\"?[\r\n]");

    /** Finds the separator that cuts the first rows most evenly. */
    static Dialect detect(Chunk start, TableOptions options) {
        boolean quotes = !options.noQuotes;
        OptionalInt given = options.givenSeparator();
        if (given.isPresent()) {
            return new Dialect(given.getAsInt(), quotes);
        }
        Matcher declared =
                DECLARATION.matcher(new String(start.bytes(), 0, Math.min(start.end(), 16), StandardCharsets.UTF_8));
        if (declared.find()) {
            return new Dialect(declared.group(1).charAt(0), quotes);
        }
        Dialect best = new Dialect(NONE, quotes);
        double bestScore = 0;
        for (int i = 0; i < CANDIDATES.length(); i++) {
            Dialect candidate = new Dialect(CANDIDATES.charAt(i), quotes);
            double score = candidate.score(start);
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        return best;
    }

    /** Counts the rows that it cuts, and again those that it cuts into the usual number of cells. */
    private double score(Chunk start) {
        RowScanner scanner = new RowScanner(this, start, Integer.MAX_VALUE);
        Map<Integer, Integer> widths = new HashMap<>();
        int cut = 0;
        int uncutBelow = 0;
        int rows = 0;
        for (; rows < Head.ROWS && scanner.next(); rows++) {
            if (scanner.cells() > 1) {
                cut++;
                widths.merge(scanner.cells(), 1, Integer::sum);
            } else if (cut > 0 && !scanner.isBlank()) {
                uncutBelow++;
            }
        }
        boolean isChance = cut <= uncutBelow || (cut == 1 && rows > 2);
        return isChance || cut == 0 ? 0 : cut + Collections.max(widths.values());
    }
}
