package io.hrs.cli.internal.text;

import io.hrs.external.RowBatch;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.stream.LongStream;

/**
 * Scans one number at a time from bytes, and turns it into words that compare as its exact value does. It never
 * rounds to a double. The first word holds the sign, the exponent and 14 digits, and each further word 18 digits; a
 * word's lowest bit tells whether digits other than zeros follow.
 *
 * <p>A number must be followed by a line end, and the array must reach {@link #PADDING} bytes beyond that.
 */
public final class Decimal {
    public static final int PADDING = Long.BYTES;
    static final int NOT_A_NUMBER = -1;

    /** The largest exponent that may be written. With a line's worth of digits added, it still fits the first word. */
    static final int MAX_EXPONENT = 9999;

    private static final int EXPONENT_BIAS = 2 * MAX_EXPONENT;
    private static final int LEADING_DIGITS = 14;
    private static final int DIGITS_PER_WORD = 18;
    /** Any 19 digits fit an unsigned long. */
    private static final int KEPT_DIGITS = 19;

    /** The first word of NaN. */
    static final long NAN = Long.MAX_VALUE - 1;

    private static final long INFINITY = NAN - 2;
    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> power * 10).limit(KEPT_DIGITS).toArray();
    private static final VarHandle LITTLE_ENDIAN_LONG =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private boolean negative;
    /** The first {@link #KEPT_DIGITS} significant digits. */
    private long mantissa;

    private int digits;
    private boolean droppedDigits;
    /** The value is 0.d1d2d3... times ten to this power. */
    private int exponent;

    private int firstSignificant;
    private int endOfDigits;
    /** The first word of infinity or NaN; else 0. */
    private long special;

    private boolean digitsOnly;
    private boolean plain;

    /** Reads the number at {@code start}, and returns where it ends, or {@link #NOT_A_NUMBER}. */
    public int scan(byte[] bytes, int start) {
        byte sign = bytes[start];
        negative = sign == '-';
        // No branch on the sign, which is as good as random. The two differ in one bit once '+' is subtracted.
        int at = start + (((sign - '+') & ~2) == 0 ? 1 : 0);
        if (sign == (byte) 0xE2 && bytes[start + 1] == (byte) 0x88 && bytes[start + 2] == (byte) 0x92) {
            // U+2212, the typographer's minus.
            negative = true;
            at += 3;
        }
        int firstDigit = at;
        mantissa = 0;
        digits = 0;
        droppedDigits = false;
        special = 0;

        firstSignificant = skipZeros(bytes, at);
        at = scanDigits(bytes, firstSignificant);
        exponent = at - firstSignificant;
        int written = at - firstDigit;
        int endOfInteger = at;
        if (bytes[at] == '.') {
            int fraction = ++at;
            if (digits == 0) {
                at = skipZeros(bytes, at);
                firstSignificant = at;
                exponent = fraction - at;
            }
            at = scanDigits(bytes, at);
            written += at - fraction;
        }
        endOfDigits = at;
        if (written == 0) {
            digitsOnly = false;
            return scanSpecial(bytes, firstDigit);
        }
        if ((bytes[at] | 0x20) == 'e') {
            at = scanExponent(bytes, at + 1);
        }
        digitsOnly = at == endOfInteger;
        plain = sign != '+' && sign > 0 && written == Math.max(1, digits);
        return at;
    }

    private static int skipZeros(byte[] bytes, int from) {
        int at = from;
        while (bytes[at] == '0') {
            at++;
        }
        return at;
    }

    /** Takes up to eight digits at a time, with no branch on how many there are. */
    private int scanDigits(byte[] bytes, int from) {
        int at = from;
        while (true) {
            long eight = (long) LITTLE_ENDIAN_LONG.get(bytes, at) ^ 0x3030303030303030L;
            // A byte is a digit if it is now below 10. A carry only spoils bytes after the first that is not.
            long others = (eight | (eight + 0x7676767676767676L)) & 0x8080808080808080L;
            int count = Long.numberOfTrailingZeros(others) >>> 3;
            if (count == 0) {
                return at;
            }
            if (digits + count > KEPT_DIGITS) {
                return scanLongTail(bytes, at);
            }
            mantissa = mantissa * POWERS_OF_TEN[count] + valueOf(eight << (Long.SIZE - count * Byte.SIZE));
            digits += count;
            at += count;
            if (count < Long.BYTES) {
                return at;
            }
        }
    }

    /** Joins eight digits, the first in the lowest byte: into pairs, then fours, then one number. */
    private static long valueOf(long eight) {
        long pairs = (eight * 10 + (eight >>> 8)) & 0x00FF00FF00FF00FFL;
        long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
        return (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
    }

    private int scanLongTail(byte[] bytes, int from) {
        int at = from;
        for (; isDigit(bytes[at]); at++) {
            if (digits < KEPT_DIGITS) {
                mantissa = mantissa * 10 + (bytes[at] - '0');
                digits++;
            } else {
                droppedDigits |= bytes[at] != '0';
            }
        }
        return at;
    }

    private int scanExponent(byte[] bytes, int from) {
        int first = bytes[from] == '-' || bytes[from] == '+' ? from + 1 : from;
        int at = first;
        int value = 0;
        for (; isDigit(bytes[at]) && value <= MAX_EXPONENT; at++) {
            value = value * 10 + (bytes[at] - '0');
        }
        exponent += bytes[from] == '-' ? -value : value;
        return at == first || value > MAX_EXPONENT ? NOT_A_NUMBER : at;
    }

    private int scanSpecial(byte[] bytes, int at) {
        if (spells(bytes, at, "nan")) {
            negative = false;
            special = NAN;
            return at + "nan".length();
        }
        special = INFINITY;
        if (spells(bytes, at, "infinity")) {
            return at + "infinity".length();
        }
        return spells(bytes, at, "inf") ? at + "inf".length() : NOT_A_NUMBER;
    }

    private static boolean spells(byte[] bytes, int at, String lowerCase) {
        for (int i = 0; i < lowerCase.length(); i++) {
            if ((bytes[at + i] | 0x20) != lowerCase.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isDigit(byte character) {
        return character >= '0' && character <= '9';
    }

    /** Returns whether the number is written as an integer and a long can stand for it, which it cannot for -0. */
    boolean isLong() {
        return digitsOnly
                && exponent <= KEPT_DIGITS
                && (mantissa > 0 || (negative ? mantissa == Long.MIN_VALUE : mantissa == 0));
    }

    long longValue() {
        return negative ? -mantissa : mantissa;
    }

    /** Returns whether a number that {@link #isLong} is spelled as {@link Long#toString} spells it. */
    boolean isPlain() {
        return plain;
    }

    /** Returns whether the number is NaN. */
    public boolean isNan() {
        return special == NAN;
    }

    /** Adds the number that was just scanned from {@code start} to a row's key. With {@code zerosTie}, -0 is 0. */
    public void addTo(RowBatch batch, byte[] bytes, int start, boolean descending, boolean zerosTie) {
        long word = firstWord();
        addTo(batch, zerosTie && word == -1 ? 0 : word, bytes, start, descending);
    }

    /** The same for a number whose first word is known. Each word tells whether another follows, so no key begins another. */
    void addTo(RowBatch batch, long firstWord, byte[] bytes, int start, boolean descending) {
        long word = firstWord;
        batch.addKey(word, descending);
        for (int depth = 1; continues(word); depth++) {
            word = word(bytes, start, depth);
            batch.addKey(word, descending);
        }
    }

    long firstWord() {
        long magnitude = special;
        if (digits > 0) {
            long leading;
            boolean more = false;
            if (digits <= LEADING_DIGITS) {
                leading = mantissa * POWERS_OF_TEN[LEADING_DIGITS - digits];
            } else {
                long divisor = POWERS_OF_TEN[digits - LEADING_DIGITS];
                // The divisor is even, so halving both gives the unsigned quotient.
                leading = (mantissa >>> 1) / (divisor >>> 1);
                more = droppedDigits || leading * divisor != mantissa;
            }
            magnitude = ((exponent + EXPONENT_BIAS) * POWERS_OF_TEN[LEADING_DIGITS] + leading) * 2 + (more ? 1 : 0);
        }
        return negative ? ~magnitude : magnitude;
    }

    /** Returns a word of the number at {@code start}. All its earlier words must {@link #continues continue}. */
    long word(byte[] bytes, int start, int depth) {
        scan(bytes, start);
        if (depth == 0) {
            return firstWord();
        }
        int index = -LEADING_DIGITS - (depth - 1) * DIGITS_PER_WORD;
        long value = 0;
        boolean more = false;
        for (int at = firstSignificant; at < endOfDigits && !more; at++) {
            if (bytes[at] != '.') {
                if (index >= DIGITS_PER_WORD) {
                    more = bytes[at] != '0';
                } else if (index >= 0) {
                    value += (bytes[at] - '0') * POWERS_OF_TEN[DIGITS_PER_WORD - 1 - index];
                }
                index++;
            }
        }
        long magnitude = value * 2 + (more ? 1 : 0);
        return negative ? ~magnitude : magnitude;
    }

    static boolean continues(long word) {
        return ((word < 0 ? ~word : word) & 1) != 0;
    }
}
