package io.hrs.gpu.internal;

import io.hrs.spi.KeyOrder;

/** All the device memory of a sort of host columns. It serves any later sort whose every buffer fits, of any widths. */
final class SortBuffers implements AutoCloseable {
    private final MemoryModel madeFor;
    private final Workspace workspace;
    private final DeviceColumns input;
    /** The input itself if one local sort holds all the keys, which leaves it unused. */
    private final DeviceColumns auxiliary;

    /** Allocates all of the memory, or none. */
    SortBuffers(Device device, MemoryModel model) {
        madeFor = model;
        workspace = new Workspace(device, model);
        DeviceColumns first = null;
        try {
            first = DeviceColumns.allocate(device, model);
            auxiliary = model.fitsOneLocalSort() ? first : DeviceColumns.allocate(device, model);
            input = first;
        } catch (RuntimeException | Error e) {
            if (first != null) {
                first.close();
            }
            workspace.close();
            throw e;
        }
    }

    long bytes() {
        return madeFor.totalBytes();
    }

    boolean serve(MemoryModel model) {
        return model.keyBytes() <= madeFor.keyBytes()
                && model.valueBytes() <= madeFor.valueBytes()
                && (model.fitsOneLocalSort() || !madeFor.fitsOneLocalSort())
                && workspace.holds(model);
    }

    DeviceColumns input() {
        return input;
    }

    Device.Buffer segmentOffsets() {
        return workspace.table(MemoryModel.Table.SEGMENT_OFFSETS, input.keys());
    }

    /** Queues a sort of the input, under a model that these buffers {@link #serve}. */
    DeviceWork enqueue(DeviceSorter sorter, Device.Queue queue, MemoryModel model, KeyOrder order, Goal goal) {
        return sorter.enqueue(
                queue,
                viewFor(model, input),
                viewFor(model, auxiliary),
                model.count(),
                order,
                workspace.as(model),
                goal);
    }

    private static DeviceColumns viewFor(MemoryModel model, DeviceColumns columns) {
        return model.valueBytes() == 0 ? DeviceColumns.of(columns.keys(), null) : columns;
    }

    @Override
    public void close() {
        input.close();
        auxiliary.close();
        workspace.close();
    }
}
