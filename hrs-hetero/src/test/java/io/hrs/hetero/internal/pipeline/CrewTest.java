package io.hrs.hetero.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.host.Copier;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import io.hrs.testkit.internal.AwkwardExecutor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class CrewTest {
    private static final SorterConfig CONFIG = SorterConfig.defaults();
    private static final int LENGTH = 3 << 15;

    private static void sort(SorterConfig config, Settings settings, Device... devices) {
        long[] keys = new Random(1).longs(LENGTH).toArray();
        long[] expected = Arrays.stream(keys).sorted().toArray();
        try (Backend backend = new HeteroBackend(List.of(devices), config, settings, spare -> null)) {
            backend.sort(SortRequest.of(Column.of(keys), null, SortOptions.defaults(), Long.MAX_VALUE));
        }
        assertThat(Arrays.mismatch(keys, expected)).isEqualTo(-1);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 0", "3, 1, 0", "7, 1, 0", "16, 1, 9", "7, 2, 1", "16, 2, 2"})
    void theCpuGetsTheThreadsThatTheDevicesLeave(int threads, int devices, int left) {
        List<Integer> offered = new ArrayList<>();
        List<Device> all = Collections.nCopies(devices, TestDevices.modelled());
        new HeteroBackend(all, CONFIG.withThreads(threads), Settings.DEFAULT, spare -> {
                    offered.add(spare);
                    return null;
                })
                .close();
        assertThat(offered).containsExactly(left);
    }

    /**
     * Of three chunks, the last goes up while the first comes down. The copies of one round of that wait for each other, so
     * the sort ends only if all run at once.
     */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void eachDirectionHasThreadsOfItsOwn(int perDirection) {
        int pieceRows = 1 << 13;
        long beforeThatRound = 2 * LENGTH / 3 + pieceRows;
        AtomicLong copiedRows = new AtomicLong();
        Phaser meeting = new Phaser(2 * perDirection);
        Set<Thread> stagers = ConcurrentHashMap.newKeySet();
        Set<Thread> deliverers = ConcurrentHashMap.newKeySet();
        Copier.Method watched = new Copier.Method(1, (source, target) -> {
            long before = copiedRows.getAndAdd(source.length());
            if (before >= beforeThatRound && before < beforeThatRound + 2 * pieceRows) {
                (source.hasArray() ? stagers : deliverers).add(Thread.currentThread());
                meeting.awaitAdvance(meeting.arrive());
            }
            source.copyTo(target);
        });
        sort(
                CONFIG.withThreads(1 + 2 * perDirection),
                new Settings(Strategy.MERGE, 3, 1, pieceRows * Long.BYTES, watched),
                TestDevices.modelled());
        assertThat(stagers).hasSize(perDirection).doesNotContainAnyElementsOf(deliverers);
        assertThat(deliverers).hasSize(perDirection);
        assertThat(copiedRows).hasValue(2 * LENGTH);
        stagers.addAll(deliverers);
        assertThat(stagers).filteredOn(Thread::isAlive).containsExactly(Thread.currentThread());
    }

    /** The times are modelled. The executor runs each worker at once, so the last device listed takes all that it can. */
    @ParameterizedTest
    @EnumSource(Strategy.class)
    void aSlowIntegratedGpuDoesNotHoldUpADiscreteOne(Strategy strategy) {
        SorterConfig config =
                CONFIG.withThreads(6).withExecutor(TestDevices::helpAtOnce).withDeviceMemoryLimit(1 << 20);
        Settings settings = Settings.DEFAULT.withStrategy(strategy).withChunks(4);
        ModelledDevice alone = TestDevices.modelled();
        sort(config, settings, alone);
        for (boolean integratedFirst : new boolean[] {false, true}) {
            ModelledDevice discrete = TestDevices.modelled();
            ModelledDevice integrated = slowIntegrated();
            sort(config, settings, integratedFirst ? integrated : discrete, integratedFirst ? discrete : integrated);
            assertThat(Math.max(discrete.now, integrated.now)).isEqualTo(alone.now);
            assertThat(discrete.allocations).isEqualTo(alone.allocations);
        }
    }

    @ParameterizedTest
    @EnumSource
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void noExecutorStopsTwoDevices(AwkwardExecutor kind) {
        for (Strategy strategy : Strategy.values()) {
            sort(
                    CONFIG.withThreads(8).withExecutor(kind.create()),
                    Settings.DEFAULT.withStrategy(strategy).withChunks(6),
                    TestDevices.modelled(),
                    TestDevices.modelled());
        }
    }

    @Test
    void anIntegratedGpuSortsWhenThereIsNoOther() {
        ModelledDevice integrated = slowIntegrated();
        sort(CONFIG.withThreads(2), Settings.DEFAULT, integrated);
        assertThat(integrated.sorting).isPositive();
    }

    private static ModelledDevice slowIntegrated() {
        ModelledDevice device = TestDevices.modelled();
        device.integrated = true;
        device.memory = 1 << 19;
        device.blockTime = 1e5;
        return device;
    }
}
