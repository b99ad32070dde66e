package io.hrs.cli.internal.table;

import io.hrs.cli.internal.table.KeySpec.Reading;
import java.util.EnumMap;
import java.util.Map;

/** Learns from a column's first values how it compares. A later value that does not fit stops the sort. */
final class Survey {
    private static final int ENOUGH = 300;

    private final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);

    private int values;
    private int withoutPoint;
    private boolean pointIsDecimal;
    private boolean anyPoint;

    /** The length that all numbers share as plain digits, which then order as text too; 0 before any, and -1 if there is none. */
    private int codeLength;

    void add(Cell cell) {
        String text = Kind.strip(cell.text());
        Kind kind = Kind.of(text);
        if (kind == Kind.MISSING) {
            return;
        }
        counts.merge(kind, 1, Integer::sum);
        values++;
        if (kind == Kind.NUMBER) {
            boolean isCode =
                    codeLength >= 0 && (codeLength == 0 || codeLength == text.length()) && text.matches("\\d+");
            codeLength = isCode ? text.length() : -1;
        }
        if (kind == Kind.NUMBER && text.indexOf('.') < 0) {
            withoutPoint++;
        } else if (kind == Kind.NUMBER && !pointIsDecimal) {
            pointIsDecimal = !text.matches("[-+]?[1-9]\\d{0,2}\\.\\d{3}");
            anyPoint = true;
        }
    }

    boolean hasEnough() {
        return values >= ENOUGH;
    }

    /** A column of mostly numbers or dates is one of those, and its words are errors. Codes among many words are words. */
    Reading type() {
        int numbers = counts.getOrDefault(Kind.NUMBER, 0);
        int dates = counts.getOrDefault(Kind.DATE, 0);
        if (values == 0
                || 2 * (numbers + dates) < values
                || (codeLength > 0 && 3 * counts.getOrDefault(Kind.WORD, 0) >= values)) {
            return Reading.WORDS;
        }
        return dates >= numbers ? Reading.DATE : Reading.NUMBER;
    }

    /** Returns whether every point could separate thousands, as in 1.234, and that would change the order. */
    boolean hasDoubtfulPoints() {
        return anyPoint && withoutPoint > 0 && !pointIsDecimal;
    }
}
