package io.hrs.arrow;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.arrow.Shapes.Nest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.junit.jupiter.api.Test;

class SharedInputTest extends TableTestCase {
    private static final int THREADS = 4;

    @Test
    void threadsSortOneTableOfListsAtOnce() throws Exception {
        sortAtOnce(randomTable(List.of(Nest.LIST.around(Shapes.field(Shapes.INT))), 20_000));
    }

    @Test
    void threadsSortOneTableOfEveryLayoutAtOnce() throws Exception {
        sortAtOnce(randomTable(Shapes.layouts(), 400));
    }

    private void sortAtOnce(VectorSchemaRoot table) throws Exception {
        Oracle oracle = new Oracle(table);
        CyclicBarrier start = new CyclicBarrier(THREADS);
        Callable<VectorSchemaRoot> sort = () -> {
            start.await();
            return sorter.sort(table, Oracle.keys(table), allocator);
        };
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try {
            for (Future<VectorSchemaRoot> result : threads.invokeAll(Collections.nCopies(2 * THREADS, sort))) {
                oracle.checkValues(closeLater(result.get()), "shared");
            }
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void theInputsBuffersAreLeftAsTheyWere() {
        VectorSchemaRoot table = randomTable(Shapes.layouts(), 50);
        List<ArrowBuf> buffers = new ArrayList<>();
        table.getFieldVectors().forEach(column -> collect(column, buffers));
        // Anything that exports a vector would move these.
        buffers.forEach(buffer -> buffer.writerIndex(buffer.capacity()).readerIndex(buffer.capacity()));
        List<Object> before = state(buffers);

        sort(table);

        assertThat(state(buffers)).isEqualTo(before);
    }

    private static void collect(FieldVector vector, List<ArrowBuf> buffers) {
        buffers.addAll(vector.getFieldBuffers());
        vector.getChildrenFromFields().forEach(child -> collect(child, buffers));
    }

    private static List<Object> state(List<ArrowBuf> buffers) {
        return buffers.stream()
                .<Object>map(buffer ->
                        List.of(buffer.readerIndex(), buffer.writerIndex(), buffer.refCnt(), buffer.toHexString(0, (int)
                                buffer.capacity())))
                .toList();
    }
}
