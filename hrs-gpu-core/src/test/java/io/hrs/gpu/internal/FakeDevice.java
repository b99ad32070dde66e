package io.hrs.gpu.internal;

import io.hrs.SortException;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A device that runs no kernels: what was uploaded comes back with every bit inverted. A transfer happens only when the
 * host waits for it, so a missing wait gives a wrong result, and what is in flight does not depend on timing.
 */
final class FakeDevice implements Device {
    final AtomicLong deviceBytes = new AtomicLong();
    final AtomicLong pinnedBytes = new AtomicLong();
    final AtomicInteger openEvents = new AtomicInteger();
    final Set<Thread> callers = ConcurrentHashMap.newKeySet();

    String name = "Fake";
    long memory = 1 << 30;
    long pinnable = Long.MAX_VALUE;
    /** Runs before each call that can fail. */
    Runnable beforeCall = () -> {};

    long peakDeviceBytes;
    long uploadedBytes;
    long downloadedBytes;
    int allocations;
    int pinnings;

    private final Deque<Runnable> inFlight = new ArrayDeque<>();
    private long queued;

    boolean isTransferring() {
        return !inFlight.isEmpty();
    }

    /** Returns whether it holds no more than an open backend that has not sorted. */
    boolean isEmpty() {
        return deviceBytes.get() == 0 && pinnedBytes.get() <= DeviceSorter.HOST_BYTES && openEvents.get() == 0;
    }

    private void call() {
        callers.add(Thread.currentThread());
        beforeCall.run();
    }

    @Override
    public DeviceInfo info() {
        return new DeviceInfo("fake", name, 1024, 48 << 10, memory, memory);
    }

    @Override
    public long freeMemory() {
        return memory - deviceBytes.get();
    }

    @Override
    public Buffer allocate(long bytes) {
        call();
        allocations++;
        Memory buffer = new Memory((int) bytes, deviceBytes);
        peakDeviceBytes = Math.max(peakDeviceBytes, deviceBytes.get());
        return new FakeBuffer(buffer);
    }

    @Override
    public Staging allocateStaging(int bytes) {
        call();
        if (bytes > pinnable - pinnedBytes.get()) {
            throw new SortException("fake: cannot pin " + bytes + " bytes");
        }
        pinnings++;
        return new FakeStaging(new Memory(bytes, pinnedBytes));
    }

    @Override
    public Queue createQueue() {
        return new FakeQueue();
    }

    @Override
    public void close() {}

    private final class Memory {
        private final AtomicLong account;
        private byte[] content;
        boolean wasUploadedTo;

        Memory(int bytes, AtomicLong account) {
            this.account = account;
            content = new byte[bytes];
            account.addAndGet(bytes);
        }

        void free() {
            callers.add(Thread.currentThread());
            if (content != null) {
                int bytes = content.length;
                content = null;
                account.addAndGet(-bytes);
            }
        }
    }

    private record FakeBuffer(Memory memory) implements Buffer {
        @Override
        public long bytes() {
            return memory.content.length;
        }

        @Override
        public void close() {
            memory.free();
        }
    }

    private record FakeStaging(Memory memory) implements Staging {
        @Override
        public ByteBuffer bytes() {
            return ByteBuffer.wrap(memory.content).order(ByteOrder.nativeOrder());
        }

        @Override
        public void close() {
            memory.free();
        }
    }

    private final class FakeQueue implements Queue {
        private void queue(Runnable transfer) {
            call();
            inFlight.add(transfer);
            queued++;
        }

        private void complete(long transfers) {
            while (queued - inFlight.size() < transfers) {
                inFlight.remove().run();
            }
        }

        @Override
        public void upload(Staging source, int sourceOffset, Buffer target, long targetOffset, int bytes) {
            Memory to = ((FakeBuffer) target).memory;
            queue(() -> {
                for (int i = 0; i < bytes; i++) {
                    to.content[(int) targetOffset + i] =
                            (byte) ~((FakeStaging) source).memory.content[sourceOffset + i];
                }
                to.wasUploadedTo = true;
                uploadedBytes += bytes;
            });
        }

        @Override
        public void download(Buffer source, long sourceOffset, Staging target, int targetOffset, int bytes) {
            Memory from = ((FakeBuffer) source).memory;
            queue(() -> {
                target.bytes().put(targetOffset, from.content, (int) sourceOffset, bytes);
                downloadedBytes += from.wasUploadedTo ? bytes : 0;
            });
        }

        @Override
        public void launch(KernelVariant variant, Kernel kernel, int blocks, Object... arguments) {
            call();
        }

        @Override
        public Event record() {
            call();
            long transfers = queued;
            openEvents.incrementAndGet();
            return new Event() {
                @Override
                public void await() {
                    call();
                    complete(transfers);
                }

                @Override
                public void close() {
                    openEvents.decrementAndGet();
                }
            };
        }

        @Override
        public void waitFor(Event event) {
            call();
        }

        @Override
        public void finish() {
            // A device that reports a failure here has stopped working on the queue.
            complete(queued);
            call();
        }

        @Override
        public void close() {
            complete(queued);
        }
    }
}
