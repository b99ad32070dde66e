package io.hrs.hetero.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cuda.standin.StandInDriver;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Memory that only the calling thread may touch, as keys or as values, with threads to spare for every phase. */
@EnabledForJreRange(min = JRE.JAVA_22, disabledReason = "confined arenas need JDK 22")
@Tag("slow")
class ConfinedTest {
    private static final int LENGTH = 1 << 18;
    private static final long[] INPUT = new Random(1).longs(LENGTH).toArray();

    /** With this limit the sorter makes no copy of its own, and hands the confined memory to the backend. */
    private static final SorterConfig CONFIG =
            SorterConfig.defaults().withThreads(16).withMemoryLimit(3L * LENGTH * (Long.BYTES + Integer.BYTES));

    @ParameterizedTest
    @ValueSource(strings = {"cuda", "opencl"})
    void sortsOnADevice(String backend) throws Exception {
        StandInDriver.install();
        TestDevices.requireOpenCl();
        try (Sorter sorter = Sorters.open(CONFIG.withBackend(backend))) {
            check(sorter);
        }
    }

    @ParameterizedTest
    @EnumSource(Strategy.class)
    void sortsInChunks(Strategy strategy) throws Exception {
        Settings settings = Settings.DEFAULT.withStrategy(strategy).withChunks(4);
        try (Sorter sorter = TestDevices.hetero(settings, CONFIG, TestDevices.modelled(), TestDevices.modelled())) {
            check(sorter);
        }
    }

    private static void check(Sorter sorter) throws Exception {
        long[] expected = Arrays.stream(INPUT).sorted().toArray();
        Class<?> arenas = Class.forName("java.lang.foreign.Arena");
        try (AutoCloseable arena =
                (AutoCloseable) arenas.getMethod("ofConfined").invoke(null)) {
            Object segment = arenas.getMethod("allocate", long.class).invoke(arena, (long) LENGTH * Long.BYTES);
            ByteBuffer memory = (ByteBuffer) Class.forName("java.lang.foreign.MemorySegment")
                    .getMethod("asByteBuffer")
                    .invoke(segment);
            for (boolean keysAreConfined : new boolean[] {true, false}) {
                Column keys = keysAreConfined ? Column.of(memory, ElementType.LONG) : Column.of(new long[LENGTH]);
                Column rows = keysAreConfined
                        ? Column.of(new int[LENGTH])
                        : Column.of(memory, ElementType.INT).slice(0, LENGTH);
                keys.writeBits(0, INPUT, 0, LENGTH);
                rows.writeBits(0, IntStream.range(0, LENGTH).toArray(), 0, LENGTH);

                sorter.sort(keys, rows, SortOptions.defaults());

                assertThat(IntStream.range(0, LENGTH)
                                .filter(i ->
                                        keys.getBits(i) != expected[i] || INPUT[(int) rows.getBits(i)] != expected[i]))
                        .isEmpty();
            }
        }
    }
}
