package io.hrs.arrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.hrs.arrow.Shapes.Nest;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.AbstractStructVector.ConflictPolicy;
import org.apache.arrow.vector.complex.DenseUnionVector;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.MapVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.complex.UnionVector;
import org.apache.arrow.vector.complex.impl.UnionListWriter;
import org.apache.arrow.vector.extension.OpaqueType;
import org.apache.arrow.vector.extension.OpaqueVector;
import org.apache.arrow.vector.types.Types.MinorType;
import org.apache.arrow.vector.types.UnionMode;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.ArrowType.ArrowTypeID;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnTypesTest extends TableTestCase {
    private void checkGenerated(List<Field> columns, int rows, long seed) {
        try (VectorSchemaRoot table = new RandomTables(allocator, seed).table(columns, rows);
                VectorSchemaRoot sorted = sorter.sort(table, Oracle.keys(table), allocator)) {
            new Oracle(table).check(sorted, allocator, "seed " + seed);
            for (int column = 0; column <= columns.size(); column++) {
                assertThat(sorted.getVector(column).getField())
                        .isEqualTo(table.getVector(column).getField());
            }
        }
    }

    private static List<Object> objects(FieldVector vector) {
        return IntStream.range(0, vector.getValueCount())
                .mapToObj(vector::getObject)
                .toList();
    }

    private void checkReversed(VectorSchemaRoot table) {
        List<Object> expected = new ArrayList<>(objects(table.getVector(1)));
        Collections.reverse(expected);
        VectorSchemaRoot sorted = sort(table);
        assertThat(sorted.getSchema()).isEqualTo(table.getSchema());
        assertThat(objects(sorted.getVector(1))).isNotEmpty().isEqualTo(expected);
    }

    @Test
    void theGeneratorKnowsEveryType() {
        assertThat(Stream.concat(Shapes.leaves().stream(), Shapes.layouts().stream())
                        .map(field -> field.getType().getTypeID()))
                .containsAll(Stream.of(ArrowTypeID.values())
                        .filter(id -> id != ArrowTypeID.NONE)
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 8, 203})
    void everyLeafAndEveryLayoutIsSorted(int rows) {
        checkGenerated(Shapes.leaves(), rows, rows);
        checkGenerated(Shapes.layouts(), rows, rows);
    }

    @ParameterizedTest
    @EnumSource
    void everyTypeIsSortedOneLevelDown(Nest nest) {
        checkGenerated(
                Shapes.leaves().stream().map(nest::around).toList(),
                30,
                nest.name().hashCode());
    }

    /** Each nested type, with one width of run ends. */
    static List<Nest> nestedTypes() {
        return List.copyOf(EnumSet.complementOf(EnumSet.of(Nest.RUNS_16, Nest.RUNS_64)));
    }

    /** Arrow cannot create the pairs that are left out. */
    @ParameterizedTest
    @MethodSource("nestedTypes")
    void everyTypeIsSortedTwoLevelsDown(Nest outer) {
        for (Nest inner : nestedTypes()) {
            if (outer == Nest.FIXED_SIZE_LIST && (inner == Nest.SPARSE_UNION || inner == Nest.DENSE_UNION)) {
                continue;
            }
            checkGenerated(
                    Shapes.leaves().stream()
                            .map(inner::around)
                            .map(outer::around)
                            .toList(),
                    7,
                    (outer + " " + inner).hashCode());
        }
    }

    @Test
    void aFixedSizeListOfUnionsIsRefused() {
        FixedSizeListVector lists = FixedSizeListVector.empty("lists", 2, allocator);
        lists.promoteToUnion().getIntVector();
        lists.setValueCount(3);
        VectorSchemaRoot table = reversing(lists, 3);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> sort(table))
                .withMessageContaining("\"lists\" holds a fixed-size list of unions");
    }

    @Test
    void valuesBeyondTheRowCountAreLeftOut() {
        VectorSchemaRoot whole = randomTable(Shapes.layouts(), 100);
        VectorSchemaRoot head = new VectorSchemaRoot(whole.getSchema(), whole.getFieldVectors(), 43);

        new Oracle(head).check(sort(head), allocator, "43 of 100 rows");
    }

    @Test
    void aSliceIsSorted() {
        List<Field> columns = new ArrayList<>(List.of(Shapes.field(ArrowType.Bool.INSTANCE)));
        for (Nest nest : List.of(
                Nest.LIST,
                Nest.LARGE_LIST,
                Nest.FIXED_SIZE_LIST,
                Nest.LIST_VIEW,
                Nest.LARGE_LIST_VIEW,
                Nest.MAP,
                Nest.STRUCT,
                Nest.RUNS_32)) {
            columns.add(nest.around(Shapes.field(Shapes.TEXT)));
        }
        columns.add(Shapes.field(ArrowType.Utf8View.INSTANCE));
        VectorSchemaRoot slice = closeLater(randomTable(columns, 100).slice(13, 50));

        new Oracle(slice).check(sort(slice), allocator, "rows 13 to 63");
    }

    @Test
    void structFieldsOfOneNameAreAllKept() {
        List<Field> twins = List.of(
                Field.nullable("x", Shapes.INT),
                Field.nullable("y", Shapes.INT),
                Field.nullable("x", Shapes.TEXT),
                Field.nullable("", Shapes.INT),
                Field.nullable("", Shapes.INT));
        ListVector lists = ListVector.empty("lists", allocator);
        StructVector structs = lists.<StructVector>addOrGetVector(FieldType.nullable(ArrowType.Struct.INSTANCE))
                .getVector();
        structs.setConflictPolicy(ConflictPolicy.CONFLICT_APPEND);
        structs.initializeChildrenFromFields(twins);
        random.fill(lists, lists.getField(), 50);
        VectorSchemaRoot table = reversing(lists, 50);

        VectorSchemaRoot sorted = sort(table);

        new Oracle(table).checkValues(sorted, "twins");
        Oracle.validate(sorted.getVector(1));
        assertThat(sorted.getVector(1).getField().getChildren().get(0).getChildren())
                .isEqualTo(twins);
    }

    @Test
    void aDenseUnionKeepsChildrenWhoseIdsDescend() {
        Field union = Shapes.union(UnionMode.Dense, new int[] {9, 4, 1}, Shapes.field(Shapes.INT));
        VectorSchemaRoot table = randomTable(List.of(union), 50);

        new Oracle(table).checkValues(sort(table), "ids 9, 4, 1");
    }

    @Test
    void aDenseUnionOfUnnamedChildrenAndUnsetRowsIsSorted() {
        DenseUnionVector union = DenseUnionVector.empty("union", allocator);
        byte ints = union.registerNewTypeId(Field.nullable("", Shapes.INT));
        byte longs = union.registerNewTypeId(Field.nullable("", MinorType.BIGINT.getType()));
        union.allocateNew();
        union.getIntVector(ints).setSafe(0, 4);
        union.getBigIntVector(longs).setSafe(0, 5);
        union.setTypeId(0, ints);
        union.setTypeId(1, longs);
        union.setValueCount(3);

        checkReversed(reversing(union, 3));
    }

    @Test
    void aSparseUnionWithArrowJavasOwnIdsIsSorted() {
        UnionVector union = UnionVector.empty("union", allocator);
        union.allocateNew();
        DecimalVector decimals = union.getDecimalVector(new ArrowType.Decimal(9, 1, 128));
        union.setType(0, MinorType.INT);
        union.getIntVector().setSafe(0, 7);
        union.setType(2, MinorType.DECIMAL);
        decimals.setSafe(2, new BigDecimal("2.5"));
        union.setValueCount(4);

        checkReversed(reversing(union, 4));
    }

    @Test
    void aSparseUnionWhoseIdsTheSchemaLacksIsRefused() {
        Field field = Nest.SPARSE_UNION.around(Shapes.field(Shapes.INT));
        FieldVector union = field.createVector(allocator);
        random.fill(union, field, 20);
        VectorSchemaRoot table = reversing(union, 20);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> sort(table))
                .withMessageContainingAll("\"item\"", "type id", "schema does not declare");
    }

    @Test
    void childrenWrittenAfterTheTableWasMadeAreSorted() {
        ListVector lists = ListVector.empty("lists", allocator);
        VectorSchemaRoot table = reversing(lists, 5);
        UnionListWriter writer = lists.getWriter();
        for (int row = 0; row < 3; row++) {
            writer.setPosition(row);
            writer.startList();
            writer.struct().start();
            writer.struct().integer("number").writeInt(row);
            writer.struct().end();
            writer.endList();
        }
        table.setRowCount(5);

        checkReversed(table);
    }

    @Test
    void listsAndMapsThatWereNeverWrittenAreSorted() {
        for (FieldVector column :
                List.of(ListVector.empty("lists", allocator), MapVector.empty("maps", allocator, false))) {
            column.setValueCount(3);
            checkReversed(reversing(column, 3));
        }
    }

    @Test
    void aMapWhoseKeysAreDeclaredNullableIsSorted() {
        MapVector maps = MapVector.empty("maps", allocator, false);
        maps.<StructVector>addOrGetVector(FieldType.nullable(ArrowType.Struct.INSTANCE))
                .getVector()
                .initializeChildrenFromFields(
                        List.of(Field.nullable("key", Shapes.TEXT), Field.nullable("value", Shapes.INT)));
        random.fill(maps, maps.getField(), 20);

        checkReversed(reversing(maps, 20));
    }

    @Test
    void anOpaqueColumnKeepsItsStorage() {
        BigIntVector longs = new BigIntVector("longs", allocator);
        random.fill(longs, longs.getField(), 20);
        Field field = Field.nullable("longs", new OpaqueType(MinorType.BIGINT.getType(), "id", "vendor"));

        checkReversed(reversing(new OpaqueVector(field, allocator, longs), 20));
    }

    @Test
    void unfilledOffsetsOfTrailingNullsAreNeitherUsedNorFilled() {
        VarCharVector names = new VarCharVector("names", allocator);
        VectorSchemaRoot table = reversing(names, 4);
        table.setRowCount(4);
        names.setSafe(0, "pear".getBytes(StandardCharsets.UTF_8));
        names.setSafe(1, "apple".getBytes(StandardCharsets.UTF_8));

        assertThat(sorter.argsort(names)).containsExactly(1, 0, 2, 3);
        new Oracle(table).check(sort(table), allocator, "unfilled");
        assertThat(names.getLastSet()).isOne();
        assertThat(names.getOffsetBuffer().getInt(4L * Integer.BYTES)).isZero();
    }

    @Test
    void theCopyCanBeAppendedTo() {
        VectorSchemaRoot sorted = sort(randomTable(List.of(Shapes.field(ArrowType.Utf8View.INSTANCE)), 21));
        List<Object> expected = new ArrayList<>(objects(sorted.getVector(1)));
        expected.addAll(Collections.nCopies(79, null));

        ((IntVector) sorted.getVector(0)).setSafe(99, 1);
        sorted.setRowCount(100);

        assertThat(sorted.getVector(0).getNullCount()).isEqualTo(78);
        assertThat(objects(sorted.getVector(1))).isEqualTo(expected);
    }
}
