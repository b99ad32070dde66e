package io.hrs.opencl.internal;

import io.hrs.gpu.internal.Tuning;
import org.junit.jupiter.api.Tag;

@Tag("slow")
@net.jqwik.api.Tag("slow")
class DefaultTuningContractTest extends TunedContract {
    DefaultTuningContractTest() {
        super(Tuning::defaults);
    }
}
