package io.hrs.hetero.internal.pipeline;

import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceBackend;
import io.hrs.gpu.internal.DeviceProvider;
import io.hrs.gpu.internal.Tuning;
import io.hrs.internal.threads.Workers;
import io.hrs.opencl.internal.OpenClProvider;
import io.hrs.spi.Availability;
import io.hrs.spi.Backend;
import io.hrs.testkit.Prerequisite;
import java.util.List;
import java.util.stream.IntStream;

/** A device backend whose devices the test supplies, and which passes for real GPUs. */
record TestDevices(List<? extends Device> devices) implements DeviceProvider {
    private static Device shared;

    static void requireOpenCl() {
        Availability availability = new OpenClProvider().probe("");
        Prerequisite.require(availability.isAvailable(), availability.detail());
    }

    /** Returns a new view of one OpenCL device, which stays open so that its kernels are compiled once. */
    static synchronized ModelledDevice modelled() {
        requireOpenCl();
        if (shared == null) {
            shared = new OpenClProvider().openDevice("");
        }
        return new ModelledDevice(shared);
    }

    static Sorter hetero(Settings settings, SorterConfig config, Device... devices) {
        List<DeviceProvider> backends = List.of(new TestDevices(List.of(devices)));
        return Sorters.open(new HeteroProvider(settings, () -> backends), config.withBackend("hetero"));
    }

    @Override
    public String name() {
        return "test";
    }

    @Override
    public int priority() {
        return 300;
    }

    @Override
    public Availability probe(String selector) {
        return Availability.available("a test device");
    }

    @Override
    public Backend open(String selector, SorterConfig config) {
        return DeviceBackend.open(openDevice(selector), Tuning::defaults, config);
    }

    @Override
    public List<String> selectors() {
        return IntStream.range(0, devices.size()).mapToObj(String::valueOf).toList();
    }

    @Override
    public Device openDevice(String selector) {
        return devices.get(selector.isEmpty() ? 0 : Integer.parseInt(selector));
    }

    /** An executor that returns when its helper has done all that was offered. */
    static void helpAtOnce(Runnable helper) {
        Thread thread = new Thread(helper);
        thread.start();
        Workers.awaitEnd(thread);
    }
}
