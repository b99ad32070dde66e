package io.hrs.opencl.internal;

import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.gpu.internal.Tuning;
import org.junit.jupiter.api.Tag;

/** The coalesced, unrolled form that a GPU gets, even on a CPU device, whose compiler needs minutes for it. */
@Tag("large")
@net.jqwik.api.Tag("large")
class GpuLayoutContractTest extends TunedContract {
    GpuLayoutContractTest() {
        super(Tuning::defaults);
    }

    @Override
    protected Sorter open(SorterConfig config) {
        TestDevice.require();
        return Sorters.open(
                new OpenClProvider(Tuning::defaults, "#undef HRS_SERIAL_THREADS\n"), config.withBackend("opencl"));
    }
}
