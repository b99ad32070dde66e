package io.hrs.cpunative.internal;

import io.hrs.cpu.internal.plan.Tuning;

class Avx512ContractTest extends KernelContract {
    Avx512ContractTest() {
        super("on", "AVX-512", Tuning.NATIVE);
    }
}
