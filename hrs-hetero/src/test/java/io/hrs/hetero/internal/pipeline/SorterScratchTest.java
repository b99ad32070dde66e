package io.hrs.hetero.internal.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import io.hrs.external.internal.SorterScratch;
import io.hrs.spi.Availability;
import io.hrs.spi.Backend;
import io.hrs.spi.BackendProvider;
import io.hrs.spi.SortRequest;
import io.hrs.testkit.Prerequisite;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class SorterScratchTest {
    /** Steps of a tenth meet every ratio of a run to a device's transfers. */
    @ParameterizedTest
    @CsvSource({"reference,''", "opencl,''", "hetero,opencl"})
    void backendsAcceptRunsOfEveryLengthWithinTheirAllowance(String name, String selector) {
        BackendProvider provider = ServiceLoader.load(BackendProvider.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow();
        Availability availability = provider.probe(selector);
        Prerequisite.require(availability.isAvailable(), availability.detail());
        SorterConfig config = SorterConfig.defaults().withBackend(name);
        int most = 5_000_000;
        try (Backend backend = provider.open(selector, config)) {
            for (ElementType keyType : List.of(ElementType.INT, ElementType.LONG)) {
                Column keys = Column.allocateArray(keyType, most);
                for (ElementType valueType : Arrays.asList(null, ElementType.INT, ElementType.LONG)) {
                    Column values = valueType == null ? null : Column.allocateArray(valueType, most);
                    SorterScratch scratch = SorterScratch.of(config, keyType, valueType);
                    for (int rows = 2; rows < most; rows += rows / 10 + 1) {
                        SortRequest request = SortRequest.of(
                                keys.slice(0, rows),
                                values == null ? null : values.slice(0, rows),
                                SortOptions.defaults().stable(),
                                scratch.bytes(rows));
                        assertThat(backend.fits(request))
                                .as("%d %s keys with %s values", rows, keyType, valueType)
                                .isTrue();
                    }
                }
            }
        }
    }
}
