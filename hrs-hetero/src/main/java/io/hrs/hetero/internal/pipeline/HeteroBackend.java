package io.hrs.hetero.internal.pipeline;

import io.hrs.SortException;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.Turns;
import io.hrs.hetero.internal.Threads;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Owns the devices, and lets sorts take turns on them. Device memory is held only during a sort. */
final class HeteroBackend implements Backend {
    private final List<Device> devices;
    private final @Nullable Backend cpu;
    private final SorterConfig config;
    private final Settings settings;
    private final Threads threads;
    private final Turns turns = new Turns();

    HeteroBackend(List<Device> devices, @Nullable Backend cpu, SorterConfig config, Settings settings) {
        this.devices = List.copyOf(devices);
        this.cpu = cpu;
        this.config = config;
        this.settings = settings;
        threads = new Threads(config);
    }

    @Override
    public boolean fits(SortRequest request) {
        try {
            Budget.of(request, devices, config, settings);
            return true;
        } catch (SortException doesNotFit) {
            return false;
        }
    }

    @Override
    public SortStats sort(SortRequest request) {
        return turns.take(() -> {
            Budget budget = Budget.of(request, devices, config, settings);
            return new HeteroSort(request, devices, cpu, budget, threads).run(settings.strategy());
        });
    }

    @Override
    public void close() {
        threads.close();
        devices.forEach(Device::close);
        if (cpu != null) {
            cpu.close();
        }
    }
}
