package io.hrs.hetero.internal.pipeline;

import io.hrs.SortException;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceInfo;
import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.KernelVariant;
import java.nio.Buffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;

/**
 * A real device under a simulated clock. Results come from the device; times come from a model in which each queue is an
 * engine of its own and the host takes time only to copy. It also counts memory, spots hazards and can fail.
 */
final class ModelledDevice implements Device {
    private final Device device;

    /** Simulated time for each byte uploaded, byte downloaded and thread block. */
    double uploadTime = 1;

    double downloadTime = 2;
    double blockTime = 1;

    /** Simulated time for each byte that the host stages before its upload, or delivers after its download. */
    double copyTime;

    /** The host's clock, which moves when the host waits. */
    double now;

    double uploading;
    double downloading;
    double sorting;
    long bytesHeld;
    long peakBytes;
    final List<Long> allocations = new ArrayList<>();
    int hazards;
    int replacedPieces;
    long calls;

    /** The value of {@link #calls} at which the device fails, for good. */
    long failAt = Long.MAX_VALUE;

    /** Runs before each call that can fail. */
    Runnable beforeCall = () -> {};

    boolean integrated;
    int maxStagingBytes = Integer.MAX_VALUE;
    long maxAllocation = Long.MAX_VALUE;
    long memory = Long.MAX_VALUE;

    ModelledDevice(Device device) {
        this.device = device;
    }

    /**
     * Returns an executor that models one more host thread. It runs a task at once, from the present time, and turns the
     * clock back. The pipeline joins each task just before it starts the next, which is where the clocks meet.
     */
    Executor secondThread() {
        double[] taskEnd = {0};
        return task -> {
            double start = Math.max(now, taskEnd[0]);
            now = start;
            TestDevices.helpAtOnce(task);
            taskEnd[0] = now;
            now = start;
        };
    }

    private synchronized void call() {
        beforeCall.run();
        if (++calls >= failAt) {
            throw new SortException("test: the device failed");
        }
    }

    @Override
    public DeviceInfo info() {
        DeviceInfo real = device.info();
        return new DeviceInfo(
                real.backend(),
                real.name(),
                real.maxThreadsPerBlock(),
                real.sharedMemoryBytes(),
                Math.min(memory, real.totalMemoryBytes()),
                Math.min(maxAllocation, real.maxAllocationBytes()),
                integrated);
    }

    @Override
    public synchronized long freeMemory() {
        return info().totalMemoryBytes() - bytesHeld;
    }

    @Override
    public synchronized Buffer allocate(long bytes) {
        call();
        Buffer buffer = new ModelledBuffer(device.allocate(bytes));
        allocations.add(bytes);
        bytesHeld += bytes;
        peakBytes = Math.max(peakBytes, bytesHeld);
        return buffer;
    }

    @Override
    public Staging allocateStaging(int bytes) {
        call();
        if (bytes > maxStagingBytes) {
            throw new SortException("test: cannot pin " + bytes + " bytes");
        }
        return device.allocateStaging(bytes);
    }

    @Override
    public Queue createQueue() {
        call();
        return new ModelledQueue(device.createQueue());
    }

    /** The real device is shared between tests, for its compiled kernels. */
    @Override
    public void close() {}

    private record Download(long from, long to, double end) {}

    private final class ModelledBuffer implements Buffer {
        final Buffer real;

        /** The downloads since a kernel last used the buffer; null before any kernel has. */
        List<Download> downloads;

        boolean closed;

        ModelledBuffer(Buffer real) {
            this.real = real;
        }

        @Override
        public long bytes() {
            return real.bytes();
        }

        @Override
        public void close() {
            synchronized (ModelledDevice.this) {
                bytesHeld -= closed ? 0 : bytes();
                closed = true;
            }
            real.close();
        }
    }

    private final class ModelledEvent implements Event {
        final Event real;
        final double time;
        final long bytesToDeliver;

        ModelledEvent(Event real, double time, long bytesToDeliver) {
            this.bytesToDeliver = bytesToDeliver;
            this.real = real;
            this.time = time;
        }

        @Override
        public void await() {
            call();
            real.await();
            waitUntil(Math.max(now, time) + bytesToDeliver * copyTime);
        }

        @Override
        public void close() {
            real.close();
        }
    }

    private synchronized void waitUntil(double time) {
        now = Math.max(now, time);
    }

    private final class ModelledQueue implements Queue {
        final Queue real;
        double end;
        long bytesSinceEvent;

        ModelledQueue(Queue real) {
            this.real = real;
        }

        private double occupy(double time) {
            call();
            end = Math.max(end, now) + time;
            return time;
        }

        @Override
        public void upload(Staging source, int sourceOffset, Buffer target, long offset, int bytes) {
            ModelledBuffer buffer = (ModelledBuffer) target;
            synchronized (ModelledDevice.this) {
                now += bytes * copyTime;
                double start = Math.max(end, now);
                uploading += occupy(bytes * uploadTime);
                if (buffer.downloads != null) {
                    // Runs start at offset 0, so only what lies beyond a run's end may go without having been read.
                    List<Download> under = buffer.downloads.stream()
                            .filter(d -> d.from < offset + bytes && offset < d.to)
                            .toList();
                    hazards += under.stream().anyMatch(d -> d.end > start) || buffer.downloads.isEmpty() ? 1 : 0;
                    replacedPieces += under.isEmpty() ? 0 : 1;
                    // A chunk of one row needs no kernel, and rightly comes back as it went.
                    if (offset + bytes > Long.BYTES) {
                        buffer.downloads.add(new Download(offset, offset + bytes, Double.NaN));
                    }
                }
            }
            real.upload(source, sourceOffset, buffer.real, offset, bytes);
        }

        @Override
        public void download(Buffer source, long offset, Staging target, int targetOffset, int bytes) {
            ModelledBuffer buffer = (ModelledBuffer) source;
            synchronized (ModelledDevice.this) {
                bytesSinceEvent += bytes;
                downloading += occupy(bytes * downloadTime);
                if (buffer.downloads != null) {
                    // An end that is not a number marks an upload: this piece was overwritten before it was asked for.
                    hazards += buffer.downloads.stream()
                                    .anyMatch(d -> Double.isNaN(d.end) && d.from < offset + bytes && offset < d.to)
                            ? 1
                            : 0;
                    buffer.downloads.add(new Download(offset, offset + bytes, end));
                }
            }
            real.download(buffer.real, offset, target, targetOffset, bytes);
        }

        @Override
        public void launch(KernelVariant variant, Kernel kernel, int blocks, Object... arguments) {
            Object[] unwrapped = arguments.clone();
            synchronized (ModelledDevice.this) {
                sorting += occupy(blocks * blockTime);
                for (int i = 0; i < arguments.length; i++) {
                    if (arguments[i] instanceof ModelledBuffer buffer) {
                        buffer.downloads = new ArrayList<>();
                        unwrapped[i] = buffer.real;
                    }
                }
            }
            real.launch(variant, kernel, blocks, unwrapped);
        }

        @Override
        public Event record() {
            call();
            Event event = new ModelledEvent(real.record(), end, bytesSinceEvent);
            bytesSinceEvent = 0;
            return event;
        }

        @Override
        public void waitFor(Event event) {
            call();
            end = Math.max(end, ((ModelledEvent) event).time);
            real.waitFor(((ModelledEvent) event).real);
        }

        @Override
        public void finish() {
            call();
            real.finish();
            waitUntil(end);
        }

        @Override
        public void close() {
            real.close();
            waitUntil(end);
        }
    }
}
