package io.hrs.arrow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.BaseListVector;
import org.apache.arrow.vector.complex.DenseUnionVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.LargeListViewVector;
import org.apache.arrow.vector.complex.RunEndEncodedVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.complex.UnionVector;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider.MapDictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.types.Types.MinorType;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.util.ValueVectorUtility;
import org.apache.arrow.vector.validate.ValidateVectorBufferVisitor;
import org.apache.arrow.vector.validate.ValidateVectorDataVisitor;

/**
 * What a table sorted by its "key" column must hold, read a value at a time. It descends into nested values itself, since {@code
 * getObject} merges struct fields of one name, and union children of one type.
 */
final class Oracle {
    // The types on which each pass of Arrow 19's validator throws, however sound the vector.
    private static final Set<MinorType> NO_TYPE_CHECK = Set.of(MinorType.MAP, MinorType.FLOAT2);
    private static final Set<MinorType> NO_BUFFER_CHECK = Set.of(MinorType.LISTVIEW, MinorType.LARGELISTVIEW);
    private static final Set<MinorType> NO_DATA_CHECK =
            Set.of(MinorType.LISTVIEW, MinorType.LARGELISTVIEW, MinorType.FIXED_SIZE_LIST, MinorType.RUNENDENCODED);

    private final VectorSchemaRoot input;
    private final List<List<Object>> expected = new ArrayList<>();

    Oracle(VectorSchemaRoot input) {
        this.input = input;
        IntVector key = (IntVector) input.getVector("key");
        int[] order = IntStream.range(0, input.getRowCount())
                .boxed()
                .sorted(Comparator.comparing(key::get))
                .mapToInt(row -> row)
                .toArray();
        for (int column = 0; column < input.getFieldVectors().size(); column++) {
            expected.add(values(input, column, IntStream.of(order)));
        }
    }

    static List<VectorKey> keys(VectorSchemaRoot table) {
        return List.of(VectorKey.ascending(table.getVector("key")));
    }

    void checkValues(VectorSchemaRoot sorted, String context) {
        assertThat(sorted.getSchema()).as(context).isEqualTo(input.getSchema());
        assertThat(sorted.getRowCount()).as(context).isEqualTo(input.getRowCount());
        for (int column = 0; column < expected.size(); column++) {
            Field field = input.getSchema().getFields().get(column);
            assertThat(values(
                            sorted,
                            column,
                            IntStream.range(0, sorted.getVector(column).getValueCount())))
                    .as(() -> context + ", " + field)
                    .isEqualTo(expected.get(column));
        }
    }

    /** Checks the values, then with Arrow's validator, and then again after a trip through the IPC format. */
    void check(VectorSchemaRoot sorted, BufferAllocator allocator, String context) {
        checkValues(sorted, context);
        sorted.getFieldVectors().forEach(Oracle::validate);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (VarCharVector words = new VarCharVector("words", allocator);
                ArrowStreamWriter writer = new ArrowStreamWriter(
                        sorted, new MapDictionaryProvider(new Dictionary(words, Shapes.ENCODING)), bytes)) {
            writer.writeBatch();
            writer.end();
            try (ArrowStreamReader reader =
                    new ArrowStreamReader(new ByteArrayInputStream(bytes.toByteArray()), allocator)) {
                assertThat(reader.loadNextBatch()).isTrue();
                checkValues(reader.getVectorSchemaRoot(), context + ", after IPC");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs as much of Arrow's validator as knows the vector's types, and the whole of it on each part that it knows. */
    static void validate(FieldVector vector) {
        if (!holds(vector, NO_TYPE_CHECK) && !holds(vector, NO_DATA_CHECK)) {
            ValueVectorUtility.validateFull(vector);
            return;
        }
        if (!holds(vector, NO_BUFFER_CHECK)) {
            vector.accept(new ValidateVectorBufferVisitor(), null);
        }
        if (!holds(vector, NO_DATA_CHECK)) {
            vector.accept(new ValidateVectorDataVisitor(), null);
        }
        vector.getChildrenFromFields().forEach(Oracle::validate);
    }

    private static boolean holds(FieldVector vector, Set<MinorType> types) {
        return types.contains(vector.getMinorType())
                || vector.getChildrenFromFields().stream().anyMatch(child -> holds(child, types));
    }

    private static List<Object> values(VectorSchemaRoot table, int column, IntStream rows) {
        return values(table.getVector(column), table.getSchema().getFields().get(column), rows);
    }

    private static List<Object> values(FieldVector vector, Field field, IntStream rows) {
        return rows.mapToObj(row -> value(vector, field, row)).toList();
    }

    private static Object value(FieldVector vector, Field field, int row) {
        Objects.checkIndex(row, vector.getValueCount());
        List<Field> fields = field.getChildren();
        List<FieldVector> children = vector.getChildrenFromFields();
        if (vector instanceof ExtensionTypeVector<?> extension) {
            return List.of(field.getType(), value(extension.getUnderlyingVector(), field, row));
        } else if (vector instanceof RunEndEncodedVector runs) {
            return value(children.get(1), fields.get(1), runs.getPhysicalIndex(row));
        } else if (vector instanceof UnionVector union) {
            return choice(vector, field, union.getTypeValue(row), row);
        } else if (vector instanceof DenseUnionVector union) {
            return choice(vector, field, union.getTypeId(row), union.getOffset(row));
        } else if (vector.isNull(row)) {
            return "null";
        } else if (vector instanceof StructVector) {
            return IntStream.range(0, fields.size())
                    .mapToObj(child -> value(children.get(child), fields.get(child), row))
                    .toList();
        } else if (!children.isEmpty()) {
            return values(children.get(0), fields.get(0), elements(vector, row));
        } else if (vector instanceof BaseFixedWidthVector fixed && !(vector instanceof BitVector)) {
            // Random bits are not always a date that Java can show.
            byte[] bytes = new byte[fixed.getTypeWidth()];
            fixed.getDataBuffer().getBytes(fixed.getDataPointer(row).getOffset(), bytes);
            return HexFormat.of().formatHex(bytes);
        }
        Object value = vector.getObject(row);
        return value instanceof byte[] bytes ? Arrays.toString(bytes) : "'" + value + "'";
    }

    private static Object choice(FieldVector union, Field field, int id, int row) {
        int child = IntStream.of(((ArrowType.Union) field.getType()).getTypeIds())
                .boxed()
                .toList()
                .indexOf(id);
        return List.of(
                id,
                value(
                        union.getChildrenFromFields().get(child),
                        field.getChildren().get(child),
                        row));
    }

    private static IntStream elements(FieldVector lists, int row) {
        if (lists instanceof LargeListVector large) {
            return IntStream.range((int) large.getElementStartIndex(row), (int) large.getElementEndIndex(row));
        } else if (lists instanceof LargeListViewVector views) {
            int start = Math.toIntExact(views.getOffsetBuffer().getLong(8L * row));
            return IntStream.range(
                    start, start + Math.toIntExact(views.getSizeBuffer().getLong(8L * row)));
        }
        BaseListVector small = (BaseListVector) lists;
        return IntStream.range(small.getElementStartIndex(row), small.getElementEndIndex(row));
    }
}
