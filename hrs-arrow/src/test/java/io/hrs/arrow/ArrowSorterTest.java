package io.hrs.arrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Sorters;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.OutOfMemoryException;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.Decimal256Vector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.FixedSizeBinaryVector;
import org.apache.arrow.vector.Float2Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.LargeVarCharVector;
import org.apache.arrow.vector.NullVector;
import org.apache.arrow.vector.TimeStampMicroVector;
import org.apache.arrow.vector.TinyIntVector;
import org.apache.arrow.vector.UInt4Vector;
import org.apache.arrow.vector.UuidVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ViewVarCharVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.impl.UnionListWriter;
import org.apache.arrow.vector.types.pojo.Field;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ArrowSorterTest {
    private static final int ROWS = 3000;

    private final BufferAllocator allocator = new RootAllocator();
    private final ArrowSorter sorter = ArrowSorter.of(Sorters.shared());
    private final List<FieldVector> vectors = new ArrayList<>();

    /** Closing the allocator throws if anything leaked. */
    @AfterEach
    void close() {
        vectors.forEach(FieldVector::close);
        allocator.close();
    }

    private interface Setter {
        void set(int row, int value);
    }

    /** Fills a vector from numbers around zero, through a setter that keeps their order. Nulls hide other values. */
    private Integer[] fill(FieldVector vector, Setter setter) {
        vectors.add(vector);
        vector.allocateNew();
        Random random = new Random(vectors.size());
        Integer[] values = new Integer[ROWS];
        for (int row = 0; row < ROWS; row++) {
            values[row] = random.nextInt(200) - 100;
            setter.set(row, values[row]);
            if (random.nextInt(7) == 0) {
                vector.setNull(row);
                values[row] = null;
            }
        }
        vector.setValueCount(ROWS);
        return values;
    }

    private static int[] order(Comparator<Integer> byRow) {
        return IntStream.range(0, ROWS)
                .boxed()
                .sorted(byRow)
                .mapToInt(row -> row)
                .toArray();
    }

    private void check(FieldVector vector, Setter setter) {
        Integer[] values = fill(vector, setter);
        assertThat(sorter.argsort(vector))
                .as(vector.getField().toString())
                .isEqualTo(order(
                        Comparator.comparing(row -> values[row], Comparator.nullsLast(Comparator.naturalOrder()))));
        assertThat(sorter.argsort(List.of(VectorKey.descending(vector).nullsFirst())))
                .as(vector.getField().toString())
                .isEqualTo(order(
                        Comparator.comparing(row -> values[row], Comparator.nullsFirst(Comparator.reverseOrder()))));
    }

    private static byte[] text(int value) {
        return ("a prefix longer than a view " + (char) (value + 150)).getBytes(StandardCharsets.UTF_8);
    }

    @Test
    void everyTypeOfKeySortsInBothDirections() {
        BigIntVector longs = new BigIntVector("longs", allocator);
        check(longs, (row, value) -> longs.setSafe(row, value * 0x123456789ABCDEFL));
        UInt4Vector unsigned = new UInt4Vector("unsigned", allocator);
        check(unsigned, (row, value) -> unsigned.setSafe(row, Integer.MIN_VALUE + value));
        TinyIntVector bytes = new TinyIntVector("bytes", allocator);
        check(bytes, (row, value) -> bytes.setSafe(row, value));
        Float8Vector doubles = new Float8Vector("doubles", allocator);
        check(doubles, (row, value) -> doubles.setSafe(row, value / 7.0));
        Float2Vector halves = new Float2Vector("halves", allocator);
        check(halves, (row, value) -> halves.setSafeWithPossibleTruncate(row, value / 4f));
        DecimalVector decimals = new DecimalVector("decimals", allocator, 38, 2);
        check(
                decimals,
                (row, value) -> decimals.setSafe(
                        row, BigDecimal.valueOf(value).multiply(new BigDecimal("3000000000000000.01"))));
        Decimal256Vector wide = new Decimal256Vector("wide", allocator, 76, 0);
        check(wide, (row, value) -> wide.setSafe(row, BigDecimal.valueOf(value).pow(21)));
        DateDayVector days = new DateDayVector("days", allocator);
        check(days, (row, value) -> days.setSafe(row, value));
        TimeStampMicroVector times = new TimeStampMicroVector("times", allocator);
        check(times, (row, value) -> times.setSafe(row, value * 1_000_000L));
        VarCharVector strings = new VarCharVector("strings", allocator);
        check(strings, (row, value) -> strings.setSafe(row, text(value)));
        LargeVarCharVector large = new LargeVarCharVector("large", allocator);
        check(large, (row, value) -> large.setSafe(row, text(value)));
        ViewVarCharVector views = new ViewVarCharVector("views", allocator);
        check(views, (row, value) -> views.setSafe(row, text(value)));
        FixedSizeBinaryVector binary = new FixedSizeBinaryVector("binary", allocator, 3);
        check(binary, (row, value) -> binary.setSafe(row, new byte[] {7, (byte) (value + 100), 0}));
    }

    @Test
    void anExtensionSortsByItsStorageOrIsRefusedByName() {
        UuidVector ids = new UuidVector("ids", allocator);
        check(ids, (row, value) -> ids.setSafe(row, new UUID((value + 100L) << 56, 1)));
        FieldVector tagged = Field.nullable("tagged", new Tagged(Shapes.INT)).createVector(allocator);
        check(tagged, ((IntVector) ((ExtensionTypeVector<?>) tagged).getUnderlyingVector())::setSafe);

        try (FieldVector lists =
                Shapes.Nest.EXTENSION.around(Shapes.field(Shapes.INT)).createVector(allocator)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> sorter.argsort(lists))
                    .withMessageContaining("\"item\" is ExtensionType(hrs.tagged, List)");
        }
    }

    @Test
    void aTableIsCopiedInTheOrderOfSeveralKeys() {
        BitVector flags = new BitVector("flag", allocator);
        Integer[] flagged = fill(flags, (row, value) -> flags.setSafe(row, value & 1));
        VarCharVector names = new VarCharVector("name", allocator);
        Integer[] named = fill(names, (row, value) -> names.setSafe(row, text(value)));
        ListVector lists = ListVector.empty("list", allocator);
        UnionListWriter writer = lists.getWriter();
        fill(lists, (row, value) -> {
            writer.setPosition(row);
            writer.startList();
            writer.writeInt(value);
            writer.endList();
        });
        VectorSchemaRoot table = VectorSchemaRoot.of(flags, names, lists);
        List<VectorKey> keys = List.of(
                VectorKey.ascending(new NullVector("none", ROWS)),
                VectorKey.descending(flags),
                VectorKey.ascending(names));
        int[] expected = order(Comparator.<Integer>comparingInt(row -> flagged[row] == null ? 1 : -(flagged[row] & 1))
                .thenComparing(row -> named[row], Comparator.nullsLast(Comparator.naturalOrder())));

        try (VectorSchemaRoot sorted = sorter.sort(table, keys, allocator)) {
            assertThat(sorted.getSchema()).isEqualTo(table.getSchema());
            for (int column = 0; column < 3; column++) {
                for (int row = 0; row < ROWS; row++) {
                    assertThat(sorted.getVector(column).getObject(row))
                            .isEqualTo(table.getVector(column).getObject(expected[row]));
                }
            }
        }
        try (BufferAllocator small = new RootAllocator(20_000)) {
            assertThatThrownBy(() -> sorter.sort(table, keys, small)).isInstanceOf(OutOfMemoryException.class);
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sorter.argsort(lists))
                .withMessageContaining("\"list\" is List");
    }

    @Test
    void emptyVectorsSortAndUnequalOnesAreRefused() {
        VarCharVector empty = new VarCharVector("empty", allocator);
        IntVector ints = new IntVector("ints", allocator);
        fill(ints, ints::setSafe);

        try (VectorSchemaRoot sorted =
                sorter.sort(VectorSchemaRoot.of(empty), List.of(VectorKey.ascending(empty)), allocator)) {
            assertThat(sorted.getRowCount()).isZero();
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sorter.argsort(List.of(VectorKey.ascending(ints), VectorKey.ascending(empty))))
                .withMessageContaining("has 0 values");
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> sorter.sort(VectorSchemaRoot.of(empty), List.of(VectorKey.ascending(ints)), allocator))
                .withMessageContaining("has 3000 values");
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        sorter.sort(VectorSchemaRoot.of(ints, empty), List.of(VectorKey.ascending(ints)), allocator))
                .withMessageContaining("has 0 values");
    }
}
