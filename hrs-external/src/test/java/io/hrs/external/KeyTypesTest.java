package io.hrs.external;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.RecordLayout;
import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every type of key, signed or not and in both directions, goes through a spill. The JDK's comparisons judge the result. */
class KeyTypesTest {
    /** More than fit the least memory limit, even as bytes. */
    private static final int LENGTH = 160_000;

    private static final int[] ALL_ROWS = IntStream.range(0, LENGTH).toArray();

    private final AtomicInteger runs = new AtomicInteger();

    @TempDir
    Path folder;

    record Order(ElementType type, boolean unsigned, boolean descending) {
        SortOptions options() {
            return descending ? SortOptions.defaults().descending() : SortOptions.defaults();
        }

        int compare(long a, long b) {
            int ascending = switch (type) {
                case BYTE -> unsigned ? Byte.compareUnsigned((byte) a, (byte) b) : Byte.compare((byte) a, (byte) b);
                case SHORT ->
                    unsigned ? Short.compareUnsigned((short) a, (short) b) : Short.compare((short) a, (short) b);
                case CHAR -> Character.compare((char) a, (char) b);
                case INT -> unsigned ? Integer.compareUnsigned((int) a, (int) b) : Integer.compare((int) a, (int) b);
                case LONG -> unsigned ? Long.compareUnsigned(a, b) : Long.compare(a, b);
                case FLOAT -> Float.compare(Float.intBitsToFloat((int) a), Float.intBitsToFloat((int) b));
                case DOUBLE -> Double.compare(Double.longBitsToDouble(a), Double.longBitsToDouble(b));
            };
            return descending ? -ascending : ascending;
        }
    }

    static List<Order> orders() {
        List<Order> orders = new ArrayList<>();
        for (ElementType type : ElementType.values()) {
            for (boolean descending : new boolean[] {false, true}) {
                orders.add(new Order(type, false, descending));
                if (!type.isFloatingPoint()) {
                    orders.add(new Order(type, true, descending));
                }
            }
        }
        return orders;
    }

    static List<Order> integerOrders() {
        return orders().stream().filter(order -> !order.type.isFloatingPoint()).toList();
    }

    private ExternalSorter sorter() {
        return ExternalSorter.of(SorterConfig.defaults().withThreads(2).withMemoryLimit(ExternalSorter.MIN_MEMORY))
                .withSpillFolder(folder)
                .withListener(stats -> runs.incrementAndGet());
    }

    /** Half the keys lie near zero or near the sign bit, which makes ties, both zeros and NaNs of both signs. */
    private static Column keys(ElementType type, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Column keys = Column.allocateArray(type, LENGTH);
        for (int row = 0; row < LENGTH; row++) {
            long edge = (random.nextLong(2) << (type.bits() - 1)) + random.nextInt(-3, 3);
            keys.setBits(row, random.nextBoolean() ? edge : random.nextLong());
        }
        return keys;
    }

    private static int[] stableOrder(Comparator<Integer> byRow) {
        return IntStream.range(0, LENGTH)
                .boxed()
                .sorted(byRow)
                .mapToInt(row -> row)
                .toArray();
    }

    private static long[] gather(Column column, int[] rows) {
        return Arrays.stream(rows).mapToLong(column::getBits).toArray();
    }

    /** Returns the bits of the keys, and of any values. */
    private long[][] spill(Order order, SortOptions options, Column keys, Column values) {
        Column sortedKeys = Column.allocateArray(order.type, LENGTH);
        Column sortedValues = Column.allocateArray(values == null ? order.type : values.type(), LENGTH);
        long filled = 0;
        runs.set(0);
        try (KeySort sort =
                sorter().sortKeys(order.type, order.unsigned, values == null ? null : values.type(), options)) {
            if (values == null) {
                sort.add(keys);
            } else {
                sort.add(keys, values);
            }
            while (sort.next()) {
                long end = filled + sort.keys().length();
                sort.keys().copyTo(sortedKeys.slice(filled, end));
                if (values != null) {
                    sort.values().copyTo(sortedValues.slice(filled, end));
                }
                filled = end;
            }
        }
        assertThat(filled).isEqualTo(LENGTH);
        assertThat(runs).as("runs").hasValueGreaterThan(1);
        return new long[][] {gather(sortedKeys, ALL_ROWS), gather(sortedValues, ALL_ROWS)};
    }

    @ParameterizedTest
    @MethodSource("orders")
    void keysPairsAndRecordsComeBackInOrder(Order order) {
        Column keys = keys(order.type, 1);
        long[] bits = gather(keys, ALL_ROWS);
        int[] rows = stableOrder((a, b) -> order.compare(bits[a], bits[b]));
        long[] expected = gather(keys, rows);

        // Each type of value meets several types of key.
        Column values = keys(ElementType.values()[orders().indexOf(order) % ElementType.values().length], 2);
        long[][] pairs = spill(order, order.options().stable(), keys, values);
        assertThat(Arrays.mismatch(pairs[0], expected)).isEqualTo(-1);
        assertThat(Arrays.mismatch(pairs[1], gather(values, rows))).isEqualTo(-1);

        long[] alone = spill(order, order.options(), keys, null)[0];
        assertThat(IntStream.range(0, LENGTH).filter(i -> order.compare(alone[i], expected[i]) != 0))
                .isEmpty();
        Arrays.sort(alone);
        Arrays.sort(expected);
        assertThat(Arrays.mismatch(alone, expected)).isEqualTo(-1);

        assertThat(Arrays.mismatch(orderAsRecords(order, keys), rows)).isEqualTo(-1);
    }

    private int[] orderAsRecords(Order order, Column keys) {
        int size = order.type.bytes();
        byte[] records = new byte[LENGTH * size];
        keys.copyTo(Column.of(ByteBuffer.wrap(records), order.type));
        RecordLayout signed = RecordLayout.withTypedKey(size, 0, order.type, ByteOrder.BIG_ENDIAN);
        RecordLayout layout = order.unsigned ? signed.asUnsigned() : signed;
        SortOptions options = order.options();
        ByteBuffer rows = ByteBuffer.allocate(LENGTH * Integer.BYTES);
        try (RowSort sort = sorter().sortRows()) {
            RowBatch batch = new RowBatch();
            for (int row = 0; row < LENGTH; row++) {
                batch.addKey(records, row * size, layout, options)
                        .addPayload(rows.putInt(0, row).array(), 0, Integer.BYTES)
                        .endRow();
            }
            sort.add(batch);
            for (batch = sort.next(); batch.size() > 0; batch = sort.next()) {
                rows.put(batch.payloads(), 0, batch.payloadStart(batch.size()));
            }
        }
        return Column.of(rows.flip(), ElementType.INT).toIntArray();
    }

    @ParameterizedTest
    @MethodSource("integerOrders")
    void aBitRangeOrdersIntegersByThoseBitsAlone(Order order) {
        ElementType type = order.type;
        Column keys = keys(type, 3);
        int from = type.bits() - 5;
        Comparator<Integer> ascending = Comparator.comparingLong(row -> keys.getBits(row) >>> from & 31);
        int[] rows = stableOrder(order.descending ? ascending.reversed() : ascending);
        long[] sorted = spill(order, order.options().stable().bits(from, type.bits()), keys, null)[0];
        assertThat(Arrays.mismatch(sorted, gather(keys, rows))).isEqualTo(-1);
    }
}
