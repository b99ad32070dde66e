package io.hrs.internal.rows;

import io.hrs.internal.memory.Batch;
import io.hrs.internal.threads.Workers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The encoded keys of all rows, which are never stored whole. A row's word has some bits of its key above its row number, so
 * sorting words alone orders rows stably. A group is a range of words whose rows tie before some place in the key.
 */
final class Encoding {
    /**
     * A place in the key.
     *
     * @param offset the bits of a number, or the units of a string, that lie before it in its field
     */
    record Place(int field, int offset) {}

    static final Place START = new Place(0, 0);

    private final Field[] fields;
    final int rowBits;
    final int rowMask;

    /** A word keeps its sign bit clear. */
    private final int keyBits;

    Encoding(List<Key> keys, int rows, Workers workers) {
        List<Field> all = new ArrayList<>();
        keys.forEach(key -> key.addFields(all, workers));
        all.removeIf(field -> field instanceof NumberField number && number.bits() == 0);
        fields = all.toArray(Field[]::new);
        rowBits = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, rows - 1));
        rowMask = (int) ((1L << rowBits) - 1);
        keyBits = Long.SIZE - 1 - rowBits;
    }

    boolean isEnd(Place place) {
        return place.field == fields.length;
    }

    /** Returns the field at a place if it is one of strings. */
    @Nullable
    TextField textAt(Place place) {
        return !isEnd(place) && fields[place.field] instanceof TextField text ? text : null;
    }

    /** Returns the place of what {@link TextField#firstDifference} found from {@code place} on. */
    static Place skipTo(Place place, int difference) {
        return difference == TextField.NOWHERE ? new Place(place.field + 1, 0) : new Place(place.field, difference);
    }

    int units(int unitBits) {
        return keyBits / unitBits;
    }

    /** Returns the place after the numbers that one word takes from {@code place} on. */
    Place afterNumbers(Place place) {
        int field = place.field;
        int end = place.offset + keyBits;
        while (field < fields.length && fields[field] instanceof NumberField number) {
            if (end < number.bits()) {
                return new Place(field, end);
            }
            end -= number.bits();
            field++;
        }
        return new Place(field, 0);
    }

    /**
     * Gives each word of a range the numbers from {@code place} on.
     *
     * @param batch room for the range if its rows are its indexes, which lets them be read in bulk
     */
    void fillNumbers(long[] words, int from, int to, Place place, @Nullable Batch batch) {
        Place end = afterNumbers(place);
        int last = end.offset > 0 ? end.field : end.field - 1;
        for (int i = from; i < to; i++) {
            words[i] &= rowMask;
        }
        for (int field = last, target = rowBits; field >= place.field; field--) {
            NumberField number = (NumberField) fields[field];
            int stop = field == end.field ? end.offset : number.bits();
            int width = stop - (field == place.field ? place.offset : 0);
            int shift = number.shift() + number.bits() - stop;
            long mask = (1L << width) - 1;
            if (batch == null) {
                for (int i = from; i < to; i++) {
                    words[i] |= (((number.numbers().rank((int) words[i] & rowMask) - number.min()) >>> shift) & mask)
                            << target;
                }
            } else {
                number.numbers().read(from, to - from, batch);
                addBits(batch.words, number.min(), shift, mask, target, words, from, to);
            }
            target += width;
        }
    }

    private static void addBits(
            long[] ranks, long min, int shift, long mask, int target, long[] words, int from, int to) {
        for (int i = from; i < to; i++) {
            words[i] |= (((ranks[i - from] - min) >>> shift) & mask) << target;
        }
    }

    /** Returns the end of the group of sorted words that begins at {@code from}. */
    int endOfGroup(long[] words, int from, int to) {
        long last = words[from] | rowMask;
        int end = from + 1;
        while (end < to && words[end] <= last) {
            end++;
        }
        return end;
    }

    /** Returns the first index from {@code from} on whose sorted word ties with the next, or else {@code to}. */
    int nextTie(long[] words, int from, int to) {
        for (int i = from; i < to - 1; i++) {
            if ((words[i] ^ words[i + 1]) <= rowMask) {
                return i;
            }
        }
        return to;
    }

    /** Compares two rows that tie before the field. */
    int compare(int row, int other, int firstField) {
        for (int field = firstField; field < fields.length; field++) {
            int order = fields[field].compare(row, other);
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }
}
