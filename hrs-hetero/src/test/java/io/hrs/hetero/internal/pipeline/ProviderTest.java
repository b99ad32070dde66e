package io.hrs.hetero.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.opencl.internal.OpenClProvider;
import io.hrs.spi.Availability;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ProviderTest {
    @Test
    @Tag("slow")
    void aSelectorNamesTheBackendAndItsDevice() {
        TestDevices.requireOpenCl();
        String device = new OpenClProvider().selectors().get(0);
        for (String name : List.of("hetero:opencl", "hetero:opencl:" + device)) {
            long[] keys = new Random(1).longs(200_000).toArray();
            try (Sorter sorter =
                    Sorters.open(SorterConfig.defaults().withBackend(name).withDeviceMemoryLimit(3 << 20))) {
                assertThat(sorter.sort(Column.of(keys)).backend()).isEqualTo("hetero");
            }
            assertThat(keys).isSorted();
        }
        assertThatThrownBy(() -> Sorters.open("hetero:opencl:99")).hasMessageContaining("no OpenCL device matches");
        assertThatThrownBy(() -> Sorters.open("hetero:cpu"))
                .hasMessageContainingAll("no device backend named \"cpu\"", "hetero:opencl");
    }

    @Test
    @Tag("slow")
    void isAutomaticOnlyWhereItsDeviceBackendIs() {
        TestDevices.requireOpenCl();
        assertThat(new HeteroProvider().probe("opencl").isAutomatic())
                .isEqualTo(new OpenClProvider().probe("").isAutomatic());
    }

    @Test
    void withoutADeviceBackendItSaysWhatToAdd() {
        Availability availability = new HeteroProvider(Settings.DEFAULT, List::of).probe("");
        assertThat(availability.isAvailable()).isFalse();
        assertThat(availability.detail()).contains("io.hrs:hrs-cuda");
    }
}
