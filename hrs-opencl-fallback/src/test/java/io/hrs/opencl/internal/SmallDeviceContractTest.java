package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.gpu.internal.DeviceInfo;
import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.KernelVariant;
import io.hrs.gpu.internal.Tuning;
import org.jocl.CL;
import org.jocl.cl_kernel;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The limits of AMD's and Apple's GPUs: work-groups of 256, and 32 KiB of local memory. */
@Tag("release")
@net.jqwik.api.Tag("release")
class SmallDeviceContractTest extends TunedContract {
    private static final DeviceInfo SMALL = new DeviceInfo("opencl", "small", 256, 32 << 10, 1L << 30, 1L << 28);

    SmallDeviceContractTest() {
        super((device, keyBytes, valueBytes) -> Tuning.defaults(SMALL, keyBytes, valueBytes));
    }

    @Override
    protected int longestInput() {
        return 1 << 18;
    }

    @Test
    void theDriverAgreesThatEveryKernelFits() {
        try (OpenClDevice device = (OpenClDevice) TestDevice.device()) {
            for (KernelVariant row : KernelVariant.defaults()) {
                KernelVariant variant = KernelVariant.fittedTo(SMALL, row.keyBytes(), row.valueBytes());
                long most = 0;
                for (Kernel kernel : Kernel.values()) {
                    most = Math.max(most, localMemory(device.programs().kernel(variant, kernel)));
                }
                assertThat(most).as(variant.name()).isBetween(variant.sharedMemoryBytes() - 2048L, (long)
                        variant.sharedMemoryBytes());
            }
        }
    }

    private static long localMemory(cl_kernel kernel) {
        return Calls.query(
                        "query a kernel",
                        (size, value, needed) -> CL.clGetKernelWorkGroupInfo(
                                kernel, null, CL.CL_KERNEL_LOCAL_MEM_SIZE, size, value, needed))
                .getLong();
    }
}
