package io.hrs.cuda.standin;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.KernelVariant;
import io.hrs.testkit.Prerequisite;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PtxTest {
    private static final String VARIANTS = "io.hrs.gpu.internal.KernelVariant#defaults";

    @ParameterizedTest
    @MethodSource(VARIANTS)
    void isAsNewAsTheKernelSource(KernelVariant variant) {
        assertThat(Ptx.isCurrent(variant, Ptx.shipped(variant)))
                .withFailMessage("%s.ptx does not match the kernel source; run scripts/generate-ptx", variant.name())
                .isTrue();
    }

    @Test
    void ptxOfOtherSourceOrEditedByHandIsNotCurrent() {
        KernelVariant variant = KernelVariant.defaults().get(0);
        String ptx = Ptx.shipped(variant);
        assertThat(Ptx.isCurrent(KernelVariant.defaults().get(1), ptx)).isFalse();
        assertThat(Ptx.isCurrent(variant, ptx.replaceFirst("bar.sync 0;", ""))).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"__syncthreads(), bar.sync", "__syncwarp(~0u), bar.warp.sync"})
    @Tag("slow")
    void clangKeepsALoadBehindItsBarrier(String barrier, String instruction) {
        Prerequisite.require(Tool.find("clang").isPresent(), "making PTX needs clang (Debian: clang)");
        String broadcast = """
                extern "C" __global__ void broadcast(int* words) {
                    __shared__ int first;
                    if (threadIdx.x == 0) {
                        first = words[0];
                    }
                    %s;
                    words[threadIdx.x] = first;
                }
                """.formatted(barrier);
        assertThat(Ptx.compile("clang", "broadcast", Ptx.file("cuda_for_clang.h") + broadcast))
                .containsOnlyOnce("ld.shared")
                .containsSubsequence("st.shared", instruction, "ld.shared");
    }

    @ParameterizedTest
    @MethodSource(VARIANTS)
    void suitsEveryCuda12DriverAndEveryGpuSincePascal(KernelVariant variant) {
        String ptx = Ptx.shipped(variant);
        assertThat(ptx.lines().limit(5)).contains(".version 6.3", ".target sm_60", ".address_size 64");
        assertThat(ptx.contains(".extern")).as("needs linking").isFalse();
        assertThat(Ptx.entries(ptx))
                .containsExactlyInAnyOrderElementsOf(
                        Arrays.stream(Kernel.values()).map(Kernel::entryName).toList());
    }
}
