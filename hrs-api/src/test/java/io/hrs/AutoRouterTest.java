package io.hrs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.internal.routing.AutoRouter;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.Availability;
import java.util.List;
import org.junit.jupiter.api.Test;

class AutoRouterTest {
    private final FakeProvider gpu = provider("gpu");
    private final FakeProvider pipeline = provider("pipeline");
    private final FakeProvider host = provider("host");

    private static FakeProvider provider(String name) {
        FakeProvider provider = new FakeProvider();
        provider.name = name;
        return provider;
    }

    private Sorter auto() {
        SorterConfig config = SorterConfig.defaults();
        return new Sorter(
                new AutoRouter(List.of(gpu, pipeline, host), config, () -> 0), Workers.of(config), config, true);
    }

    private static String backendFor(Sorter sorter, int length) {
        return sorter.sort(Column.of(new int[length])).backend();
    }

    @Test
    void sizeDecidesAndSmallSortsNeverTouchTheDevice() {
        gpu.minimumLength = pipeline.minimumLength = 100;
        gpu.maximumLength = 1000;
        try (Sorter sorter = auto()) {
            assertThat(backendFor(sorter, 99)).isEqualTo("host");
            assertThat(gpu.events).isEmpty();
            assertThat(backendFor(sorter, 100)).isEqualTo("gpu");
            assertThat(backendFor(sorter, 1001)).isEqualTo("pipeline");
        }
        assertThat(List.of(gpu, pipeline, host))
                .allSatisfy(p -> assertThat(p.events).containsExactly("probe", "open", "close"));
    }

    @Test
    void unavailableEmulatedAndBrokenBackendsArePassedOver() {
        pipeline.probe = () -> Availability.availableByName("an emulator");
        gpu.probe = () -> {
            throw new UnsatisfiedLinkError("no driver");
        };
        assertThat(backendFor(auto(), 10)).isEqualTo("host");

        gpu.probe = () -> Availability.available("a device");
        gpu.onOpen = () -> {
            throw new SortException("busy");
        };
        assertThat(backendFor(auto(), 10)).isEqualTo("host");
    }

    @Test
    void aDeviceTakesSmallInputsWhenNothingElseCan() {
        gpu.minimumLength = 100;
        pipeline.priority = host.priority = -1;
        assertThat(backendFor(auto(), 10)).isEqualTo("gpu");
    }

    @Test
    void onlyArraysThatEveryBackendFindsTooShortAreLeftToTheJdk() {
        gpu.minimumLength = pipeline.minimumLength = 100;
        host.minimumArrayLength = 3;
        int[] two = {2, 1};
        auto().sort(two);
        assertThat(two).containsExactly(1, 2);
        assertThat(host.events).isEmpty();
        auto().sort(new int[3]);
        assertThat(host.events).contains("open");
    }

    @Test
    void withNoBackendTheErrorGivesEachReason() {
        gpu.probe = () -> Availability.unavailable("no driver");
        pipeline.probe = host.probe = () -> Availability.unavailable("no device");
        assertThatThrownBy(() -> backendFor(auto(), 10))
                .isInstanceOf(SortException.class)
                .hasMessageContainingAll("gpu: no driver", "host: no device", "hrs-cpu");
    }
}
