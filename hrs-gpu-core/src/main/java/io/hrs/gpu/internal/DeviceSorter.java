package io.hrs.gpu.internal;

import io.hrs.SortException;
import io.hrs.spi.KeyOrder;

/**
 * Sorts keys that are already in device memory, on a queue of the caller's. Only a few counters reach the host. One
 * thread uses it at a time. Between passes the keys are split over the input and the auxiliary memory, so a sort that has
 * begun ignores interrupts, and only a failure of the device itself can leave it unfinished.
 */
public final class DeviceSorter implements AutoCloseable {
    /** The pinned host memory that a sorter holds. */
    public static final int HOST_BYTES = PassCounters.BYTES;

    private final Device.Staging readBack;

    /** Creates a sorter. It does not own the device. */
    public DeviceSorter(Device device) {
        this.readBack = device.allocateStaging(HOST_BYTES);
    }

    /**
     * Sorts {@code count} keys with scratch of the caller's, and returns once the last kernel is queued. The result is in
     * {@code input}. The tuning and stability are those of the workspace's model. It waits for the queue once a pass,
     * and, as far as the device allows, before it throws.
     *
     * @param auxiliary room for as many keys and values, apart from the input; unused if one local sort holds them all
     * @throws IllegalArgumentException if a buffer or the workspace is too small, or the widths differ from the model's
     * @throws SortException if the device fails
     */
    public DeviceWork enqueue(
            Device.Queue queue,
            DeviceColumns input,
            DeviceColumns auxiliary,
            long count,
            KeyOrder order,
            Workspace workspace) {
        return enqueue(queue, input, auxiliary, count, order, workspace, Goal.SORT);
    }

    /**
     * The same for any goal. The workspace's model must have as many segments.
     *
     * @throws IllegalArgumentException also for bad offsets, before any key moves
     */
    public DeviceWork enqueue(
            Device.Queue queue,
            DeviceColumns input,
            DeviceColumns auxiliary,
            long count,
            KeyOrder order,
            Workspace workspace,
            Goal goal) {
        MemoryModel model = workspace.model();
        KernelVariant variant = model.tuning().variant();
        long largest = Math.min(model.count(), MemoryModel.MAX_COUNT);
        if (count < 0 || count > largest || order.type().bytes() != variant.keyBytes()) {
            throw new IllegalArgumentException("cannot sort " + count + " " + order.type()
                    + " keys in a workspace for up to " + largest + " keys of " + variant.keyBytes() + " bytes");
        }
        input.checkHolds("input", count, variant);
        auxiliary.checkHolds("auxiliary", count, variant);
        if (count < 2 || order.fromBit() == order.toBit()) {
            return new DeviceWork(0, 0, 0);
        }
        try {
            return new PassLoop(queue, readBack, workspace, order, input, auxiliary).run((int) count, goal);
        } catch (RuntimeException | Error e) {
            drain(queue, e);
            throw e;
        }
    }

    /** Lets queued work end after a failure, so that the memory it uses can be released or reused. */
    static void drain(Device.Queue queue, Throwable failure) {
        try {
            queue.finish();
        } catch (RuntimeException | Error e) {
            if (!e.equals(failure)) {
                failure.addSuppressed(e);
            }
        }
    }

    @Override
    public void close() {
        readBack.close();
    }
}
