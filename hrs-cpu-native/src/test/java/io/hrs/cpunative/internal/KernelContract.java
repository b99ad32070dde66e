package io.hrs.cpunative.internal;

import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cpu.internal.CpuProvider;
import io.hrs.cpu.internal.pass.Kernels;
import io.hrs.cpu.internal.plan.Tuning;
import io.hrs.testkit.Prerequisite;
import io.hrs.testkit.SorterContract;
import org.junit.jupiter.api.Assumptions;

/** The contract on the kernels of one instruction set. */
abstract class KernelContract extends SorterContract {
    /** Buckets of a few tiles, and short blocks, so that every input takes several passes on several threads. */
    static final Tuning SMALL = new Tuning(16, 64, 1024, 16 << 10, 1024, 512);

    private final String setting;
    private final String instructionSet;
    private final Tuning tuning;

    KernelContract(String setting, String instructionSet, Tuning tuning) {
        this.setting = setting;
        this.instructionSet = instructionSet;
        this.tuning = tuning;
    }

    /** A missing compiler is a missing tool. A processor cannot be installed, so without one the test is only skipped. */
    static Kernels kernels(String setting) {
        Assumptions.assumeTrue(System.getProperty("os.name").equals("Linux")
                && System.getProperty("os.arch").equals("amd64"));
        Prerequisite.require(Library.OBJECTION == null, String.valueOf(Library.OBJECTION));
        Kernels kernels = new NativeKernels(setting);
        Assumptions.assumeTrue(kernels.areUsable(), kernels.describe());
        return kernels;
    }

    @Override
    protected Sorter open(SorterConfig config) {
        Kernels kernels = kernels(setting);
        Assumptions.assumeTrue(
                instructionSet == null || kernels.describe().equals(instructionSet),
                "the processor lacks " + instructionSet);
        boolean addsThreads = tuning.equals(SMALL) && config.executor().isEmpty();
        return Sorters.open(new CpuProvider(tuning, kernels), addsThreads ? config.withThreads(3) : config);
    }

    @Override
    protected int[] thresholds() {
        return new int[] {8192, 1 << 15, 1 << 16, 1 << 17};
    }
}
