package io.hrs.arrow;

import io.hrs.Sorters;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Field;
import org.junit.jupiter.api.AfterEach;

/** Makes and sorts tables, and fails a test that leaks. */
abstract class TableTestCase {
    final BufferAllocator allocator = new RootAllocator();
    final ArrowSorter sorter = ArrowSorter.of(Sorters.shared());
    final RandomTables random = new RandomTables(allocator, 1);
    private final List<VectorSchemaRoot> tables = new ArrayList<>();

    @AfterEach
    void close() {
        tables.forEach(VectorSchemaRoot::close);
        allocator.close();
    }

    VectorSchemaRoot closeLater(VectorSchemaRoot table) {
        tables.add(table);
        return table;
    }

    VectorSchemaRoot randomTable(List<Field> columns, int rows) {
        return closeLater(random.table(columns, rows));
    }

    /** Returns a table whose key reverses the column. */
    VectorSchemaRoot reversing(FieldVector column, int rows) {
        IntVector key = new IntVector("key", allocator);
        for (int row = 0; row < rows; row++) {
            key.setSafe(row, -row);
        }
        key.setValueCount(rows);
        return closeLater(VectorSchemaRoot.of(key, column));
    }

    VectorSchemaRoot sort(VectorSchemaRoot table) {
        return closeLater(sorter.sort(table, Oracle.keys(table), allocator));
    }
}
