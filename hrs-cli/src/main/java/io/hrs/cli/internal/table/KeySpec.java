package io.hrs.cli.internal.table;

import io.hrs.cli.internal.io.CliException;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What one {@code -k} asks for.
 *
 * @param column a header's name, or a number from 1
 * @param isSortStyle whether it is in the form that sort takes, such as {@code 2,2n}
 */
record KeySpec(String column, boolean isName, Reading type, boolean descending, boolean isSortStyle) {
    /** How cells compare. */
    enum Reading {
        /** As the column's first values suggest. */
        DETECTED,
        /** As numbers; anything else that is not missing is an error. */
        NUMBER,
        /** The same, where a point may separate thousands, and so is an error too. */
        DOUBTFUL_NUMBER,
        /** As amounts, whatever their unit; anything else is missing. */
        ANY_NUMBER,
        DATE,
        /** As bytes; the usual marks of a missing value go last. */
        WORDS,
        /** As bytes; only an empty cell is missing. */
        TEXT
    }

    private static final Pattern SUFFIX = Pattern.compile("(?s)(.*):(desc|asc|number|text)");
    private static final Pattern SORT_STYLE =
            Pattern.compile("(\\d{1,9})(\\.\\d+)?([a-zA-Z]*)(?:,(\\d{1,9})(\\.\\d+)?([a-zA-Z]*))?");

    /** A name in the header comes before any other reading, unless it is also the number of a column. */
    static KeySpec parse(String text, Predicate<String> isHeading, int columns, boolean numeric, boolean reverse) {
        String column = text;
        Reading type = null;
        boolean descending = false;
        for (Matcher suffix = SUFFIX.matcher(column);
                !isHeading.test(column) && suffix.matches();
                suffix = SUFFIX.matcher(column)) {
            column = suffix.group(1);
            descending |= suffix.group(2).equals("desc");
            if (suffix.group(2).matches("number|text")) {
                if (type != null) {
                    throw new CliException("-k " + text + " names two types; keep one of :number and :text");
                }
                type = suffix.group(2).equals("text") ? Reading.TEXT : Reading.ANY_NUMBER;
            }
        }
        boolean isNumber =
                column.matches("\\d{1,9}") && (Integer.parseInt(column) <= columns || !isHeading.test(column));
        Matcher sortStyle = SORT_STYLE.matcher(text);
        if (!isNumber && !isHeading.test(column) && sortStyle.matches()) {
            return ofSortStyle(sortStyle, numeric, reverse);
        }
        return new KeySpec(
                column,
                !isNumber,
                type != null ? type : numeric ? Reading.NUMBER : Reading.DETECTED,
                descending != reverse,
                false);
    }

    private static KeySpec ofSortStyle(Matcher key, boolean numeric, boolean reverse) {
        String column = key.group(1);
        String letters = key.group(3) + Objects.requireNonNullElse(key.group(6), "");
        boolean isNumeric = letters.isEmpty() ? numeric : letters.matches(".*[ng].*");
        String refusal = null;
        if (key.group(2) != null || key.group(5) != null) {
            refusal = "is part of a column, but only whole ones can be keys";
        } else if (key.group(4) == null ? !isNumeric : !key.group(4).equals(column)) {
            refusal = "spans several columns; give each its own key, as in -k " + column + "," + column;
        } else if (!letters.matches("[ngr]*")) {
            refusal = "has an ordering that is not supported; n, g and r are";
        } else if (!letters.isEmpty() && ((reverse && !letters.contains("r")) || (numeric && !isNumeric))) {
            refusal = "has letters of its own, so sort would not apply -r or -n to it; put them in the key";
        }
        if (refusal != null) {
            throw new CliException("-k " + key.group() + " " + refusal);
        }
        return new KeySpec(
                column,
                false,
                isNumeric ? Reading.NUMBER : Reading.TEXT,
                letters.isEmpty() ? reverse : letters.contains("r"),
                true);
    }
}
