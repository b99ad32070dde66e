package io.hrs.opencl.internal;

import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceInfo;
import io.hrs.gpu.internal.Tuning;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_context;
import org.jocl.cl_context_properties;
import org.jocl.cl_device_id;
import org.jocl.cl_mem;

/** One OpenCL device in a context of its own. */
final class OpenClDevice implements Device {
    private final InstalledDevice device;
    private final cl_context context;
    /** Maps and unmaps staging memory, and does nothing else. */
    private final cl_command_queue mappingQueue;

    private final Programs programs;
    private final AtomicLong allocatedBytes = new AtomicLong();
    private final AtomicBoolean closed = new AtomicBoolean();

    OpenClDevice(InstalledDevice device, String kernelSource) {
        this.device = device;
        cl_context_properties properties = new cl_context_properties();
        properties.addProperty(CL.CL_CONTEXT_PLATFORM, device.platform());
        context = SignalGuard.around(() -> Calls.create(
                "open " + device.info().name(),
                status -> CL.clCreateContext(properties, 1, new cl_device_id[] {device.id()}, null, null, status)));
        try {
            programs = new Programs(context, device, kernelSource);
            mappingQueue = createCommandQueue();
        } catch (RuntimeException | Error e) {
            Calls.release("release a context", () -> CL.clReleaseContext(context));
            throw e;
        }
    }

    @Override
    public DeviceInfo info() {
        return device.info();
    }

    /**
     * Builds the kernels, because only then does the driver know how many threads their registers leave room for. If that
     * is fewer than they were built for, asks the policy again as for a smaller device.
     */
    @Override
    public Tuning tune(Tuning.Policy policy, int keyBytes, int valueBytes) {
        DeviceInfo limits = info();
        while (true) {
            Tuning tuning = policy.tune(limits, keyBytes, valueBytes);
            OptionalInt lower = programs.exceededThreadLimit(tuning.variant());
            // Where the policy ignores the limit, the launch reports it.
            if (lower.isEmpty() || lower.getAsInt() >= limits.maxThreadsPerBlock()) {
                return tuning;
            }
            limits = limits.withMaxThreadsPerBlock(lower.getAsInt());
        }
    }

    /** OpenCL cannot tell what other programs hold, so an allocation within this figure may still fail. */
    @Override
    public long freeMemory() {
        return info().totalMemoryBytes() - allocatedBytes.get();
    }

    @Override
    public Buffer allocate(long bytes) {
        return new DeviceMemory(createBuffer(CL.CL_MEM_READ_WRITE, bytes), bytes);
    }

    /** Drivers pin the memory behind a mapped buffer that they allocated on the host; OpenCL has no other way. */
    @Override
    public Staging allocateStaging(int bytes) {
        if (toleratesOneThreadOnly()) {
            return new PinnedMemory(ByteBuffer.allocateDirect(bytes), () -> {});
        }
        cl_mem memory = createBuffer(CL.CL_MEM_READ_WRITE | CL.CL_MEM_ALLOC_HOST_PTR, bytes);
        try {
            long access = CL.CL_MAP_READ | CL.CL_MAP_WRITE;
            ByteBuffer mapped = Calls.create(
                    "map " + bytes + " bytes of staging memory",
                    status ->
                            CL.clEnqueueMapBuffer(mappingQueue, memory, true, access, 0, bytes, 0, null, null, status));
            return new PinnedMemory(mapped, () -> unmapAndRelease(memory, mapped));
        } catch (RuntimeException | Error e) {
            releaseBuffer(memory);
            throw e;
        }
    }

    private void unmapAndRelease(cl_mem memory, ByteBuffer mapped) {
        Calls.release(
                "unmap staging memory", () -> CL.clEnqueueUnmapMemObject(mappingQueue, memory, mapped, 0, null, null));
        Calls.release("finish unmapping", () -> CL.clFinish(mappingQueue));
        releaseBuffer(memory);
    }

    /**
     * Oclgrind is not thread-safe, and JOCL waits for every unmapping and every non-blocking transfer on a thread of its
     * own. So the simulator gets staging memory that is not mapped, and transfers that block.
     */
    private boolean toleratesOneThreadOnly() {
        return device.kind() == InstalledDevice.Kind.SIMULATOR;
    }

    private cl_mem createBuffer(long flags, long bytes) {
        return Calls.create(
                "allocate " + bytes + " bytes", status -> CL.clCreateBuffer(context, flags, bytes, null, status));
    }

    private static void releaseBuffer(cl_mem memory) {
        Calls.release("release a buffer", () -> CL.clReleaseMemObject(memory));
    }

    @Override
    public Queue createQueue() {
        return new OpenClQueue(createCommandQueue(), programs, toleratesOneThreadOnly());
    }

    // Its replacement needs OpenCL 2.0.
    @SuppressWarnings("deprecation")
    private cl_command_queue createCommandQueue() {
        return Calls.create("create a queue", status -> CL.clCreateCommandQueue(context, device.id(), 0, status));
    }

    Programs programs() {
        return programs;
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            programs.close();
            Calls.release("release a queue", () -> CL.clReleaseCommandQueue(mappingQueue));
            Calls.release("release a context", () -> CL.clReleaseContext(context));
        }
    }

    final class DeviceMemory implements Buffer {
        private final cl_mem memory;
        private final long bytes;
        private final AtomicBoolean released = new AtomicBoolean();

        private DeviceMemory(cl_mem memory, long bytes) {
            this.memory = memory;
            this.bytes = bytes;
            allocatedBytes.addAndGet(bytes);
        }

        cl_mem memory() {
            return memory;
        }

        @Override
        public long bytes() {
            return bytes;
        }

        @Override
        public void close() {
            if (!released.getAndSet(true)) {
                releaseBuffer(memory);
                allocatedBytes.addAndGet(-bytes);
            }
        }
    }

    static final class PinnedMemory implements Staging {
        private final ByteBuffer memory;
        private final Runnable release;
        private final AtomicBoolean released = new AtomicBoolean();

        private PinnedMemory(ByteBuffer memory, Runnable release) {
            this.memory = memory;
            this.release = release;
        }

        Pointer at(int offset) {
            return Pointer.to(memory).withByteOffset(offset);
        }

        @Override
        public ByteBuffer bytes() {
            return memory.duplicate().order(ByteOrder.nativeOrder());
        }

        @Override
        public void close() {
            if (!released.getAndSet(true)) {
                release.run();
            }
        }
    }
}
