package io.hrs.example;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.hrs.BackendInfo;
import io.hrs.Column;
import io.hrs.RecordLayout;
import io.hrs.SortKey;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TourTest {
    private record Order(long time) {}

    @Test
    void keysPairsAndIndexes() {
        double[] prices = {2.5, -1, 7};
        long[] keys = {5, -1, 5};
        int[] rowIds = {0, 1, 2};
        int[] order;

        Sorters.shared().sort(prices); // in place of Arrays.sort

        try (Sorter sorter = Sorters.open()) { // or open("cpu"), open("cuda")
            SortOptions options = SortOptions.defaults().descending().stable();
            sorter.sort(Column.of(keys).asUnsigned(), Column.of(rowIds), options);
            order = sorter.argsort(Column.of(prices), options);
        }

        assertArrayEquals(new double[] {-1, 2.5, 7}, prices);
        assertArrayEquals(new int[] {1, 0, 2}, rowIds);
        assertArrayEquals(new int[] {2, 1, 0}, order);
    }

    @Test
    void configuration() {
        Executor pool = ForkJoinPool.commonPool();
        SorterConfig config = SorterConfig.defaults()
                .withBackend("cpu")
                .withThreads(8)
                .withExecutor(pool)
                .withMemoryLimit(64 << 20);
        try (Sorter sorter = Sorters.open(config)) {
            assertEquals("cpu", sorter.sort(Column.of(new int[] {2, 1})).backend());
        }
        assertEquals(
                List.of("cpu", "reference", "heapsort"),
                Sorters.backends().stream().map(BackendInfo::name).toList());
    }

    @Test
    void derivedOperations() {
        Sorter sorter = Sorters.shared();
        SortOptions options = SortOptions.defaults();
        String[] country = {"NO", null, "NO"};
        long[] latencies = {9, 1, 4};
        Column revenue = Column.of(new double[] {1, 5, 3});
        Column ids = Column.of(new long[] {10, 11, 12});
        int[] neighbours = {9, 4, 7, 2, 1};
        int[] offsets = {0, 2, 5};
        byte[] file = new byte[200];
        file[0] = 1;
        List<Order> orders = new ArrayList<>(List.of(new Order(2), new Order(1)));

        int[] order =
                sorter.argsort(List.of(SortKey.ascendingStrings(country).nullsFirst(), SortKey.descending(revenue)));
        sorter.permute(order, revenue, ids);

        sorter.sortSegments(Column.of(neighbours), Column.of(offsets), options);
        double[] best = sorter.topK(revenue, 2, options.descending()).toDoubleArray();
        sorter.select(Column.of(latencies), latencies.length / 2, options); // the median is now in the middle
        sorter.sortRecords(Column.of(file), RecordLayout.withByteKey(100, 0, 10), options);
        sorter.sortByLong(orders, Order::time, options);

        assertArrayEquals(new long[] {11, 12, 10}, ids.toLongArray());
        assertArrayEquals(new int[] {4, 9, 1, 2, 7}, neighbours);
        assertArrayEquals(new double[] {5, 3}, best);
        assertEquals(4, latencies[1]);
        assertEquals(1, file[100]);
        assertEquals(List.of(new Order(1), new Order(2)), orders);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ch.qos.logback.core.Appender", "picocli.CommandLine", "jcuda.Pointer", "org.jocl.CL"})
    void theCpuBackendBringsNoHeavyDependency(String className) {
        assertThrows(ClassNotFoundException.class, () -> Class.forName(className));
    }
}
