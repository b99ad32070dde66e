package io.hrs.arrow;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.BitVectorHelper;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VariableWidthFieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.types.UnionMode;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;

/**
 * Fills vectors with seeded values, using the format's freedoms: nulls that hide values, offsets that start above zero, list views
 * that overlap in any order, and dense unions that skip or share values.
 */
final class RandomTables {
    private final BufferAllocator allocator;
    private final Random random;

    RandomTables(BufferAllocator allocator, long seed) {
        this.allocator = allocator;
        random = new Random(seed);
    }

    /** Returns a table of these columns, after one named "key". */
    VectorSchemaRoot table(List<Field> columns, int rows) {
        List<Field> fields = new ArrayList<>(List.of(Field.notNullable("key", Shapes.INT)));
        columns.forEach(column -> fields.add(Shapes.named("column " + fields.size(), column)));
        List<FieldVector> vectors = new ArrayList<>();
        for (Field field : fields) {
            FieldVector vector = field.createVector(allocator);
            vectors.add(vector);
            fill(vector, field, rows);
        }
        return new VectorSchemaRoot(new Schema(fields, Map.of("origin", "a test")), vectors, rows);
    }

    void fill(FieldVector vector, Field field, int rows) {
        if (vector instanceof ExtensionTypeVector<?> extension) {
            fill(extension.getUnderlyingVector(), field, rows);
            return;
        }
        switch (field.getType().getTypeID()) {
            case Null -> vector.setValueCount(rows);
            case List, Map -> lists(vector, field, rows, Integer.BYTES);
            case LargeList -> lists(vector, field, rows, Long.BYTES);
            case ListView -> listViews(vector, field, rows, Integer.BYTES);
            case LargeListView -> listViews(vector, field, rows, Long.BYTES);
            case FixedSizeList -> {
                load(vector, rows, validity(field, rows));
                fillChildren(vector, field, rows * ((FixedSizeListVector) vector).getListSize());
            }
            case Struct -> {
                load(vector, rows, validity(field, rows));
                fillChildren(vector, field, rows);
            }
            case Union -> union(vector, field, rows);
            case RunEndEncoded -> runs(vector, field, rows);
            default -> {
                if (vector instanceof BaseFixedWidthVector fixed) {
                    fixedWidth(fixed, field, rows);
                } else {
                    strings((VariableWidthFieldVector) vector, field, rows);
                }
            }
        }
    }

    private void fillChildren(FieldVector vector, Field field, int rows) {
        for (int child = 0; child < field.getChildren().size(); child++) {
            fill(vector.getChildrenFromFields().get(child), field.getChildren().get(child), rows);
        }
    }

    private void fixedWidth(BaseFixedWidthVector vector, Field field, int rows) {
        int width = vector.getTypeWidth();
        byte[] bytes = new byte[vector instanceof BitVector ? (rows + 7) / 8 : rows * width];
        random.nextBytes(bytes);
        if (field.getType() instanceof ArrowType.Decimal) {
            // Without their top byte, decimals fit their precision.
            IntStream.rangeClosed(1, rows).forEach(row -> bytes[row * width - 1] = 0);
        }
        ArrowBuf data = allocator.buffer(bytes.length);
        data.setBytes(0, bytes);
        load(vector, rows, validity(field, rows), data);
    }

    private void strings(VariableWidthFieldVector vector, Field field, int rows) {
        // A low density spreads views over several data buffers.
        vector.setInitialCapacity(rows + 1, 2);
        vector.allocateNew(16L * (rows + 1), rows + 1);
        for (int row = 0; row < rows; row++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(25), 'a', 'z').forEach(text::appendCodePoint);
            vector.setSafe(row, text.toString().getBytes(StandardCharsets.UTF_8));
            if (field.isNullable() && random.nextInt(5) == 0) {
                BitVectorHelper.unsetBit(vector.getValidityBuffer(), row);
            }
        }
        vector.setValueCount(rows);
    }

    private void lists(FieldVector vector, Field field, int rows, int width) {
        int[] offsets = new int[rows + 1];
        offsets[0] = random.nextInt(3);
        for (int row = 0; row < rows; row++) {
            offsets[row + 1] = offsets[row] + random.nextInt(4);
        }
        load(vector, rows, validity(field, rows), integers(width, offsets));
        fillChildren(vector, field, offsets[rows] + random.nextInt(3));
    }

    private void listViews(FieldVector vector, Field field, int rows, int width) {
        int elements = 4 + rows * random.nextInt(4);
        int[] offsets = random.ints(rows, 0, elements - 3).toArray();
        int[] sizes = random.ints(rows, 0, 4).toArray();
        load(vector, rows, validity(field, rows), integers(width, offsets), integers(width, sizes));
        fillChildren(vector, field, elements);
    }

    private void union(FieldVector vector, Field field, int rows) {
        ArrowType.Union type = (ArrowType.Union) field.getType();
        int[] last = new int[type.getTypeIds().length];
        int[] ids = new int[rows];
        int[] offsets = new int[rows];
        for (int row = 0; row < rows; row++) {
            int child = random.nextInt(last.length);
            ids[row] = type.getTypeIds()[child];
            last[child] += random.nextInt(3);
            offsets[row] = last[child];
        }
        if (type.getMode() == UnionMode.Sparse) {
            load(vector, rows, integers(Byte.BYTES, ids));
            fillChildren(vector, field, rows);
        } else {
            load(vector, rows, integers(Byte.BYTES, ids), integers(Integer.BYTES, offsets));
            fillChildren(vector, field, IntStream.of(last).max().orElseThrow() + 1);
        }
    }

    private void runs(FieldVector vector, Field field, int rows) {
        BaseIntVector ends = (BaseIntVector) vector.getChildrenFromFields().get(0);
        ends.setInitialCapacity(rows);
        int runs = 0;
        for (int end = 0; end < rows; runs++) {
            end = Math.min(rows, end + 1 + random.nextInt(5));
            ends.setWithPossibleTruncate(runs, end);
        }
        ends.setValueCount(runs);
        fill(vector.getChildrenFromFields().get(1), field.getChildren().get(1), runs);
        vector.setValueCount(rows);
    }

    private ArrowBuf validity(Field field, int rows) {
        boolean hasNulls = field.isNullable() && random.nextInt(4) != 0;
        int[] bytes = new int[(rows + 7) / 8];
        for (int at = 0; at < bytes.length; at++) {
            bytes[at] = hasNulls ? random.nextInt() | 1 << random.nextInt(8) : -1;
        }
        return integers(Byte.BYTES, bytes);
    }

    ArrowBuf integers(int width, int... values) {
        ArrowBuf buffer = allocator.buffer((long) width * values.length);
        for (int value : values) {
            switch (width) {
                case Byte.BYTES -> buffer.writeByte(value);
                case Integer.BYTES -> buffer.writeInt(value);
                default -> buffer.writeLong(value);
            }
        }
        return buffer;
    }

    /** Hands buffers over to a vector. */
    static void load(FieldVector vector, int rows, ArrowBuf... buffers) {
        vector.loadFieldBuffers(new ArrowFieldNode(rows, 0), List.of(buffers));
        List.of(buffers).forEach(ArrowBuf::close);
    }
}
