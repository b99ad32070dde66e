package io.hrs.cli.internal.table;

import io.hrs.cli.internal.table.TableOptions.DecimalMark;
import io.hrs.cli.internal.text.Decimal;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The spellings of numbers in tables, beyond those that {@link Decimal} reads as they are. */
final class Numbers {
    /** Within this, a number's digits cannot overflow its exponent. */
    static final int MAX_BYTES = 2000;

    private static final String CURRENCY = "(?:(?:US|R)?\\p{Sc}|USD|EUR|GBP|CHF|JPY)";

    /** Its groups: a minus or a bracket before a currency, a sign after it, the digits and marks, and a minus after them. */
    private static final Pattern DRESSED = Pattern.compile("(?:([-\u2212(])|\\+)? ?(?:" + CURRENCY + " ?([-\u2212])?)?"
            + "([.,]?[0-9](?:[0-9.,'\u2019 _]*[0-9])?\\.?)((?:[eE][-+]?[0-9]+)?) ?(?:" + CURRENCY + "|%)?(?:(-)|\\))?");

    private static final String GROUPS = "[0-9]*|[1-9][0-9]{0,2}(?:[M'\u2019 _][0-9]{2,3})*[M'\u2019 _][0-9]{3}";
    private static final Pattern WITH_POINT = Pattern.compile("(" + GROUPS.replace('M', ',') + ")(?:\\.([0-9]*))?");
    private static final Pattern WITH_COMMA = Pattern.compile("(" + GROUPS.replace('M', '.') + ")(?:,([0-9]*))?");

    private Numbers() {}

    static boolean looksLikeOne(String text) {
        if (text.isEmpty() || text.length() > MAX_BYTES) {
            return false;
        }
        Cell cell = new Cell();
        cell.set(text);
        if (new Decimal().scan(cell.bytes, 0) == cell.end) {
            return true;
        }
        Matcher number = DRESSED.matcher(text);
        return number.matches()
                && (WITH_POINT.matcher(number.group(3)).matches()
                        || WITH_COMMA.matcher(number.group(3)).matches());
    }

    /**
     * Returns the number as {@link Decimal} reads it, or null if the text is none.
     *
     * @param mark null if the user has not said, which leaves only a point, and no grouping
     * @param anyUnit whether currencies and percent signs are ignored
     */
    static @Nullable String plain(String text, @Nullable DecimalMark mark, boolean anyUnit) {
        Matcher number = DRESSED.matcher(text);
        if (text.length() > MAX_BYTES / 4 || !number.matches()) {
            return null;
        }
        Matcher digits = (mark == DecimalMark.COMMA ? WITH_COMMA : WITH_POINT).matcher(number.group(3));
        boolean fits = digits.matches();
        if (!fits && !looksLikeOne(text)) {
            return null;
        }
        if (mark == null && (!fits || !digits.group(1).matches("[0-9]*"))) {
            throw new BadCell(
                    "has a decimal comma or separators of thousands; pass --decimal comma or --decimal point");
        }
        if (!fits) {
            throw new BadCell("does not suit --decimal " + String.valueOf(mark).toLowerCase(Locale.ROOT)
                    + "; mend it, or name the other mark");
        }
        if (!anyUnit
                && text.chars()
                        .anyMatch(c -> c == '%'
                                || c == '('
                                || Character.getType(c) == Character.CURRENCY_SYMBOL
                                || (c >= 'F' && c <= 'Z'))) {
            throw new BadCell("has a unit or brackets; add :number to the key to compare the amounts alone, or :text");
        }
        boolean negative = number.group(1) != null || number.group(2) != null || number.group(5) != null;
        return (negative ? "-" : "") + digits.group(1).replaceAll("[^0-9]", "") + "."
                + Objects.requireNonNullElse(digits.group(2), "") + number.group(4);
    }
}
