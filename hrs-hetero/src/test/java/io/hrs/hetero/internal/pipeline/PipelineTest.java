package io.hrs.hetero.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.testkit.Distribution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class PipelineTest {
    private static final SorterConfig TWO_THREADS = SorterConfig.defaults().withThreads(2);
    private static final int LENGTH = 1 << 19;

    private final ModelledDevice device = TestDevices.modelled();

    private static long[] keys(Distribution distribution, int length) {
        return (long[]) distribution.generate(ElementType.LONG, length, 1).array();
    }

    private static SortStats check(Sorter sorter, long[] keys) {
        long[] expected = keys.clone();
        Arrays.sort(expected);
        SortStats stats = sorter.sort(Column.of(keys));
        assertThat(Arrays.mismatch(keys, expected)).isEqualTo(-1);
        return stats;
    }

    /** The figures are modelled: the bus, the kernels and the host's copies take simulated times in these proportions. */
    @ParameterizedTest
    @CsvSource({
        "16, 540, 340, 540, 0",
        "16, 100, 100, 100, 0",
        "16, 100, 300, 100, 0",
        "16, 300, 100, 100, 0",
        "16, 100, 100, 300, 0",
        "16, 100, 100, 100, 45",
        "16, 100, 100, 100, 200",
        "4, 100, 20, 100, 80"
    })
    void chunksFollowThePapersFormulaWithTheHostsCopies(
            int chunks, double upload, double sort, double download, double copy) {
        Settings settings = new Settings(Strategy.MERGE, chunks, 1, 1);
        try (Sorter sorter = TestDevices.hetero(settings, TWO_THREADS, device)) {
            check(sorter, keys(Distribution.UNIFORM, LENGTH));
        }
        ModelledDevice timed = TestDevices.modelled();
        timed.uploadTime = upload / (LENGTH * Long.BYTES);
        timed.downloadTime = download / (LENGTH * Long.BYTES);
        timed.copyTime = copy / (LENGTH * Long.BYTES);
        timed.blockTime = sort / device.sorting;
        try (Sorter sorter = TestDevices.hetero(settings, TWO_THREADS.withExecutor(timed.secondThread()), timed)) {
            check(sorter, keys(Distribution.UNIFORM, LENGTH));
        }
        double papers = upload / chunks + Math.max(upload, Math.max(sort, download)) + download / chunks;
        if (copy == 0) {
            assertThat(timed.now / papers).isBetween(0.9, 1.1);
        }
        assertThat(timed.now / new ModelledTime(upload, sort, download, copy).inChunks(chunks))
                .isBetween(0.99, 1.05);
        assertThat(timed.uploading + timed.sorting + timed.downloading)
                .isGreaterThan(0.999 * (upload + sort + download));
        assertThat(timed.hazards).isZero();
        assertThat(timed.replacedPieces).isEqualTo((chunks - 2) * 32);
    }

    @Test
    void theDeviceHoldsThreeChunksThatNearlyFillIt() {
        device.memory = 2 << 20;
        try (Sorter sorter = TestDevices.hetero(Settings.DEFAULT, TWO_THREADS, device)) {
            assertThat(check(sorter, keys(Distribution.UNIFORM, LENGTH)).deviceScratchBytes())
                    .isEqualTo(device.peakBytes);
        }
        long chunk = Collections.max(device.allocations);
        assertThat(Collections.frequency(device.allocations, chunk)).isEqualTo(3);
        assertThat(chunk).isGreaterThan(device.memory / 4);
        assertThat(device.peakBytes).isLessThanOrEqualTo(device.memory);
    }

    @Test
    void piecesShrinkToWhatTheDriverPins() {
        device.maxStagingBytes = 200_000;
        try (Sorter sorter = TestDevices.hetero(Settings.DEFAULT, TWO_THREADS, device)) {
            check(sorter, keys(Distribution.UNIFORM, LENGTH / 4));
        }
    }

    @Test
    void chunksFitTheLargestAllocation() {
        device.maxAllocation = 500_000;
        try (Sorter sorter = TestDevices.hetero(Settings.DEFAULT, TWO_THREADS, device)) {
            check(sorter, keys(Distribution.UNIFORM, LENGTH));
        }
        assertThat(Collections.max(device.allocations)).isEqualTo(500_000);
    }

    @ParameterizedTest
    @EnumSource(Distribution.class)
    void partitioningNeedsNoMergeWhateverTheSkew(Distribution distribution) {
        Settings settings = Settings.DEFAULT.withStrategy(Strategy.PARTITION).withChunks(16);
        try (Sorter sorter = TestDevices.hetero(settings, TWO_THREADS, device)) {
            assertThat(check(sorter, keys(distribution, LENGTH / 4)).phaseTimes())
                    .containsOnlyKeys("partition", "chunked sort");
        }
        if (distribution == Distribution.CONSTANT) {
            assertThat(device.uploading).isZero();
        }
    }

    @Test
    void anInputThatDefeatsTheSampleIsMerged() {
        long[] keys = keys(Distribution.UNIFORM, LENGTH / 4);
        new SplittableRandom(keys.length).longs(5000, 0, keys.length).forEach(row -> keys[(int) row] = Long.MIN_VALUE);
        Settings settings = Settings.DEFAULT.withStrategy(Strategy.PARTITION).withChunks(4);
        try (Sorter sorter = TestDevices.hetero(settings, TWO_THREADS, device)) {
            assertThat(check(sorter, keys).phaseTimes()).containsOnlyKeys("chunked sort", "merge");
        }
    }

    @ParameterizedTest
    @EnumSource(Strategy.class)
    void furtherDevicesAndTheCpuTakeChunks(Strategy strategy, @TempDir Path folder) throws IOException {
        Settings settings = Settings.DEFAULT.withStrategy(strategy).withChunks(64);
        int[] keys = new Random(2).ints(LENGTH, -1000, 1000).toArray();
        Column column = Column.of(keys).asUnsigned();
        SortOptions options = SortOptions.defaults().descending().stable();
        int[] expected = Sorters.shared().argsort(column, options);
        Path trace = folder.resolve("trace.json");
        System.setProperty(Timeline.PROPERTY, trace.toString());
        try (Sorter sorter = TestDevices.hetero(
                settings,
                TWO_THREADS.withThreads(2 * Crew.MAX_THREADS_PER_DEVICE + 1),
                device,
                TestDevices.modelled())) {
            // Who takes a chunk is a race, which each of them wins sooner or later.
            StringBuilder traces = new StringBuilder();
            List<String> tracks = List.of("device 0 sort", "device 1 sort", "cpu sort");
            for (int i = 0; i < 20 && !tracks.stream().allMatch(traces.toString()::contains); i++) {
                assertThat(Arrays.mismatch(sorter.argsort(column, options), expected))
                        .isEqualTo(-1);
                traces.append(Files.readString(trace));
            }
            assertThat(traces).contains(tracks);
        } finally {
            System.clearProperty(Timeline.PROPERTY);
        }
    }

    @Test
    void writesATimelineInChromesFormat(@TempDir Path folder) throws IOException {
        Path trace = folder.resolve("trace.json");
        System.setProperty(Timeline.PROPERTY, trace.toString());
        try (Sorter sorter = TestDevices.hetero(new Settings(Strategy.MERGE, 4, 1, 1 << 16), TWO_THREADS, device)) {
            check(sorter, keys(Distribution.UNIFORM, 40_000));
        } finally {
            System.clearProperty(Timeline.PROPERTY);
        }
        String text = Files.readString(trace);
        assertThat(text)
                .startsWith("{\"traceEvents\":[")
                .contains("device 0 upload", "device 0 download", "\"merge\"")
                .endsWith("}\n]}\n");
        assertThat(text.lines().filter(line -> line.contains("rows 10000 to 20000")))
                .hasSize(3)
                .allMatch(line -> line.matches(
                        "\\{\"name\":\"[^\"]+\",\"ph\":\"X\",\"pid\":1,\"tid\":\\d,\"ts\":[\\d.]+,\"dur\":[\\d.]+},"));
    }

    @Test
    void aShortageNamesTheLimitAndTheWayOut() {
        long[] keys = keys(Distribution.UNIFORM, 100_000);
        try (Sorter sorter = TestDevices.hetero(Settings.DEFAULT, TWO_THREADS.withMemoryLimit(500_000), device)) {
            assertThatThrownBy(() -> sorter.sort(keys)).hasMessageContainingAll("hetero", "500000", "cpu backend");
        }
        try (Sorter sorter = TestDevices.hetero(Settings.DEFAULT, TWO_THREADS.withDeviceMemoryLimit(1000), device)) {
            assertThatThrownBy(() -> sorter.sort(keys)).hasMessageContainingAll("device memory limit", "1000");
        }
    }
}
