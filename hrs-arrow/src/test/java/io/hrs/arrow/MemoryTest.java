package io.hrs.arrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.arrow.Shapes.Nest;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.memory.AllocationListener;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.OutOfMemoryException;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ViewVarCharVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.RunEndEncodedVector;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.util.Text;
import org.junit.jupiter.api.Test;

class MemoryTest extends TableTestCase {
    /** Returns the most that a sort holds of an allocator that does not round sizes up. */
    private long peakBytes(VectorSchemaRoot table) {
        try (BufferAllocator exact = new RootAllocator(AllocationListener.NOOP, Long.MAX_VALUE, size -> size);
                VectorSchemaRoot sorted = sorter.sort(table, Oracle.keys(table), exact)) {
            for (int row : new int[] {0, table.getRowCount() - 1}) {
                assertThat(sorted.getVector(1).getObject(row))
                        .isEqualTo(table.getVector(1).getObject(table.getRowCount() - 1 - row));
            }
            return exact.getPeakMemoryAllocation();
        }
    }

    private ArrowBuf allValid(int rows) {
        return random.integers(
                Byte.BYTES, IntStream.generate(() -> -1).limit((rows + 7) / 8).toArray());
    }

    @Test
    void aListOfStringsTakesTheBytesThatItHolds() {
        int rows = 20_000;
        ListVector lists =
                (ListVector) Nest.LIST.around(Shapes.field(Shapes.TEXT)).createVector(allocator);
        VarCharVector strings = (VarCharVector) lists.getDataVector();
        for (int row = 0; row < rows; row++) {
            int first = lists.startNewValue(row);
            for (int at = 0; at < 4; at++) {
                strings.setSafe(first + at, new byte[96]);
            }
            lists.endValue(row, 4);
        }
        lists.setValueCount(rows);
        VectorSchemaRoot table = reversing(lists, rows);

        assertThat(peakBytes(table))
                .isGreaterThan(8_000_000)
                .isEqualTo(table.getVector(0).getBufferSize() + lists.getBufferSize());
    }

    @Test
    void listViewsThatShareElementsStillShareThem() {
        int rows = 1000;
        FieldVector views = Nest.LIST_VIEW.around(Shapes.field(Shapes.INT)).createVector(allocator);
        RandomTables.load(
                views,
                rows,
                allValid(rows),
                random.integers(Integer.BYTES, IntStream.range(0, rows).toArray()),
                random.integers(
                        Integer.BYTES,
                        IntStream.generate(() -> rows).limit(rows).toArray()));
        random.fill(views.getChildrenFromFields().get(0), Shapes.field(Shapes.INT), 2 * rows);

        assertThat(peakBytes(reversing(views, rows))).isLessThan(21L * rows);
    }

    @Test
    void stringViewsThatShareBytesStillShareThem() {
        int rows = 1000;
        ViewVarCharVector views = new ViewVarCharVector("views", allocator);
        views.allocateNew(16L * rows, rows);
        views.setSafe(0, new Text("shared".repeat(1000)));
        for (int row = 1; row < rows; row++) {
            views.getDataBuffer().setBytes(16L * row, views.getDataBuffer(), 0, 16);
            views.setIndexDefined(row);
        }
        views.setValueCount(rows);

        assertThat(peakBytes(reversing(views, rows))).isLessThan(27L * rows);
    }

    /** Returns a table of two long runs, with a key that alternates them, so that the copy has a value for each row. */
    private VectorSchemaRoot twoRuns(Field values, int rows) {
        RunEndEncodedVector runs =
                (RunEndEncodedVector) Nest.RUNS_32.around(values).createVector(allocator);
        RandomTables.load(runs.getRunEndsVector(), 2, allValid(2), random.integers(Integer.BYTES, rows / 2, rows));
        runs.setValueCount(rows);
        VectorSchemaRoot table = reversing(runs, rows);
        IntStream.range(0, rows).forEach(row -> ((IntVector) table.getVector("key")).set(row, row % (rows / 2)));
        return table;
    }

    @Test
    void stringsBeyondTheReachOfTheirOffsetsAreRefused() {
        VectorSchemaRoot table = twoRuns(Shapes.field(Shapes.TEXT), 2048);
        VarCharVector strings = (VarCharVector) ((RunEndEncodedVector) table.getVector(1)).getValuesVector();
        strings.setSafe(0, new byte[1 << 20]);
        strings.setSafe(1, new byte[1 << 20]);
        strings.setValueCount(2);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> sort(table))
                .withMessageContainingAll("\"item\"", "2147483648 bytes", "32-bit offsets");
    }

    @Test
    void elementsBeyondTheReachOfTheirOffsetsAreRefused() {
        VectorSchemaRoot table = twoRuns(Nest.LIST.around(Shapes.field(ArrowType.Null.INSTANCE)), 4);
        ListVector lists = (ListVector) ((RunEndEncodedVector) table.getVector(1)).getValuesVector();
        RandomTables.load(lists, 2, allValid(2), random.integers(Integer.BYTES, 0, 1 << 29, 1 << 30));
        lists.getDataVector().setValueCount(1 << 30);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> sort(table))
                .withMessageContainingAll("\"item\"", "32-bit offsets");
    }

    @Test
    void valuesBeyondTheReachOfTheirRunEndsAreRefused() {
        VectorSchemaRoot table = twoRuns(Nest.LIST.around(Nest.RUNS_16.around(Shapes.field(Shapes.INT))), 4);
        ListVector lists = (ListVector) ((RunEndEncodedVector) table.getVector(1)).getValuesVector();
        RandomTables.load(lists, 2, allValid(2), random.integers(Integer.BYTES, 0, 1 << 13, 1 << 14));
        random.fill(lists.getDataVector(), lists.getDataVector().getField(), 1 << 14);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> sort(table))
                .withMessageContainingAll("\"item\"", "32768", "wider run ends");
    }

    @Test
    void nothingStaysAllocatedWhicheverAllocationFails() {
        for (Field layout : Shapes.layouts()) {
            VectorSchemaRoot table = randomTable(List.of(layout, Nest.STRUCT.around(layout)), 20);
            long needed;
            try (BufferAllocator ample = new RootAllocator()) {
                sorter.sort(table, Oracle.keys(table), ample).close();
                needed = ample.getPeakMemoryAllocation();
            }
            // Each limit is just enough for the allocation that failed under the one before.
            for (long limit = 0; limit < needed; ) {
                Shortfall shortfall = new Shortfall();
                try (BufferAllocator small = new RootAllocator(shortfall, limit)) {
                    assertThatThrownBy(() -> sorter.sort(table, Oracle.keys(table), small))
                            .isInstanceOf(OutOfMemoryException.class);
                    assertThat(small.getAllocatedMemory())
                            .as("%s within %d bytes", layout, limit)
                            .isZero();
                }
                assertThat(shortfall.requested).isGreaterThan(limit);
                limit = shortfall.requested;
            }
        }
    }

    /** Adds up requests, including the one that fails. */
    private static final class Shortfall implements AllocationListener {
        long requested;

        @Override
        public void onPreAllocation(long size) {
            requested += size;
        }
    }
}
