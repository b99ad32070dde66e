package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceBackend;
import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.KernelSource;
import io.hrs.gpu.internal.KernelVariant;
import io.hrs.gpu.internal.Optimization;
import io.hrs.gpu.internal.Tuning;
import io.hrs.spi.KeyOrder;
import io.hrs.spi.SortRequest;
import io.hrs.testkit.Distribution;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * The sorts that {@link OclgrindTest} runs in the simulator. It is slow, so the blocks have two warps; the code is the
 * GPU's, with unrolled loops and coalesced tiles. After each sort a line gives its name and its {@code bytesMoved}.
 */
final class OclgrindRun {
    private static final SortOptions PLAIN = SortOptions.defaults();
    private static final SortOptions STABLE = PLAIN.stable();

    private final SpyDevice spy;

    private OclgrindRun(Device device) {
        spy = new SpyDevice(device);
    }

    public static void main(String[] arguments) {
        assertThat(new OpenClProvider().probe("Oclgrind").isAutomatic()).isFalse();
        boolean sabotaged = arguments.length > 0;
        String source = KernelSource.text();
        String barrier = "ranks[thread] = rank;\n    hrsBarrier();";
        assertThat(source).contains(barrier);
        try (Device device = OpenClProvider.openDevice(
                "Oclgrind", sabotaged ? source.replace(barrier, "ranks[thread] = rank;") : source)) {
            OclgrindRun run = new OclgrindRun(device);
            if (sabotaged) {
                run.spy.sort((info, keyBytes, valueBytes) -> tuning(4, 0), Column.of(new int[] {3, 1, 2}), null, PLAIN);
            } else {
                run.sortEveryWay();
            }
        }
    }

    private static Tuning tuning(int keyBytes, int valueBytes) {
        return Tuning.of(new KernelVariant(keyBytes, valueBytes, 64, 9, 9));
    }

    private void sortEveryWay() {
        Tuning ints = tuning(4, 0);
        sort("uniform", ints, Distribution.UNIFORM, 1300, PLAIN);
        sort("mirrored", ints, Distribution.GAUSSIAN, 1300, PLAIN);
        sort("gaps", tuning(8, 4), Distribution.COMPOSITE, 700, STABLE);
        sort("medium", Tuning.of(new KernelVariant(4, 0, 128, 9, 9)), Distribution.UNIFORM, 300, PLAIN);
        sort("tiny", ints, Distribution.ZIPF, 50, PLAIN);
        sort("deep", ints.withThresholds(200, 100, 40), Distribution.AND_3, 700, PLAIN);
        sort("lastDigit", ints, Distribution.UNIFORM, 600, PLAIN.bits(3, 9));
        sort("skewed", ints, Distribution.AND_7, 1200, PLAIN);
        sort(
                "noThreadReduction",
                ints.without(List.of(Optimization.THREAD_REDUCTION)),
                Distribution.AND_7,
                1200,
                PLAIN);
        sort("noLookAhead", ints.without(List.of(Optimization.LOOK_AHEAD)), Distribution.AND_7, 1200, PLAIN);

        Tuning longsWithInts = tuning(8, 4);
        sort("sharedDigits", longsWithInts, Distribution.SMALL_IDS, 700, STABLE);
        sort(
                "large",
                longsWithInts.without(List.of(Optimization.LOCAL_SORT_CONFIGURATIONS)),
                Distribution.FEW_DISTINCT,
                576,
                PLAIN.descending());
        sort("equal", longsWithInts, Distribution.CONSTANT, 600, PLAIN);

        Tuning intsWithLongs = tuning(4, 8);
        sort("stable", intsWithLongs.withThresholds(576, 576, 200), Distribution.AND_5, 1153, STABLE);
        sort("twoGroups", intsWithLongs.withThresholds(5, 576, 300), Distribution.UNIFORM, 645, STABLE);
        sortSegmentsAndSelect(ints);

        assertThat(Kernel.values()).allMatch(kernel -> !spy.blocksOf(kernel).isEmpty());
    }

    private void sortSegmentsAndSelect(Tuning tuning) {
        int[] offsets = {0, 0, 1, 40, 300, 1000};
        int[] keys = Distribution.UNIFORM.generate(ElementType.INT, 1000, 1).toIntArray();
        int[] expected = keys.clone();
        for (int i = 1; i < offsets.length; i++) {
            Arrays.sort(expected, offsets[i - 1], offsets[i]);
        }
        SortRequest request = SortRequest.of(Column.of(keys), null, PLAIN, Long.MAX_VALUE);
        try (DeviceBackend backend =
                DeviceBackend.open(spy, (info, keyBytes, valueBytes) -> tuning, SorterConfig.defaults())) {
            assertThat(backend.sortSegments(request, Column.of(offsets))).isTrue();
            assertThat(keys).isEqualTo(expected);

            Arrays.sort(expected);
            assertThat(backend.select(request, 500)).isTrue();
            assertThat(keys[500]).isEqualTo(expected[500]);
        }
    }

    private void sort(String name, Tuning tuning, Distribution distribution, int count, SortOptions options) {
        ElementType keyType = tuning.variant().keyBytes() == 4 ? ElementType.INT : ElementType.LONG;
        ElementType valueType = tuning.variant().valueBytes() == 4 ? ElementType.INT : ElementType.LONG;
        Column keys = distribution.generate(keyType, count, 1);
        Column values = Distribution.UNIFORM.generate(valueType, count, 2);
        SortStats stats = spy.sort(
                (info, keyBytes, valueBytes) -> tuning,
                keys,
                tuning.variant().valueBytes() == 0 ? null : values,
                options);

        Column expectedKeys = distribution.generate(keyType, count, 1);
        Column expectedValues = Distribution.UNIFORM.generate(valueType, count, 2);
        try (Sorter oracle = Sorters.open("reference")) {
            oracle.sort(expectedKeys, expectedValues, options);
        }
        KeyOrder order = KeyOrder.of(keyType, false, options);
        assertThat(bits(keys).map(order::rank).toArray())
                .isEqualTo(bits(expectedKeys).map(order::rank).toArray());
        if (options.isStable()) {
            assertThat(values.array()).isEqualTo(expectedValues.array());
        }
        System.out.println("sorted " + name + " " + stats.bytesMoved());
    }

    private static LongStream bits(Column column) {
        return LongStream.range(0, column.length()).map(column::getBits);
    }
}
