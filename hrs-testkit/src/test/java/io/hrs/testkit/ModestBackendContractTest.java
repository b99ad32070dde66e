package io.hrs.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.reference.internal.ReferenceProvider;
import io.hrs.spi.Availability;
import io.hrs.spi.Backend;
import io.hrs.spi.BackendProvider;

/** A backend that does only what the manual asks: it reports nothing but its name, and takes no more than its longest input. */
class ModestBackendContractTest extends SorterContract implements BackendProvider {
    @Override
    protected int longestInput() {
        return 4096;
    }

    @Override
    protected Sorter open(SorterConfig config) {
        return Sorters.open(this, config);
    }

    @Override
    public Backend open(String selector, SorterConfig config) {
        Backend sound = new ReferenceProvider().open(selector, config);
        return request -> {
            assertThat(request.length()).isLessThanOrEqualTo(longestInput());
            sound.sort(request);
            return SortStats.builder(name()).build();
        };
    }

    @Override
    public String name() {
        return "modest";
    }

    @Override
    public Availability probe(String selector) {
        return Availability.available("the reference, without its figures");
    }
}
