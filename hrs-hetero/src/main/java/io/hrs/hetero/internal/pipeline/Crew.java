package io.hrs.hetero.internal.pipeline;

import io.hrs.gpu.internal.Device;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.Backend;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who works on a sort.
 *
 * @param devices those that take chunks; the calling thread drives the first
 * @param threadsPerDevice one for the kernels and the others for the copies; a single one does both in turn
 * @param cpu takes chunks on the threads that the devices leave, if there are any
 * @param threads those that may touch the columns
 */
record Crew(
        List<Device> devices,
        int threadsPerDevice,
        @Nullable Backend cpu,
        Workers threads) {
    /** One for the kernels, and three for each direction, which by arithmetic copy as fast as PCIe 4 carries. */
    static final int MAX_THREADS_PER_DEVICE = 7;

    /**
     * Leaves out integrated GPUs where there is a discrete one. They would keep it waiting for their last chunk, cut its
     * chunks down to their memory, and take threads and memory bandwidth from the copies that feed it.
     */
    static List<Device> worthUsing(List<Device> devices) {
        List<Device> discrete =
                devices.stream().filter(device -> !device.info().integrated()).toList();
        return discrete.isEmpty() ? devices : discrete;
    }

    /** Returns the crew for columns that only the calling thread may touch. */
    Crew confined() {
        return new Crew(devices.subList(0, 1), threadsPerDevice, null, threads.atMost(1));
    }

    /** Returns the threads that copy for one device. */
    Workers copiers() {
        return threads.atMost(Math.max(1, threadsPerDevice - 1));
    }
}
