package io.hrs.hetero.internal.pipeline;

import io.hrs.Column;
import io.hrs.SortException;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.gpu.internal.Device;
import io.hrs.gpu.internal.KeptMemory;
import io.hrs.gpu.internal.Turns;
import io.hrs.internal.memory.Confinement;
import io.hrs.internal.threads.Workers;
import io.hrs.spi.Backend;
import io.hrs.spi.SortRequest;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Owns the devices, and lets sorts take turns on them. Device memory is held only during a sort. */
final class HeteroBackend implements Backend {
    private final List<Device> devices;
    private final SorterConfig config;
    private final Settings settings;
    private final Workers threads;
    private final Crew crew;
    private final Turns turns = new Turns();

    /** Shares out the threads, and opens the CPU backend with those that the devices leave, which may be none. */
    HeteroBackend(List<Device> devices, SorterConfig config, Settings settings, IntFunction<@Nullable Backend> cpu) {
        this.devices = List.copyOf(devices);
        this.config = config;
        this.settings = settings;
        threads = Workers.of(config);
        List<Device> used = Crew.worthUsing(this.devices);
        int perDevice = Math.max(1, Math.min(Crew.MAX_THREADS_PER_DEVICE, config.threads() / used.size()));
        crew = new Crew(used, perDevice, cpu.apply(config.threads() - used.size() * perDevice), threads);
    }

    @Override
    public boolean fits(SortRequest request) {
        try {
            Budget.of(request, crewFor(request).devices(), config, settings);
            return true;
        } catch (SortException doesNotFit) {
            return false;
        }
    }

    @Override
    public SortStats sort(SortRequest request) {
        return turns.take(() -> {
            Crew working = crewFor(request);
            // Chunks are as long as the free memory allows, so there is no such thing as enough.
            KeptMemory.makeRoom(working.devices().get(0), Long.MAX_VALUE);
            Budget budget = Budget.of(request, working.devices(), config, settings);
            return new HeteroSort(request, working, threads, budget, settings).run();
        });
    }

    /** The pipeline would start anew for each segment, so they go to the CPU if it is part of the crew. */
    @Override
    public boolean sortSegments(SortRequest request, Column offsets) {
        Backend cpu = crew.cpu();
        return cpu != null && cpu.sortSegments(request, offsets);
    }

    private Crew crewFor(SortRequest request) {
        return Confinement.isConfined(request) ? crew.confined() : crew;
    }

    @Override
    public void close() {
        threads.close();
        devices.forEach(Device::close);
        Backend cpu = crew.cpu();
        if (cpu != null) {
            cpu.close();
        }
    }
}
