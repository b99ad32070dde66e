package io.hrs.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cuda.standin.TestGpu;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceBackend;
import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.KernelVariant;
import io.hrs.gpu.internal.Tuning;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import io.hrs.testkit.Distribution;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class CudaDeviceTest {
    private static String selector;

    @BeforeAll
    static void prepare() {
        selector = Integer.toString(TestGpu.prepare());
    }

    @AfterEach
    void nothingLeaks() {
        TestGpu.assertClean();
    }

    @Test
    void anEventOrdersTwoQueuesEvenIfClosedAtOnce() {
        try (Device device = new CudaProvider().openDevice(selector);
                Device.Buffer buffer = device.allocate(64);
                Device.Staging staging = device.allocateStaging(32);
                Device.Queue uploads = device.createQueue();
                Device.Queue downloads = device.createQueue()) {
            staging.bytes().putLong(8, 2017);
            uploads.upload(staging, 8, buffer, 40, 8);
            try (Device.Event uploaded = uploads.record()) {
                downloads.waitFor(uploaded);
            }
            downloads.download(buffer, 40, staging, 24, 8);
            downloads.finish();
            assertThat(staging.bytes().getLong(24)).isEqualTo(2017);
        }
    }

    @Test
    void mistakesNeverReachTheDriver() {
        KernelVariant variant = KernelVariant.defaults().get(0);
        try (Device device = new CudaProvider().openDevice(selector);
                Device.Buffer buffer = device.allocate(64);
                Device.Staging staging = device.allocateStaging(32);
                Device.Queue queue = device.createQueue()) {
            assertThatThrownBy(() -> queue.upload(staging, 0, buffer, 60, 8))
                    .isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> queue.download(buffer, 0, staging, 28, 8))
                    .isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> queue.launch(variant, Kernel.ORDER_GROUPS, 1, 1))
                    .isInstanceOf(SortException.class)
                    .hasMessageContaining("takes 2 arguments, not 1");
            assertThatThrownBy(() -> queue.launch(variant, Kernel.ORDER_GROUPS, 1, 1L, buffer))
                    .isInstanceOf(SortException.class)
                    .hasMessageContaining("has 4 bytes, but is given a Long");
        }
    }

    /** The contract's inputs are too short for many passes, many pieces or more than one group of key blocks. */
    @ParameterizedTest
    @EnumSource(names = {"UNIFORM", "AND_4", "ZIPF", "TIMESTAMPS"})
    void smallThresholdsAndPiecesGiveTheOraclesResult(Distribution distribution) {
        Tuning.Policy small = (device, keyBytes, valueBytes) ->
                Tuning.defaults(device, keyBytes, valueBytes).withThresholds(128, 100, 60);
        SortOptions stable = SortOptions.defaults().stable();
        long[] keys =
                (long[]) distribution.generate(ElementType.LONG, 20_000, 1).array();
        int[] rows = IntStream.range(0, keys.length).toArray();
        long[] expectedKeys = keys.clone();
        int[] expectedRows = rows.clone();
        try (Backend backend = DeviceBackend.open(
                        new CudaProvider().openDevice(selector), small, SorterConfig.defaults(), 10_000);
                Sorter oracle = Sorters.open("reference")) {
            backend.sort(SortRequest.of(Column.of(keys), Column.of(rows), stable, Long.MAX_VALUE));
            oracle.sort(Column.of(expectedKeys), Column.of(expectedRows), stable);
        }
        assertThat(keys).isEqualTo(expectedKeys);
        assertThat(rows).isEqualTo(expectedRows);
    }
}
