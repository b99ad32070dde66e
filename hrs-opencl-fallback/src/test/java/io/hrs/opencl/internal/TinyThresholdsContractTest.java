package io.hrs.opencl.internal;

import org.junit.jupiter.api.Tag;

@Tag("release")
@net.jqwik.api.Tag("release")
class TinyThresholdsContractTest extends TunedContract {
    TinyThresholdsContractTest() {
        super(TestDevice.TINY);
    }

    @Override
    protected int longestInput() {
        return 1 << 16;
    }
}
