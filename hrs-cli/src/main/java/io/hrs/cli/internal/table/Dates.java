package io.hrs.cli.internal.table;

import io.hrs.cli.internal.table.TableOptions.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times as seconds and nanoseconds from 1970. One without an offset counts as UTC. One thread uses it. */
final class Dates {
    private static final int SECONDS_PER_DAY = 86_400;
    private static final int ISO_DATE = "2024-12-31".length();
    private static final int ISO_SECOND = "2024-12-31T23:59:59".length();
    private static final String MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec";

    /** A year of two digits is in the 1900s from here on, as in POSIX. */
    private static final int PIVOT_YEAR = 69;

    private static final String TIME =
            "(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9})\\d*)?)?"
                    + "(?: ?(?<half>[ap])m)? ?(?:z|utc|gmt|(?<sign>[-+])(?<zoneHours>\\d\\d):?(?<zoneMinutes>\\d\\d)?)?";

    private static final String MONTH = "(?:" + MONTHS.replace(' ', '|') + ")[a-z]{0,6}";

    private static final Pattern SHAPE = Pattern.compile(
            "(?<date>\\d{4}[-/.]\\d{1,2}[-/.]\\d{1,2}|\\d{1,2}[-/]\\d{1,2}[-/]\\d\\d|\\d{1,2}[-/.]\\d{1,2}[-/.]\\d{4}|\\d\\d\\.\\d\\d\\.\\d\\d"
                    + "|\\d{1,2}\\.?[- ]" + MONTH + "\\.?[- ](?:\\d\\d){1,2}|" + MONTH
                    + "\\.? \\d{1,2},? \\d{4})?(?:(?:^|t|,? +)" + TIME + ")?",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern PUNCTUATION = Pattern.compile("[-/., ]+");

    private final @Nullable DateOrder order;
    long seconds;
    long nanos;

    Dates(@Nullable DateOrder order) {
        this.order = order;
    }

    static boolean looksLikeOne(String text) {
        return text.chars().anyMatch(Character::isDigit) && SHAPE.matcher(text).matches();
    }

    /** Reads the commonest ISO forms without making a string. Returns false for anything else. */
    boolean readIso(Cell cell) {
        byte[] bytes = cell.bytes;
        int at = cell.start;
        int length = cell.length() == ISO_SECOND + 1 && bytes[cell.end - 1] == 'Z' ? ISO_SECOND : cell.length();
        if ((length != ISO_DATE && length != ISO_SECOND) || bytes[at + 4] != '-' || bytes[at + 7] != '-') {
            return false;
        }
        int century = pair(bytes, at, 99);
        int year = pair(bytes, at + 2, 99);
        int month = pair(bytes, at + 5, 12);
        int day = pair(bytes, at + 8, 31);
        int time = 0;
        if (length == ISO_SECOND) {
            if ((bytes[at + 10] != 'T' && bytes[at + 10] != ' ') || bytes[at + 13] != ':' || bytes[at + 16] != ':') {
                return false;
            }
            int hour = pair(bytes, at + 11, 23);
            int minute = pair(bytes, at + 14, 59);
            int second = pair(bytes, at + 17, 59);
            time = (hour | minute | second) < 0 ? -1 : (hour * 60 + minute) * 60 + second;
        }
        if ((century | year | month | day | time) < 0) {
            return false;
        }
        seconds = days(100 * century + year, month, day) * SECONDS_PER_DAY + time;
        nanos = 0;
        return true;
    }

    /** Returns two digits as a number up to {@code most}, or else -1. */
    private static int pair(byte[] bytes, int at, int most) {
        int tens = bytes[at] - '0';
        int ones = bytes[at + 1] - '0';
        return tens < 0 || ones < 0 || ones > 9 || 10 * tens + ones > most ? -1 : 10 * tens + ones;
    }

    private long days(int year, int month, int day) {
        try {
            return LocalDate.of(year, month, day).toEpochDay();
        } catch (DateTimeException e) {
            throw new BadCell("is no day of the calendar; mend it, " + (order == null ? "" : "check --dates, ")
                    + "or add :text to the key");
        }
    }

    /** Returns false if the text is neither a date nor a time. */
    boolean read(String text) {
        Matcher shape = SHAPE.matcher(text);
        if (!shape.matches()) {
            return false;
        }
        seconds = shape.group("date") == null ? 0 : days(PUNCTUATION.split(shape.group("date"), -1)) * SECONDS_PER_DAY;
        int hour = number(shape, "hour");
        if (shape.group("half") != null) {
            hour = hour % 12 + (shape.group("half").equalsIgnoreCase("p") ? 12 : 0);
        }
        int offset = (number(shape, "zoneHours") * 60 + number(shape, "zoneMinutes"))
                * ("-".equals(shape.group("sign")) ? -1 : 1);
        seconds += (hour * 60L + number(shape, "minute") - offset) * 60 + number(shape, "second");
        nanos = shape.group("fraction") == null
                ? 0
                : Long.parseLong((shape.group("fraction") + "00000000").substring(0, 9));
        return true;
    }

    private static int number(Matcher shape, String group) {
        return shape.group(group) == null ? 0 : Integer.parseInt(shape.group(group));
    }

    private long days(String[] parts) {
        boolean monthFirst = Character.isLetter(parts[0].charAt(0));
        boolean named = monthFirst || Character.isLetter(parts[1].charAt(0));
        if (!named && parts[0].length() == 4) {
            return days(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]), Integer.parseInt(parts[2]));
        }
        if (!named && order == null) {
            throw new BadCell("may have the day or the month first; pass --dates dmy or --dates mdy");
        }
        int monthAt = (named ? monthFirst : order == DateOrder.MDY) ? 0 : 1;
        int month = named
                ? MONTHS.indexOf(parts[monthAt].substring(0, 3).toLowerCase(Locale.ROOT)) / 4 + 1
                : Integer.parseInt(parts[monthAt]);
        int year = Integer.parseInt(parts[2]);
        return days(
                parts[2].length() > 2 ? year : year + (year < PIVOT_YEAR ? 2000 : 1900),
                month,
                Integer.parseInt(parts[1 - monthAt]));
    }
}
