package io.hrs.hetero.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.cpu.internal.CpuProvider;
import io.hrs.gpu.internal.host.Copier;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Whatever fails, and on whichever thread, every key is still there with its value, and ties are in input order. */
@Tag("slow")
class FailureTest {
    private static final SorterConfig CONFIG = SorterConfig.defaults();

    /** Long enough for two threads to merge and to partition. Every other row has the least key, which a partition does not sort. */
    private static final long[] INPUT = LongStream.range(0, 17_000)
            .map(row -> row % 2 == 0 ? 0 : (row * 7919 % 300) << 40)
            .toArray();

    private final ModelledDevice device = TestDevices.modelled();
    private final AtomicInteger steps = new AtomicInteger();
    private volatile int failing = -1;
    private Function<int[], Column> valuesOf = Column::of;

    private void step() {
        if (steps.getAndIncrement() == failing) {
            switch (failing % 3) {
                case 0 -> throw new OutOfMemoryError("injected");
                case 1 -> throw new InternalError("injected");
                default -> throw new IllegalStateException("injected");
            }
        }
    }

    /** Sorts pairs, checks them whatever the outcome, and returns what was thrown. */
    private Throwable sort(Backend backend) {
        long[] keys = INPUT.clone();
        int[] rows = IntStream.range(0, keys.length).toArray();
        SortOptions stable = SortOptions.defaults().stable();
        Throwable thrown = catchThrowable(
                () -> backend.sort(SortRequest.of(Column.of(keys), valuesOf.apply(rows), stable, Long.MAX_VALUE)));
        // Rows that ascend within each key are distinct, so none is missing.
        Map<Long, Integer> lastRows = new HashMap<>();
        assertThat(IntStream.range(0, keys.length).filter(i -> {
                    Integer before = lastRows.put(keys[i], rows[i]);
                    return keys[i] != INPUT[rows[i]] || (before != null && before >= rows[i]);
                }))
                .as("pairs that are broken, repeated or out of input order after %s at step %d", thrown, failing)
                .isEmpty();
        if (thrown == null) {
            assertThat(keys).isSorted();
        }
        assertThat(device.bytesHeld).isZero();
        return thrown;
    }

    /** Returns how many sorts failed. */
    private int failEachStep(Backend backend) {
        int failures = 0;
        for (failing = 0; failing <= steps.getAndSet(0); failing++) {
            Throwable thrown = sort(backend);
            if (thrown != null) {
                assertThat(thrown).hasMessage("injected");
                failures++;
            }
        }
        return failures;
    }

    private Settings failingCopies(Strategy strategy, int chunks) {
        return new Settings(strategy, chunks, 1, 32 << 10, new Copier.Method(16 << 10, (source, target) -> {
            step();
            source.copyTo(target);
        }));
    }

    @ParameterizedTest
    @EnumSource(Strategy.class)
    void aDeviceThatFailsForGoodAtAnyCall(Strategy strategy) {
        Settings settings = new Settings(strategy, 4, 1, 32 << 10);
        try (Backend backend = new HeteroBackend(List.of(device), CONFIG.withThreads(2), settings, spare -> null)) {
            assertThat(sort(backend)).isNull();
            for (long call = device.calls; call > 0; call--) {
                device.calls = 0;
                device.failAt = call;
                assertThat(sort(backend)).isInstanceOf(SortException.class).hasMessage("test: the device failed");
            }
        }
    }

    /** A step is a call of the device, a copy, or a request for a thread, which the executor may have started already. */
    @ParameterizedTest
    @CsvSource({"MERGE, 1", "MERGE, 3", "PARTITION, 3"})
    void anyStepOfThePipeline(Strategy strategy, int chunks) {
        device.beforeCall = this::step;
        Executor executor = task -> {
            step();
            new Thread(task).start();
            step();
        };
        SorterConfig config = CONFIG.withThreads(3).withExecutor(executor);
        try (Backend backend =
                new HeteroBackend(List.of(device), config, failingCopies(strategy, chunks), spare -> null)) {
            assertThat(failEachStep(backend)).isGreaterThan(50);
        }
    }

    /** The executor runs the CPU's worker at once, so that it takes every chunk. */
    @ParameterizedTest
    @EnumSource(Strategy.class)
    void anySortOfTheCpu(Strategy strategy) {
        SorterConfig config =
                CONFIG.withThreads(Crew.MAX_THREADS_PER_DEVICE + 1).withExecutor(TestDevices::helpAtOnce);
        try (Backend cpu = new CpuProvider().open("", CONFIG.withThreads(1));
                Backend backend = new HeteroBackend(
                        List.of(device),
                        config,
                        Settings.DEFAULT.withStrategy(strategy).withChunks(3),
                        spare -> request -> {
                            SortStats stats = cpu.sort(request);
                            step();
                            return stats;
                        })) {
            assertThat(failEachStep(backend)).isGreaterThan(5);
        }
    }

    /**
     * One value cannot be written. It starts the second chunk and has the least key, so sorting that chunk leaves it in
     * place, and the merge fails on it with the columns half written.
     */
    @Test
    void aThreadInTheMiddleOfTheMerge() {
        int stuck = INPUT.length / 2;
        assertThat(INPUT[stuck]).isZero();
        ByteBuffer readOnly =
                ByteBuffer.allocate(Integer.BYTES).putInt(0, stuck).asReadOnlyBuffer();
        valuesOf = rows -> Column.concat(
                Column.of(rows).slice(0, stuck),
                Column.of(readOnly, ElementType.INT),
                Column.of(rows).slice(stuck + 1, rows.length));
        Copier.Method changesOnly = new Copier.Method(
                1,
                (source, target) -> LongStream.range(0, source.length())
                        .filter(i -> target.getBits(i) != source.getBits(i))
                        .forEach(i -> target.setBits(i, source.getBits(i))));
        Settings settings = new Settings(Strategy.MERGE, 2, 1, 1 << 16, changesOnly);
        try (Backend backend = new HeteroBackend(List.of(device), CONFIG.withThreads(2), settings, spare -> null)) {
            assertThat(sort(backend)).isInstanceOf(ReadOnlyBufferException.class);
        }
    }

    /** Each phase begins by asking for a thread, if the last request was refused. */
    @ParameterizedTest
    @EnumSource(Strategy.class)
    void anInterruptAsAnyPhaseStarts(Strategy strategy) {
        Thread caller = Thread.currentThread();
        SorterConfig config = CONFIG.withThreads(2).withExecutor(task -> {
            if (steps.getAndIncrement() == failing) {
                caller.interrupt();
            }
            throw new RejectedExecutionException();
        });
        try (Backend backend =
                new HeteroBackend(List.of(device), config, new Settings(strategy, 3, 1, 1 << 16), spare -> null)) {
            assertThat(sort(backend)).isNull();
            for (failing = steps.get() - 1; failing >= 0; failing--) {
                steps.set(0);
                assertThat(sort(backend)).hasMessageContaining("interrupted");
                assertThat(Thread.interrupted()).isTrue();
            }
        }
    }
}
