package io.hrs.cpunative.internal;

class SmallTuningContractTest extends KernelContract {
    SmallTuningContractTest() {
        super("on", null, SMALL);
    }
}
