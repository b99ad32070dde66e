package io.hrs.cli.internal.text;

/** What becomes of a line below the header that is blank, or holds only quotes or separators, such as {@code ""}. */
public enum EmptyCells {
    /** It is a row. It sorts as NaN does, and is written as an empty line. */
    MISSING,
    /** It is no row. */
    SKIP,
    /** A blank line is no row, and any other empty cell is refused. */
    SKIP_BLANK,
    /** As {@link #SKIP_BLANK}, but a blank line above a number is refused too: that number's row would be a guess. */
    SKIP_TRAILING_BLANK;

    /** How the user chooses. */
    public static final String ADVICE = "pass --empty missing to count it as a row, or --empty skip to leave it out";

    /** Returns whether the user chose it, so that no empty cell is refused. */
    boolean takesAll() {
        return this == MISSING || this == SKIP;
    }
}
