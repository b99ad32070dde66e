package io.hrs.cpu.internal;

import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.testkit.SorterContract;
import org.junit.jupiter.api.Tag;

/** Tiny buckets and blocks, and more threads than cores, so that every input recurses deeply and in parallel. */
@Tag("release")
@net.jqwik.api.Tag("release")
class TinyTuningContractTest extends SorterContract {
    static final Tuning TINY = new Tuning(16, 32, 16, 256, 64, 128);

    @Override
    protected Sorter open(SorterConfig config) {
        return Sorters.open(
                new CpuProvider(TINY, null), config.executor().isPresent() ? config : config.withThreads(5));
    }
}
