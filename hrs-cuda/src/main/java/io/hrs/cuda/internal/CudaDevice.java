package io.hrs.cuda.internal;

import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceInfo;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Queue;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUpointer_attribute;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;

/** A GPU, driven through its primary context. */
final class CudaDevice implements Device {
    private final Context context;
    private final Modules modules;
    private final DeviceInfo info;

    private CudaDevice(Driver driver, Gpu gpu) {
        info = new DeviceInfo(
                CudaProvider.NAME,
                gpu.name(),
                gpu.maxThreadsPerBlock(),
                gpu.sharedBytesPerBlock(),
                gpu.memoryBytes(),
                gpu.memoryBytes(),
                gpu.integrated());
        context = new Context(driver, gpu);
        modules = new Modules(context);
    }

    static CudaDevice open(Driver driver, String selector) {
        try {
            return new CudaDevice(driver, driver.select(selector));
        } catch (Unavailable e) {
            throw e.toSortException();
        }
    }

    static CudaDevice open(Driver driver, int index) {
        try {
            return new CudaDevice(driver, driver.select(index));
        } catch (Unavailable e) {
            throw e.toSortException();
        }
    }

    @Override
    public DeviceInfo info() {
        return info;
    }

    @Override
    public long freeMemory() {
        long[] free = {0};
        context.call("cuMemGetInfo", () -> JCudaDriver.cuMemGetInfo(free, new long[1]));
        return free[0];
    }

    @Override
    public Buffer allocate(long bytes) {
        return CudaBuffer.allocate(context, bytes);
    }

    @Override
    public Staging allocateStaging(int bytes) {
        return new CudaStaging(context, bytes);
    }

    @Override
    public Queue createQueue() {
        return CudaQueue.create(context, modules);
    }

    /**
     * Wraps the caller's memory. A kernel that left it would ruin the context for the whole application, so the driver
     * is asked first. Mapped virtual memory is reported piece by piece, so adjoining allocations count as one.
     *
     * @throws IllegalArgumentException unless all of the range is memory of this device
     */
    Buffer borrowMemory(String what, long address, long bytes) {
        for (long next = address; next - address < bytes; ) {
            CUdeviceptr pointer = Handles.pointer(next);
            CUdeviceptr base = new CUdeviceptr();
            long[] size = {0};
            int result = context.resultOf(() -> JCudaDriver.cuMemGetAddressRange(base, size, pointer));
            if (result == CUresult.CUDA_ERROR_NOT_FOUND || result == CUresult.CUDA_ERROR_INVALID_VALUE) {
                throw new IllegalArgumentException(what + " need " + bytes + " bytes, but only " + (next - address)
                        + " at that address are device memory; check the address, the type and the length");
            }
            context.check("cuMemGetAddressRange", result);
            next = Math.max(next + 1, Handles.address(base) + size[0]);
        }
        // Direct, because JCuda would pin an array while the call waits for a busy driver.
        ByteBuffer ordinal = ByteBuffer.allocateDirect(Integer.BYTES).order(ByteOrder.nativeOrder());
        context.call(
                "cuPointerGetAttribute",
                () -> JCudaDriver.cuPointerGetAttribute(
                        Pointer.to(ordinal),
                        CUpointer_attribute.CU_POINTER_ATTRIBUTE_DEVICE_ORDINAL,
                        Handles.pointer(address)));
        int owner = ordinal.getInt(0);
        if (owner != context.gpu().index()) {
            throw new IllegalArgumentException(
                    what + " are on device " + owner + ", not on " + context.gpu() + "; open a sorter on their device");
        }
        return new CudaBuffer(address, bytes, null);
    }

    /**
     * Wraps the caller's stream.
     *
     * @throws IllegalArgumentException if it belongs to another context
     */
    Queue borrowStream(long handle) {
        CUstream stream = Handles.stream(handle);
        CUcontext owner = new CUcontext();
        int result = context.resultOf(() -> JCudaDriver.cuStreamGetCtx(stream, owner));
        if (result != CUresult.CUDA_ERROR_INVALID_HANDLE) {
            context.check("cuStreamGetCtx", result);
        }
        if (!context.isSameAs(owner)) {
            throw new IllegalArgumentException("0x" + Long.toHexString(handle)
                    + " is not a stream of the primary context of " + context.gpu()
                    + "; create it there, or pass 0 for the default stream");
        }
        return CudaQueue.borrow(context, modules, stream);
    }

    @Override
    public void close() {
        modules.close();
        context.close();
    }
}
