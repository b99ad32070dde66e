package io.hrs.cpu.internal;

import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.testkit.SorterContract;

class CpuContractTest extends SorterContract {
    @Override
    protected Sorter open(SorterConfig config) {
        return Sorters.open(config.withBackend("cpu"));
    }

    @Override
    protected int[] thresholds() {
        int perThread = Tuning.DEFAULT.keysPerThread();
        return new int[] {24, 8192, 16_384, perThread, 2 * perThread, 4 * perThread};
    }
}
