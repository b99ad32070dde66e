package io.hrs.testkit;

import static io.hrs.ElementType.BYTE;
import static io.hrs.ElementType.DOUBLE;
import static io.hrs.ElementType.FLOAT;
import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static io.hrs.ElementType.SHORT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.RecordLayout;
import io.hrs.SortKey;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The part of the contract about operations derived from the pair sort. They are judged by the JDK's object sort. */
final class OperationChecks {
    private static final SortOptions ASCENDING = SortOptions.defaults();
    private static final SortOptions DESCENDING = ASCENDING.descending();

    private OperationChecks() {}

    static Comparator<Integer> byRow(Column keys) {
        if (keys.isFloat16() || keys.isBFloat16()) {
            return Comparator.comparing(row -> keys.isFloat16()
                    ? half((int) keys.getBits(row))
                    : Float.intBitsToFloat((int) keys.getBits(row) << 16));
        }
        return switch (keys.type()) {
            case FLOAT -> Comparator.comparing(row -> Float.intBitsToFloat((int) keys.getBits(row)));
            case DOUBLE -> Comparator.comparing(row -> Double.longBitsToDouble(keys.getBits(row)));
            default ->
                Comparator.comparing(
                        (Integer row) -> keys.getBits(row), keys.isUnsigned() ? Long::compareUnsigned : Long::compare);
        };
    }

    private static float half(int bits) {
        int exponent = bits >> 10 & 31;
        int fraction = bits & 1023;
        float magnitude = exponent == 0
                ? Math.scalb((float) fraction, -24)
                : Math.scalb((float) (1024 + fraction), exponent - 25);
        if (exponent == 31) {
            magnitude = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
        }
        return (bits & 0x8000) == 0 ? magnitude : -magnitude;
    }

    static int[] stableOrder(long length, Comparator<Integer> byRow) {
        return IntStream.range(0, (int) length)
                .boxed()
                .sorted(byRow)
                .mapToInt(row -> row)
                .toArray();
    }

    static long[] gathered(Column column, int[] rows) {
        return Arrays.stream(rows).mapToLong(column::getBits).toArray();
    }

    static void severalKeys(Sorter sorter, int length) {
        Column group = Keys.of(SHORT, length, i -> Distribution.mix(i) % 2);
        Column score = Keys.awkward(FLOAT, length);
        Column id = Keys.of(LONG, length, i -> Distribution.mix(~i) << 61).asUnsigned();
        Column payload = Layout.CONCATENATION.allocate(INT, length);
        Distribution.UNIFORM.fill(payload, 1);
        int[] expected = stableOrder(
                length, byRow(group).thenComparing(byRow(score).reversed()).thenComparing(byRow(id)));

        int[] order =
                sorter.argsort(List.of(SortKey.ascending(group), SortKey.descending(score), SortKey.ascending(id)));
        assertArrayEquals(expected, order);

        Column[] columns = {group, score, id, payload};
        Object[] permuted =
                Arrays.stream(columns).map(column -> gathered(column, order)).toArray();
        sorter.permute(order, columns);
        order[0] = order[1];
        assertThrows(IllegalArgumentException.class, () -> sorter.permute(order, columns));
        assertThrows(IllegalArgumentException.class, () -> sorter.permute(expected, id, payload, id));
        assertArrayEquals(permuted, Arrays.stream(columns).map(Keys::bits).toArray());
    }

    static void segments(Sorter sorter, int length) {
        int[] offsets = {3, 3, 4, 6, 14, 23, 23, 23, 200, length / 2 + 200, length + 200, length + 200};
        for (ElementType type : List.of(DOUBLE, INT, BYTE)) {
            Column keys = Keys.awkward(type, length + 205);
            Integer[] rows = IntStream.range(0, length + 205).boxed().toArray(Integer[]::new);
            for (int i = 1; i < offsets.length; i++) {
                Arrays.sort(rows, offsets[i - 1], offsets[i], byRow(keys).reversed());
            }
            int[] expected = Arrays.stream(rows).mapToInt(row -> row).toArray();
            long[] expectedKeys = gathered(keys, expected);
            int[] values = IntStream.range(0, rows.length).toArray();
            Column alone = Keys.copy(keys);

            sorter.sortSegments(keys, Column.of(values), Column.of(offsets), DESCENDING.stable());
            sorter.sortSegments(alone, Column.of(offsets), DESCENDING.stable());
            Column pastTheEnd = Column.of(new long[] {0, 100, keys.length() + 1});
            Column decreasing = Column.of(new int[] {0, 100, 99});
            assertThrows(IndexOutOfBoundsException.class, () -> sorter.sortSegments(keys, pastTheEnd, ASCENDING));
            assertThrows(IllegalArgumentException.class, () -> sorter.sortSegments(keys, decreasing, ASCENDING));
            assertArrayEquals(expected, values);
            assertArrayEquals(expectedKeys, Keys.bits(keys));
            assertArrayEquals(expectedKeys, Keys.bits(alone));
        }
    }

    static void topK(Sorter sorter, int length) {
        for (Column keys : List.of(
                Keys.awkward(FLOAT, length),
                Keys.awkward(LONG, length + 3).slice(3, length + 3).asUnsigned(),
                Keys.awkward(SHORT, length),
                Keys.awkward(SHORT, length).asFloat16(),
                Keys.awkward(BYTE, length),
                Distribution.UNIFORM.generate(INT, length, 1),
                Distribution.REVERSED.generate(DOUBLE, length, 1),
                Distribution.CONSTANT.generate(INT, length, 1))) {
            long[] before = Keys.bits(keys);
            int[] up = stableOrder(length, byRow(keys));
            int[] down = stableOrder(length, byRow(keys).reversed());
            for (int k : new int[] {0, 1, length / 9, length / 2, length - 1, length + 1}) {
                int count = Math.min(k, length);
                assertArrayEquals(Arrays.copyOf(up, count), sorter.argTopK(keys, k, ASCENDING));
                assertArrayEquals(gathered(keys, Arrays.copyOf(up, count)), Keys.bits(sorter.topK(keys, k, ASCENDING)));
                assertArrayEquals(
                        gathered(keys, Arrays.copyOf(down, count)), Keys.bits(sorter.topK(keys, k, DESCENDING)));
            }
            assertArrayEquals(before, Keys.bits(keys));
        }
    }

    /** Segments of every short length, then a few long ones, in every kind of order. */
    static void manySegments(Sorter sorter, int length) {
        SplittableRandom random = new SplittableRandom(length);
        int[] offsets = IntStream.iterate(
                        1,
                        at -> at < length,
                        at -> at + random.nextInt(at < length / 2 ? 2 << random.nextInt(8) : length / 3))
                .toArray();
        for (ElementType type : Keys.WIDE_TYPES) {
            Column input = Keys.awkward(type, length);
            Integer[] rows = IntStream.range(0, length).boxed().toArray(Integer[]::new);
            for (int i = 1; i < offsets.length; i++) {
                Arrays.sort(rows, offsets[i - 1], offsets[i], byRow(input));
            }
            int[] expected = Arrays.stream(rows).mapToInt(row -> row).toArray();
            Column keys = Keys.copy(input);
            long[] values = LongStream.range(0, length).toArray();
            sorter.sortSegments(
                    keys, Column.of(values), Keys.of(LONG, offsets.length, i -> offsets[i]), ASCENDING.stable());
            assertArrayEquals(Arrays.stream(expected).asLongStream().toArray(), values);
            assertArrayEquals(gathered(input, expected), Keys.bits(keys));

            Column alone = Layout.CONCATENATION.allocate(type, length);
            input.copyTo(alone);
            sorter.sortSegments(alone, Column.of(offsets).asUnsigned(), ASCENDING);
            Comparator<Integer> acrossBoth = byRow(Column.concat(keys, alone));
            assertTrue(
                    IntStream.range(0, length).allMatch(i -> acrossBoth.compare(i, length + i) == 0),
                    "segments of " + type);
        }
    }

    static void selection(Sorter sorter, int length) {
        for (Column input : List.of(
                Keys.awkward(DOUBLE, length),
                Keys.awkward(SHORT, length).asBFloat16(),
                Distribution.UNIFORM.generate(INT, length, 1),
                Distribution.AND_5.generate(LONG, length, 1))) {
            int[] sorted = stableOrder(length, byRow(input).reversed());
            for (int index : new int[] {0, length / 3, length - 1}) {
                Column alone = Keys.copy(input);
                Column keys = Keys.copy(input);
                int[] rows = IntStream.range(0, length).toArray();
                sorter.select(alone, index, DESCENDING);
                sorter.select(keys, Column.of(rows), index, DESCENDING);
                assertArrayEquals(gathered(input, rows), Keys.bits(keys), "each key keeps its value");
                assertArrayEquals(
                        IntStream.range(0, length).toArray(),
                        Arrays.stream(rows).sorted().toArray());
                assertArrayEquals(
                        Arrays.stream(Keys.bits(input)).sorted().toArray(),
                        Arrays.stream(Keys.bits(alone)).sorted().toArray());
                for (Column result : List.of(alone, keys)) {
                    Comparator<Integer> order =
                            byRow(Column.concat(input, result)).reversed();
                    for (int i = 0; i < length; i++) {
                        int side = Integer.signum(order.compare(length + i, sorted[index]));
                        assertTrue(
                                side == 0 || side == Integer.signum(i - index),
                                "a key is on the wrong side of the selected one");
                    }
                }
            }
            assertThrows(IndexOutOfBoundsException.class, () -> sorter.select(input, length, ASCENDING));
            assertThrows(IllegalArgumentException.class, () -> sorter.select(input, input, 0, ASCENDING));
        }
    }

    /** The oracle shares the code that counts narrow keys and maps 16-bit floats, so these are judged without it. */
    static void narrowKeys(Sorter sorter, int length) {
        Column shorts = Keys.awkward(SHORT, length);
        for (Column input : List.of(
                Keys.awkward(BYTE, length),
                Keys.awkward(ElementType.CHAR, length),
                shorts,
                shorts.asUnsigned(),
                shorts.asFloat16(),
                shorts.asBFloat16())) {
            for (SortOptions options : List.of(ASCENDING, DESCENDING)) {
                int[] expected = stableOrder(
                        length, options.isDescending() ? byRow(input).reversed() : byRow(input));
                Column stable = Keys.copy(input);
                sorter.sort(stable, options.stable());
                assertArrayEquals(gathered(input, expected), Keys.bits(stable), input + ", " + options);
                assertArrayEquals(expected, sorter.argsort(input, options.stable()));

                Column keys = Keys.like(
                        input,
                        (options.isDescending() ? Layout.CONCATENATION : Layout.ARRAY).allocate(input.type(), length));
                input.copyTo(keys);
                sorter.sort(keys, options);
                Comparator<Integer> acrossBoth = byRow(Column.concat(stable, keys));
                assertTrue(
                        IntStream.range(0, length).allMatch(i -> acrossBoth.compare(i, length + i) == 0),
                        input + ", " + options);
                assertArrayEquals(
                        Arrays.stream(Keys.bits(input)).sorted().toArray(),
                        Arrays.stream(Keys.bits(keys)).sorted().toArray());
            }
        }
    }

    static void records(Sorter sorter, int count) {
        int size = 23;
        // Keys mostly agree in their first two words, so that every word decides some ties.
        byte[] input = (byte[]) Keys.of(BYTE, count * size, i -> {
                    int at = i % size;
                    long random = Distribution.mix(i);
                    return at == 2 || at == 12 ? random & 0x80 : at < 19 && i / size % 50 > 0 ? 1 : random;
                })
                .array();
        Comparator<Integer> byBytes = (a, b) ->
                Arrays.compareUnsigned(input, a * size + 2, a * size + 21, input, b * size + 2, b * size + 21);
        ByteBuffer little = ByteBuffer.wrap(input).order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer big = ByteBuffer.wrap(input);
        checkRecords(sorter, input, RecordLayout.withByteKey(size, 2, 19), ASCENDING, byBytes);
        checkRecords(sorter, input, RecordLayout.withByteKey(size, 2, 19), DESCENDING, byBytes.reversed());
        checkRecords(
                sorter,
                input,
                RecordLayout.withTypedKey(size, 15, DOUBLE, ByteOrder.LITTLE_ENDIAN),
                DESCENDING,
                Comparator.<Integer, Double>comparing(row -> little.getDouble(row * size + 15))
                        .reversed());
        checkRecords(
                sorter,
                input,
                RecordLayout.withTypedKey(size, 19, INT, ByteOrder.BIG_ENDIAN).asUnsigned(),
                ASCENDING,
                Comparator.comparing(row -> big.getInt(row * size + 19), Integer::compareUnsigned));
        Column partRecord = Column.of(input).slice(0, size + 1);
        assertThrows(
                IllegalArgumentException.class,
                () -> sorter.sortRecords(partRecord, RecordLayout.withByteKey(size, 0, 1), ASCENDING));
    }

    private static void checkRecords(
            Sorter sorter, byte[] input, RecordLayout layout, SortOptions options, Comparator<Integer> byRow) {
        int size = layout.recordSize();
        ByteBuffer expected = ByteBuffer.allocate(input.length);
        for (int row : stableOrder(input.length / size, byRow)) {
            expected.put(input, row * size, size);
        }
        Column records = Layout.CONCATENATION.allocate(BYTE, input.length);
        Column.of(input).copyTo(records);
        sorter.sortRecords(records, layout, options);
        assertArrayEquals(expected.array(), (byte[]) Keys.copy(records).array(), layout + ", " + options);
    }

    @SuppressWarnings("JdkObsolete") // A linked list is among the kinds to be sorted.
    static void objects(Sorter sorter, int length) {
        double[] scores = (double[]) Keys.awkward(DOUBLE, length).array();
        List<Integer> rows = IntStream.range(0, length).boxed().toList();
        List<Integer> byScore =
                rows.stream().sorted(byRow(Column.of(scores)).reversed()).toList();
        for (List<Integer> list :
                List.of(new ArrayList<>(rows), new LinkedList<>(rows), new CopyOnWriteArrayList<>(rows))) {
            sorter.sortByDouble(list, row -> scores[row], DESCENDING);
            assertEquals(byScore, list);
        }

        Integer[] array = rows.toArray(Integer[]::new);
        assertThrows(
                ArithmeticException.class, () -> sorter.sortByLong(array, row -> -7 / (length - 1 - row), ASCENDING));
        assertEquals(rows, List.of(array));
        AtomicInteger calls = new AtomicInteger();
        sorter.sortByLong(
                array,
                row -> {
                    calls.incrementAndGet();
                    return Distribution.mix(row) % 9;
                },
                ASCENDING);
        assertEquals(length, calls.get(), "calls of the key function");
        assertEquals(
                rows.stream()
                        .sorted(Comparator.comparingLong(row -> Distribution.mix(row) % 9))
                        .toList(),
                List.of(array));
    }
}
