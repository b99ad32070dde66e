package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceColumns;
import io.hrs.gpu.internal.DeviceProvider;
import io.hrs.gpu.internal.DeviceSorter;
import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.KernelVariant;
import io.hrs.gpu.internal.MemoryModel;
import io.hrs.gpu.internal.Tuning;
import io.hrs.gpu.internal.Workspace;
import io.hrs.internal.routing.UnusableDeviceException;
import io.hrs.spi.KeyOrder;
import java.util.Arrays;
import java.util.Random;
import java.util.ServiceLoader;
import org.jocl.CL;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class OpenClDeviceTest extends OnOneDevice {
    @Test
    void sortsASliceOfABufferBetweenTransfersOnOtherQueues() {
        int count = 20_000;
        int[] keys = new Random(1).ints(count + 6).toArray();
        int bytes = keys.length * Integer.BYTES;
        KeyOrder order = KeyOrder.of(ElementType.INT, false, SortOptions.defaults());
        MemoryModel roomy = new MemoryModel(Tuning.defaults(device.info(), 4, 0), 2 * count, false);
        try (Device.Buffer buffer = device.allocate(2L * bytes);
                Device.Staging staging = device.allocateStaging(2 * bytes);
                Workspace workspace = new Workspace(device, roomy);
                DeviceSorter sorter = new DeviceSorter(device);
                Device.Queue uploads = device.createQueue();
                Device.Queue sorts = device.createQueue();
                Device.Queue downloads = device.createQueue()) {
            staging.bytes().asIntBuffer().put(keys);
            uploads.upload(staging, 0, buffer, 0, bytes);
            chain(uploads, sorts);
            DeviceColumns input = new DeviceColumns(buffer, 3, null, 0);
            sorter.enqueue(sorts, input, new DeviceColumns(buffer, keys.length, null, 0), count, order, workspace);
            chain(sorts, downloads);
            downloads.download(buffer, 0, staging, bytes, bytes);
            downloads.finish();

            int[] result = new int[keys.length];
            staging.bytes().position(bytes).asIntBuffer().get(result);
            Arrays.sort(keys, 3, 3 + count);
            assertThat(result).isEqualTo(keys);
            DeviceColumns pastTheEnd = new DeviceColumns(buffer, keys.length + 7, null, 0);
            assertThatThrownBy(() -> sorter.enqueue(sorts, input, pastTheEnd, count, order, workspace))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("auxiliary keys");
        }
    }

    private static void chain(Device.Queue first, Device.Queue second) {
        try (Device.Event done = first.record()) {
            second.waitFor(done);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDriverErrorIsASortExceptionWhetherOrNotJoclThrows(boolean joclThrows) {
        CL.setExceptionsEnabled(joclThrows);
        try {
            assertThatThrownBy(() -> device.allocate(device.info().maxAllocationBytes() + 1))
                    .isInstanceOf(SortException.class)
                    .hasMessageContainingAll("opencl: ", "CL_INVALID_BUFFER_SIZE", "hetero");
            assertThat(device.freeMemory()).isEqualTo(device.info().totalMemoryBytes());
        } finally {
            CL.setExceptionsEnabled(false);
        }
    }

    @Test
    void aFailedCompilationCarriesTheCompilersLog() {
        try (OpenClDevice broken = OpenClProvider.openDevice("", "#error \"on purpose\"\n")) {
            KernelVariant variant = broken.tune(Tuning::defaults, 4, 0).variant();
            assertThatThrownBy(() -> broken.programs().kernel(variant, Kernel.SCATTER))
                    .isInstanceOf(UnusableDeviceException.class)
                    .cause()
                    .hasMessageContaining("on purpose");
        }
    }

    @Test
    void theServiceLoaderFindsTheDevicesAndEachCanBeChosenByIndexOrName() {
        DeviceProvider provider =
                ServiceLoader.load(DeviceProvider.class).findFirst().orElseThrow();
        String name = device.info().name();
        assertThat(provider.probe(provider.selectors().get(0)).detail()).startsWith(name);
        assertThat(provider.probe(name).detail()).startsWith(name);
        assertThat(provider.probe("").isAutomatic())
                .isEqualTo(provider.probe("").detail().contains("(GPU, "));
        assertThat(provider.probe("99").isAvailable()).isFalse();
    }
}
