package io.hrs.cuda.standin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.KernelVariant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What NVIDIA's own tools say of the kernels and of the stand-in driver. */
@Tag("release")
class ToolkitTest {
    @BeforeEach
    void needsTheToolkit() {
        assumeTrue(Toolkit.isInstalled(), "needs nvcc and ptxas from the CUDA toolkit, 12.8 or later, and g++");
    }

    @Test
    void everyKernelAssemblesWithoutSpillsAndWithinSharedMemory() {
        assertThat(KernelResources.assemble(Ptx::shipped))
                .hasSize(
                        KernelVariant.defaults().size() * Kernel.values().length * KernelResources.ARCHITECTURES.size())
                .filteredOn(
                        usage -> usage.spilledBytes() > 0 || usage.stackBytes() > 0 || usage.sharedBytes() > 48 << 10)
                .isEmpty();
    }

    /** With one block, nothing runs while it waits for a load or at a barrier. */
    @Test
    void everyKernelKeepsTwoBlocksResidentOnSm80AndSm90() {
        List<KernelResources.Usage> usages = KernelResources.assemble(Ptx::shipped).stream()
                .filter(usage -> List.of(80, 90).contains(usage.architecture().capability()))
                .toList();
        List<Integer> blocks = KernelResources.residentBlocks(usages);

        assertThat(blocks).hasSize(2 * KernelVariant.defaults().size() * Kernel.values().length);
        for (int i = 0; i < usages.size(); i++) {
            assertThat(blocks.get(i)).as("%s", usages.get(i)).isGreaterThanOrEqualTo(2);
        }
    }

    @Test
    void theDocsGiveTheResourcesOfTodaysKernels() throws IOException {
        String page = Files.readString(Path.of("../docs/internals/cuda-kernels.md"));
        assumeTrue(page.contains("ptxas " + Toolkit.ptxasVersion() + "."), "the page is from another ptxas");
        assertThat(page)
                .as("run scripts/generate-ptx")
                .isEqualTo(KernelResources.page(KernelResources.assemble(Ptx::shipped)));
    }

    /** Between them these two take both sides of every condition on the widths. */
    @Test
    void theSourceCompilesUnderNvcc() {
        KernelVariant.defaults().parallelStream()
                .filter(variant ->
                        variant.name().equals("k32v0") || variant.name().equals("k64v64"))
                .forEach(variant -> {
                    String name = variant.name() + ".nvcc";
                    String source = Ptx.cudaSource(variant);
                    String ptx = BuildFolder.make(name, Toolkit.ptxasVersion() + source, () -> {
                        BuildFolder.write(name + ".cu", source);
                        return BuildFolder.run("nvcc -ptx -arch=sm_75 -Xcicc -O0 " + name + ".cu -o /dev/stdout");
                    });
                    assertThat(Ptx.entries(ptx)).containsExactlyInAnyOrderElementsOf(Ptx.entries(Ptx.shipped(variant)));
                });
    }

    @Test
    void theStandInsConstantsAndSignaturesAreThoseOfCudaH() {
        BuildFolder.alone(StandInBuild::run);
        assertThat(StandInBuild.compileDriver("-fsyntax-only", "-DSTAND_IN_USES_TOOLKIT", Toolkit.includeOption()))
                .isEmpty();
    }
}
