package io.hrs.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortKey;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The part of the contract about strings and nulls. They are judged by the JDK's object sort. */
final class RowChecks {
    /** Zeros, both ends of Latin-1, and units whose order differs between UTF-16 and UTF-8. */
    private static final List<String> PIECES = List.of(
            "", "\0", "a", "b", "\u00ff", "\u0100", "\uffee", "\ud83d\ude00", "a shared prefix of some length/");

    private RowChecks() {}

    /** Strings that share prefixes, repeat, and begin each other. One in eleven is null. */
    private static @Nullable String[] strings(int length, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        @Nullable String[] strings = new String[length];
        for (int i = 0; i < length; i++) {
            String text = random.nextInt(8) == 0
                    ? "z".repeat(random.nextInt(150))
                    : random.ints(random.nextInt(6), 0, PIECES.size())
                            .mapToObj(PIECES::get)
                            .collect(Collectors.joining());
            strings[i] = random.nextInt(11) == 0 ? null : text;
        }
        return strings;
    }

    private static Column validity(int length, IntPredicate isValid) {
        byte[] bitmap = new byte[(length + 7) / 8];
        IntStream.range(0, length).filter(isValid).forEach(row -> bitmap[row / 8] |= (byte) (1 << row % 8));
        return Column.of(bitmap);
    }

    static void stringsAndObjects(Sorter sorter, int length) {
        @Nullable String[] strings = strings(length, 1);
        List<Integer> rows = IntStream.range(0, length).boxed().collect(Collectors.toCollection(ArrayList::new));
        List<Integer> falling = rows.stream()
                .sorted(Comparator.comparing(
                        row -> strings[row], Comparator.nullsLast(Comparator.<String>reverseOrder())))
                .toList();
        sorter.sortByString(rows, row -> strings[row], SortOptions.defaults().descending());
        assertEquals(falling, rows);

        @Nullable String[] expected = strings.clone();
        Arrays.sort(expected, Comparator.nullsLast(Comparator.<String>naturalOrder()));
        sorter.sort(strings);
        assertArrayEquals(expected, strings);
    }

    static void keysWithNulls(Sorter sorter, int length) {
        @Nullable String[] strings = strings(length, 2);
        byte[][] utf8 = Arrays.stream(strings(length, 3))
                .map(text -> String.valueOf(text).getBytes(StandardCharsets.UTF_8))
                .toArray(byte[][]::new);
        int[] offsets = new int[length + 1];
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (int row = 0; row < length; row++) {
            joined.writeBytes(utf8[row]);
            offsets[row + 1] = joined.size();
        }
        Column numbers = Keys.of(ElementType.LONG, length, row -> Distribution.mix(Distribution.mix(row) % 3));
        IntPredicate isValid = row -> Distribution.mix(~row) % 5 != 0;
        Column bitmap = validity(length, isValid);
        Comparator<Integer> byNumber = Comparator.comparing(
                row -> isValid.test(row) ? numbers.getBits(row) : null,
                Comparator.nullsFirst(Comparator.<Long>reverseOrder()));
        Comparator<Integer> byString =
                Comparator.comparing(row -> strings[row], Comparator.nullsFirst(Comparator.<String>naturalOrder()));
        Comparator<Integer> byBytes = Comparator.comparing(
                row -> isValid.test(row) ? utf8[row] : null, Comparator.nullsLast(Arrays::compareUnsigned));
        SortKey number = SortKey.descending(numbers).withValidity(bitmap).nullsFirst();
        SortKey string = SortKey.ascendingStrings(strings).nullsFirst();

        assertArrayEquals(
                OperationChecks.stableOrder(length, byNumber.thenComparing(byString)),
                sorter.argsort(List.of(number, string)));
        for (Layout layout : List.of(Layout.ARRAY, Layout.UNALIGNED_DIRECT_BUFFER, Layout.CONCATENATION)) {
            Column bytes = layout.allocate(ElementType.BYTE, joined.size());
            Column.of(joined.toByteArray()).copyTo(bytes);
            SortKey text = SortKey.ascendingBytes(bytes, Column.of(offsets)).withValidity(bitmap);
            assertArrayEquals(
                    OperationChecks.stableOrder(
                            length, byBytes.thenComparing(byNumber).thenComparing(byString)),
                    sorter.argsort(List.of(text, number, string)));
            assertArrayEquals(
                    OperationChecks.stableOrder(length, (a, b) -> Arrays.compareUnsigned(utf8[b], utf8[a])),
                    sorter.argsort(List.of(
                            SortKey.descendingBytes(bytes, Keys.of(ElementType.LONG, length + 1, i -> offsets[i])))));
        }

        SortKey pastTheEnd = SortKey.ascendingBytes(Column.of(new byte[4]), Column.of(new int[] {0, 2, 5}));
        assertThrows(IndexOutOfBoundsException.class, () -> sorter.argsort(List.of(pastTheEnd)));
        assertThrows(IllegalArgumentException.class, () -> string.withValidity(bitmap.slice(1, bitmap.length())));
    }
}
