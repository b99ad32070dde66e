package io.hrs.hetero.internal.pipeline;

import io.hrs.SortException;
import io.hrs.SorterConfig;
import io.hrs.external.internal.merge.MultiwayMerge;
import io.hrs.gpu.internal.Device;
import io.hrs.spi.SortRequest;
import java.util.List;

/**
 * How one request's memory is shared out: a copy of the rows, staging memory for each device, and the rest for the merge
 * or the partition and, at another time, the CPU's chunks.
 *
 * @param plans one for each device
 * @param chunkRows the length of a chunk that fits every device
 * @param fixedBytes the host memory of the copy and the staging
 * @param spareBytes what the memory limit leaves beside that
 */
record Budget(List<ChunkPlan> plans, long chunkRows, long fixedBytes, long spareBytes) {
    /**
     * Plans a request, and allocates nothing.
     *
     * @throws SortException with the reason, if the request does not fit
     */
    static Budget of(SortRequest request, List<Device> devices, SorterConfig config, Settings settings) {
        long length = request.length();
        long copyBytes = length * (request.keyBytes() + request.valueBytes());
        long wantedRows =
                Math.max(1, Math.min(length, Math.max(settings.minChunkRows(), (length - 1) / settings.chunks() + 1)));
        long stagingLimit = (request.memoryLimit() - copyBytes) / 2 / devices.size();
        long deviceLimit = config.deviceMemoryLimit() / devices.size();
        List<ChunkPlan> plans = devices.stream()
                .map(device -> ChunkPlan.fit(device, request, wantedRows, deviceLimit, stagingLimit, settings))
                .toList();
        long chunkRows = plans.stream().mapToLong(ChunkPlan::chunkRows).min().orElseThrow();
        long fixedBytes =
                copyBytes + plans.stream().mapToLong(ChunkPlan::hostBytes).sum();
        int mostRuns = (int) Math.min(Integer.MAX_VALUE, Chunks.SEGMENTS_PER_CHUNK * (length / chunkRows + 1));
        long least = fixedBytes + Math.max(MultiwayMerge.leastBytes(mostRuns), Partition.leastBytes(length, chunkRows));
        // The copy goes on the heap or off it, and by default there is as much room off it as on it.
        long heap = Runtime.getRuntime().maxMemory();
        if (least > Math.min(request.memoryLimit(), heap)) {
            throw new SortException(
                    "hetero: needs " + least + " bytes on the host, most of it a copy of the input, but "
                            + (request.memoryLimit() < heap
                                    ? "the memory limit leaves " + request.memoryLimit()
                                    : "-Xmx is " + heap)
                            + "; raise it, or use the cpu backend, which sorts in place");
        }
        return new Budget(plans, chunkRows, fixedBytes, request.memoryLimit() - fixedBytes);
    }

    long deviceBytes() {
        return plans.stream().mapToLong(ChunkPlan::deviceBytes).sum();
    }
}
