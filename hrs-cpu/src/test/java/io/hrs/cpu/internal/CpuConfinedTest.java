package io.hrs.cpu.internal;

import static io.hrs.ElementType.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.hrs.Column;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.testkit.Distribution;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledForJreRange(min = JRE.JAVA_22, disabledReason = "confined arenas need JDK 22")
class CpuConfinedTest {
    private static final int LENGTH = 1 << 19;
    private static final long BYTES = (long) LENGTH * Long.BYTES;

    private final AtomicInteger helpers = new AtomicInteger();

    private Sorter open(long memoryLimit) {
        return Sorters.open(SorterConfig.defaults()
                .withBackend("cpu")
                .withThreads(4)
                .withMemoryLimit(memoryLimit)
                .withExecutor(task -> {
                    helpers.incrementAndGet();
                    new Thread(task).start();
                }));
    }

    private static long[] bits(Column column) {
        long[] bits = new long[LENGTH];
        column.readBits(0, bits, 0, LENGTH);
        return bits;
    }

    @Test
    void withRoomForACopyAllThreadsWork() {
        Column keys = ConfinedMemory.allocate(LONG, LENGTH);
        Distribution.UNIFORM.fill(keys, 1);
        long[] expected = bits(keys);
        Arrays.sort(expected);
        try (Sorter sorter = open(Long.MAX_VALUE)) {
            assertThat(sorter.sort(keys).scratchBytes()).isGreaterThan(BYTES);
        }
        assertThat(bits(keys)).isEqualTo(expected);
        assertThat(helpers).hasValueGreaterThanOrEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void withoutRoomTheCallerSortsInPlace(boolean keysAreConfined) {
        Column partlyConfined = Column.concat(Column.of(new long[LENGTH - 10]), ConfinedMemory.allocate(LONG, 10));
        Column keys = keysAreConfined ? partlyConfined : Column.of(new long[LENGTH]);
        Column values = keysAreConfined ? Column.of(new long[LENGTH]) : partlyConfined;
        Distribution.UNIFORM.fill(keys, 1);
        keys.copyTo(values);
        long[] expected = bits(keys);
        Arrays.sort(expected);
        try (Sorter sorter = open(BYTES)) {
            SortStats stats = sorter.sort(keys, values);
            assertThat(stats.scratchBytes()).isLessThanOrEqualTo(BYTES);
        }
        assertThat(bits(keys)).isEqualTo(expected);
        assertThat(bits(values)).isEqualTo(expected);
        assertThat(helpers).hasValue(0);
        assertThat(partlyConfined.slice(0, LENGTH - 10).isConfined()).isFalse();
    }

    @Test
    void anotherThreadsMemoryIsRefusedBeforeAKeyMoves() {
        long[] keys = {3, 1, 2};
        Column foreign = CompletableFuture.supplyAsync(
                        () -> ConfinedMemory.allocate(LONG, 3), task -> new Thread(task).start())
                .join();
        try (Sorter sorter = open(3 * Long.BYTES)) {
            assertThat(catchThrowable(() -> sorter.sort(Column.of(keys), foreign)))
                    .asString()
                    .contains("WrongThreadException");
            assertThat(catchThrowable(() -> sorter.permute(new int[] {1, 2, 0}, Column.of(keys), foreign)))
                    .asString()
                    .contains("WrongThreadException");
        }
        assertThat(keys).containsExactly(3, 1, 2);
    }
}
