package io.hrs.cpunative.internal;

import org.junit.jupiter.api.Tag;

@Tag("release")
@net.jqwik.api.Tag("release")
class SmallTuningContractTest extends KernelContract {
    SmallTuningContractTest() {
        super("on", null, SMALL);
    }
}
