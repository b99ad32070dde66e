package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.KernelVariant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class BarrierTest {
    /** Each thread touches only its own word. With a bare barrier, PoCL 3.1 skips the multiplication in every thread. */
    private static final String KERNEL = """
            HRS_KERNEL(HRS_TINY_THREADS) localSortTiny(HRS_GLOBAL u32* words, u32 outer, u32 inner, u32 active) {
                u32 thread = hrsThread();
                words[thread] = 0;
                for (u32 round = 0; round < outer; round++) {
                    u32 step = 0;
                    do { words[thread] += 1; hrsBarrier(); } while (++step < inner);
                    hrsBarrier();
                    if (thread < active) {
                        for (u32 i = 0; i < thread; i++) words[thread] *= 3;
                    }
                    step = 0;
                    do { words[thread] += 1; hrsBarrier(); } while (++step < inner);
                    hrsBarrier();
                }
            }
            """;

    @Test
    void threadsMayPartWaysDirectlyAfterABarrier() {
        TestDevice.require();
        KernelVariant variant = KernelVariant.defaults().get(0);
        int bytes = variant.threads(Kernel.LOCAL_SORT_TINY) * Integer.BYTES;
        try (Device device = OpenClProvider.openDevice("", KERNEL);
                Device.Buffer words = device.allocate(bytes);
                Device.Staging staging = device.allocateStaging(bytes);
                Device.Queue queue = device.createQueue()) {
            queue.launch(variant, Kernel.LOCAL_SORT_TINY, 1, words, 1, 1, 3);
            queue.download(words, 0, staging, 0, bytes);
            queue.finish();
            int[] first = new int[4];
            staging.bytes().asIntBuffer().get(first);
            assertThat(first).containsExactly(2, 4, 10, 2);
        }
    }
}
