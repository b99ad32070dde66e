package io.hrs.opencl.internal;

import io.hrs.Column;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceBackend;
import io.hrs.gpu.internal.DeviceInfo;
import io.hrs.gpu.internal.Kernel;
import io.hrs.gpu.internal.KernelVariant;
import io.hrs.gpu.internal.Tuning;
import io.hrs.spi.SortRequest;
import java.nio.Buffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/** Lets a test watch, or break, the calls to a device. Closing it leaves the real device open. */
final class SpyDevice implements Device {
    record Launch(Kernel kernel, int blocks, List<Object> arguments, Queue queue) {}

    final List<Launch> launches = new ArrayList<>();
    /** Told the name of each call that can fail, before it is made. */
    Consumer<String> beforeCall = name -> {};

    Consumer<Launch> afterLaunch = launch -> {};
    int openEvents;

    private final Device device;

    SpyDevice(Device device) {
        this.device = device;
    }

    SortStats sort(Tuning.Policy policy, Column keys, Column values, SortOptions options) {
        try (DeviceBackend backend = DeviceBackend.open(this, policy, SorterConfig.defaults())) {
            return backend.sort(SortRequest.of(keys, values, options, Long.MAX_VALUE));
        }
    }

    List<Integer> blocksOf(Kernel kernel) {
        return launches.stream()
                .filter(launch -> launch.kernel() == kernel)
                .map(Launch::blocks)
                .toList();
    }

    /** Returns the first words of a buffer, once the queue's work is done. */
    int[] read(Queue queue, Buffer buffer, int count) {
        try (Staging staging = device.allocateStaging(count * Integer.BYTES)) {
            queue.download(buffer, 0, staging, 0, count * Integer.BYTES);
            queue.finish();
            int[] words = new int[count];
            staging.bytes().asIntBuffer().get(words);
            return words;
        }
    }

    @Override
    public DeviceInfo info() {
        return device.info();
    }

    @Override
    public long freeMemory() {
        return device.freeMemory();
    }

    @Override
    public Buffer allocate(long bytes) {
        beforeCall.accept("allocate");
        return device.allocate(bytes);
    }

    @Override
    public Staging allocateStaging(int bytes) {
        beforeCall.accept("allocateStaging");
        return device.allocateStaging(bytes);
    }

    @Override
    public Queue createQueue() {
        beforeCall.accept("createQueue");
        return new SpyQueue(device.createQueue());
    }

    @Override
    public void close() {}

    private final class SpyQueue implements Queue {
        private final Queue queue;

        SpyQueue(Queue queue) {
            this.queue = queue;
        }

        @Override
        public void upload(Staging source, int sourceOffset, Buffer target, long targetOffset, int bytes) {
            beforeCall.accept("upload");
            queue.upload(source, sourceOffset, target, targetOffset, bytes);
        }

        @Override
        public void download(Buffer source, long sourceOffset, Staging target, int targetOffset, int bytes) {
            beforeCall.accept("download");
            queue.download(source, sourceOffset, target, targetOffset, bytes);
        }

        @Override
        public void launch(KernelVariant variant, Kernel kernel, int blocks, Object... arguments) {
            beforeCall.accept("launch");
            queue.launch(variant, kernel, blocks, arguments);
            Launch launch = new Launch(kernel, blocks, List.of(arguments), queue);
            launches.add(launch);
            afterLaunch.accept(launch);
        }

        @Override
        public Event record() {
            beforeCall.accept("record");
            openEvents++;
            return new SpyEvent(queue.record());
        }

        @Override
        public void waitFor(Event event) {
            queue.waitFor(((SpyEvent) event).event);
        }

        @Override
        public void finish() {
            // A device that reports a failure here has stopped working on the queue.
            queue.finish();
            beforeCall.accept("finish");
        }

        @Override
        public void close() {
            queue.close();
        }
    }

    private final class SpyEvent implements Event {
        private final Event event;

        SpyEvent(Event event) {
            this.event = event;
        }

        @Override
        public void await() {
            beforeCall.accept("await");
            event.await();
        }

        @Override
        public void close() {
            openEvents--;
            event.close();
        }
    }
}
