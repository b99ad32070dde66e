package io.hrs.cli.internal.table;

import java.util.Locale;
import java.util.Set;

/** What a cell looks like. */
enum Kind {
    MISSING,
    /** A number in any spelling, even one that needs a flag to be read. */
    NUMBER,
    /** The same for a date or a time of day. */
    DATE,
    WORD;

    private static final int LONGEST_MARK = 8;

    /** These mean a missing value even among words. */
    private static final Set<String> MARKS =
            Set.of("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NaT", "null", "NULL", "\\N");

    /** These do among numbers and dates, in any letter case. */
    private static final Set<String> WEAK_MARKS = Set.of(
            "na", "n/a", "n.a.", "nan", "-nan", "nat", "null", "none", "nil", "missing", "-", "--", "\u2013", "\u2014",
            ".", "..", "?", "#value!", "#div/0!", "#ref!", "#num!", "#name?", "#null!");

    /** Takes text without padding. */
    static Kind of(String text) {
        if (isMissingValue(text)) {
            return MISSING;
        }
        if (Numbers.looksLikeOne(text)) {
            return NUMBER;
        }
        return Dates.looksLikeOne(text) ? DATE : WORD;
    }

    static boolean isMissingValue(String text) {
        return MARKS.contains(text) || WEAK_MARKS.contains(text.toLowerCase(Locale.ROOT));
    }

    /** Nearly all words are told from a mark by their first byte. */
    static boolean isMissingWord(Cell cell) {
        if (cell.length() == 0) {
            return true;
        }
        byte first = cell.bytes[cell.start];
        boolean mayBe = first == ' '
                || (cell.length() <= LONGEST_MARK
                        && ((first | 0x20) == 'n' || first == '#' || first == '<' || first == '\\'));
        return mayBe && MARKS.contains(cell.text().strip());
    }

    /** Takes off every kind of space. */
    static String strip(String text) {
        return text.replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace("\uFEFF", "")
                .strip();
    }
}
