package io.hrs.cpunative.internal;

import io.hrs.cpu.internal.plan.Tuning;

class Avx2ContractTest extends KernelContract {
    Avx2ContractTest() {
        super("avx2", "AVX2", Tuning.NATIVE);
    }
}
