package io.hrs.cpu.internal;

import static io.hrs.ElementType.DOUBLE;
import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.testkit.Distribution;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CpuMemoryTest {
    private static final SorterConfig CPU = SorterConfig.defaults().withBackend("cpu");
    private static final SortOptions STABLE = SortOptions.defaults().stable();

    private static long allocatedBy(Runnable action) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        action.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    @Test
    void scratchIsWithinItsBoundAndIsReportedTruly() {
        for (ElementType type : new ElementType[] {INT, LONG, DOUBLE}) {
            for (int valueBytes : new int[] {0, Long.BYTES}) {
                for (int length = 1_500_000; length > 1; length = length * 2 / 5) {
                    Column keys = Column.allocateArray(type, length);
                    Column values = Column.allocate(LONG, length);
                    SortStats[] stats = new SortStats[1];
                    long allocated = 0;
                    // The first round loads classes. Each has a new sorter, which has kept no buffers.
                    for (int round = 0; round < 2; round++) {
                        Distribution.UNIFORM.fill(keys, 1);
                        try (Sorter sorter = Sorters.open(CPU.withThreads(8))) {
                            allocated = allocatedBy(() ->
                                    stats[0] = valueBytes == 0 ? sorter.sort(keys) : sorter.sort(keys, values, STABLE));
                        }
                    }
                    // Starting threads and keeping count of a pass allocate a little besides.
                    long garbage = 16_000 + (stats[0].scratchBytes() > 1 << 20 ? 8 * 4000 : 0);
                    long busyThreads = Math.max(1, Math.min(8, length / (valueBytes == 0 ? 1 << 17 : 1 << 16)));
                    long data = (long) length * (type.bytes() + valueBytes);
                    assertThat(stats[0].scratchBytes())
                            .as("%s with %d value bytes", keys, valueBytes)
                            .isLessThanOrEqualTo(Math.max(busyThreads * CpuBackend.THREAD_BUDGET, data + data / 20))
                            .isGreaterThan(allocated - garbage);
                }
            }
        }
    }

    @Test
    void aSmallSortAllocatesNoBuffers() {
        try (Sorter sorter = Sorters.open(CPU)) {
            sorter.sort(Distribution.UNIFORM.generate(LONG, 2000, 1));
            Column keys = Distribution.UNIFORM.generate(LONG, 2000, 2);
            assertThat(allocatedBy(() -> sorter.sort(keys))).isLessThan(600);
        }
    }

    @Test
    void aKeptWorkspaceIsNotTakenForALongerInputOrCountedInFullForAShorterOne() {
        try (Sorter sorter = Sorters.open(CPU.withThreads(1))) {
            for (int length : new int[] {150_000, 200_000, 120_000}) {
                long[] keys =
                        (long[]) Distribution.UNIFORM.generate(LONG, length, 1).array();
                assertThat(sorter.sort(Column.of(keys)).scratchBytes()).isBetween(8L * length, 8L * length * 21 / 20);
                assertThat(keys).isSorted();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {70_000, 300_000, 2_000_000})
    void aStableSortWorksInPlaceUnderATightLimit(int limit) {
        Column keys = Distribution.ZIPF.generate(LONG, 1 << 20, 1);
        Column rows = Column.of(new int[1 << 20]);
        Arrays.setAll((int[]) rows.array(), i -> i);
        int[] expected = Sorters.open("reference").argsort(keys, STABLE);
        try (Sorter sorter = Sorters.open(CPU.withMemoryLimit(limit))) {
            assertThat(sorter.sort(keys, rows, STABLE).scratchBytes()).isBetween(1L, (long) limit);
        }
        assertThat(Arrays.mismatch((int[]) rows.array(), expected)).isEqualTo(-1);
    }

    @Test
    void withNoMemoryAnUnstableSortWorksAndAStableOneSaysWhatItNeeds() {
        long[] keys = (long[]) Distribution.GAUSSIAN.generate(LONG, 50_000, 1).array();
        long[] before = keys.clone();
        Column values = Column.of(new int[keys.length]);
        try (Sorter sorter = Sorters.open(CPU.withMemoryLimit(0))) {
            assertThatThrownBy(() -> sorter.sort(Column.of(keys), values, STABLE))
                    .isInstanceOf(SortException.class)
                    .hasMessageMatching(".*needs \\d+ bytes.*");
            assertThat(keys).isEqualTo(before);
            assertThat(sorter.sort(Column.of(keys), values).scratchBytes()).isZero();
        }
        Arrays.sort(before);
        assertThat(keys).isEqualTo(before);
    }

    @Test
    @Tag("slow")
    void aGibibyteOfLongsSortsInAHeapOf1400Megabytes(@TempDir Path folder) throws Exception {
        assertSortsInOwnJvm(folder, "-Xmx1400m", 1 << 27, false);
    }

    @Test
    @Tag("slow")
    void aNearlyFullHeapOnlyShrinksTheBuffers(@TempDir Path folder) throws Exception {
        assertSortsInOwnJvm(folder, "-Xmx128m", 1 << 23, true);
    }

    @Test
    @Tag("slow")
    void negativeZerosSurviveAHeapThatRunsOutInsideTheJdksSort(@TempDir Path folder) throws Exception {
        assertThat(OwnJvm.run(folder, "-Xmx32m", "-XX:+UseSerialGC", FullHeap.class.getName()))
                .contains("FLOAT failed whole", "DOUBLE failed whole");
    }

    private static void assertSortsInOwnJvm(Path folder, String heap, int length, boolean fillHeap) throws Exception {
        String collector = fillHeap ? "-XX:+UseSerialGC" : "-ea";
        assertThat(OwnJvm.run(
                        folder,
                        heap,
                        collector,
                        TightHeap.class.getName(),
                        Integer.toString(length),
                        Boolean.toString(fillHeap)))
                .endsWith("sorted" + System.lineSeparator());
    }
}
