package io.hrs.opencl.internal;

import io.hrs.SortException;
import io.hrs.SorterConfig;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.DeviceBackend;
import io.hrs.gpu.internal.DeviceProvider;
import io.hrs.gpu.internal.KernelSource;
import io.hrs.gpu.internal.SystemLibrary;
import io.hrs.gpu.internal.Tuning;
import io.hrs.spi.Availability;
import io.hrs.spi.Backend;
import java.util.List;

/** The backend {@code opencl}. */
public final class OpenClProvider implements DeviceProvider {
    static final String NAME = "opencl";

    private final Tuning.Policy policy;
    private final String prelude;

    /** Creates the provider with the default tuning. */
    public OpenClProvider() {
        this(Tuning::defaults);
    }

    /** Creates a provider with another tuning, for tests and benchmarks. */
    public OpenClProvider(Tuning.Policy policy) {
        this(policy, "");
    }

    /** Creates a provider that compiles some lines of its own between the dialect and the kernels. */
    OpenClProvider(Tuning.Policy policy, String prelude) {
        this.policy = policy;
        this.prelude = prelude;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public int priority() {
        return 300;
    }

    @Override
    public long minimumAutoLength() {
        return DeviceBackend.MINIMUM_AUTO_LENGTH;
    }

    @Override
    public boolean mayBeInstalled() {
        return SystemLibrary.mayExist("libOpenCL.so");
    }

    @Override
    public Availability probe(String selector) {
        try {
            InstalledDevice device = installed().select(selector);
            // The widest pairs need the most shared memory; this throws if the device has too little.
            policy.tune(device.info(), Long.BYTES, Long.BYTES);
            return device.kind() == InstalledDevice.Kind.DISCRETE_GPU
                    ? Availability.available(device.description())
                    : Availability.availableByName(device.description());
        } catch (SortException e) {
            return Availability.unavailable(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public List<String> selectors() {
        try {
            return installed().selectors();
        } catch (SortException unavailable) {
            return List.of();
        }
    }

    @Override
    public Device openDevice(String selector) {
        return openDevice(selector, prelude + KernelSource.text());
    }

    static OpenClDevice openDevice(String selector, String kernelSource) {
        return new OpenClDevice(installed().select(selector), kernelSource);
    }

    @Override
    public Backend open(String selector, SorterConfig config) {
        return DeviceBackend.open(openDevice(selector), policy, config);
    }

    private static DeviceChoice installed() {
        try {
            // Initialising JOCL must wait for the loader.
            Class<?> jocl = Class.forName("org.jocl.CL", false, OpenClProvider.class.getClassLoader());
            OpenClProvider.class.getModule().addReads(jocl.getModule());
            return new DeviceChoice(InstalledDevice.list());
        } catch (ClassNotFoundException | LinkageError e) {
            String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new SortException(
                    "the OpenCL libraries could not be loaded (" + cause
                            + "); install an OpenCL loader, such as ocl-icd-libopencl1, and a driver",
                    e);
        }
    }
}
