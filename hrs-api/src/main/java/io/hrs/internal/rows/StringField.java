package io.hrs.internal.rows;

import org.jspecify.annotations.Nullable;

/** Strings in the order of {@link String#compareTo}. */
final class StringField extends TextField {
    private final @Nullable String[] strings;
    private final @Nullable Nulls nulls;

    StringField(@Nullable String[] strings, @Nullable Nulls nulls, boolean descending) {
        super(descending);
        this.strings = strings;
        this.nulls = nulls;
    }

    private String of(int row) {
        String string = strings[row];
        return string == null || (nulls != null && nulls.has(row)) ? "" : string;
    }

    @Override
    public int compare(int row, int other) {
        return descending ? of(other).compareTo(of(row)) : of(row).compareTo(of(other));
    }

    /** All strings share what the least and the greatest do. Those are found by compareTo, which the JVM vectorises. */
    @Override
    int firstDifference(int row, long[] words, int from, int to, int rowMask, int place) {
        String least = of(row);
        String greatest = least;
        for (int i = from; i < to; i++) {
            String string = of((int) words[i] & rowMask);
            if (place < string.length() && place < least.length() && string.charAt(place) != least.charAt(place)) {
                return place;
            }
            int order = string.compareTo(greatest);
            if (order > 0) {
                greatest = string;
            } else if (order < 0 && string.compareTo(least) < 0) {
                least = string;
            }
        }
        int at = place;
        int end = Math.min(least.length(), greatest.length());
        if (least.equals(greatest)) {
            return NOWHERE;
        }
        while (at < end && least.charAt(at) == greatest.charAt(at)) {
            at++;
        }
        return at;
    }

    @Override
    boolean fill(long[] words, int from, int to, int rowBits, int place, int units, int unitBits) {
        long flip = descending ? (1L << (units * unitBits)) - 1 : 0;
        long rowMask = (1L << rowBits) - 1;
        int seen = 0;
        for (int i = from; i < to; i++) {
            long row = words[i] & rowMask;
            String string = of((int) row);
            int left = string.length() - place;
            long key = 0;
            for (int unit = 0; unit < units; unit++) {
                int value = unit < left ? string.charAt(place + unit) : 0;
                seen |= value;
                key = key << unitBits | value;
            }
            words[i] = (key ^ flip) << rowBits | row;
        }
        return seen >>> unitBits == 0;
    }

    @Override
    int touch(int row, int place) {
        String string = of(row);
        return place < string.length() ? string.charAt(place) : 0;
    }
}
