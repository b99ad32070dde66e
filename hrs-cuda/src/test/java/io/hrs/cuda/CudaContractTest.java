package io.hrs.cuda;

import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cuda.standin.TestGpu;
import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.KernelVariant;
import io.hrs.testkit.SorterContract;
import net.jqwik.api.lifecycle.AfterContainer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("slow")
@net.jqwik.api.Tag("slow")
class CudaContractTest extends SorterContract {
    /** A callback runs after the contract's own {@code AfterAll}, which closes the sorter. */
    @RegisterExtension
    static final AfterAllCallback NOTHING_LEAKS = context -> TestGpu.assertClean();

    @AfterContainer
    static void propertiesLeakNothing() {
        TestGpu.assertClean();
    }

    @Override
    protected Sorter open(SorterConfig config) {
        return Sorters.open(config.withBackend("cuda:" + TestGpu.prepare()));
    }

    @Override
    protected int[] thresholds() {
        return KernelVariant.defaults().stream()
                .flatMap(variant -> Kernel.LOCAL_SORTS.stream().map(variant::capacity))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    @Override
    protected int longestInput() {
        return Integer.getInteger("hrs.test.longestInput", 1 << 19);
    }
}
