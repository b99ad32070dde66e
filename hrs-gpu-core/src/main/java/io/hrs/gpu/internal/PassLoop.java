package io.hrs.gpu.internal;

import io.hrs.gpu.internal.MemoryModel.Table;
import io.hrs.spi.KeyOrder;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * One run of the hybrid radix sort (4.1). Each pass launches the same few kernels however many buckets there are, and the
 * host learns only how many thread blocks the next launches need (4.2).
 */
final class PassLoop {
    private final Device.Queue queue;
    private final Device.Staging readBack;
    private final Workspace workspace;
    private final Tuning tuning;
    private final boolean stable;
    private final DeviceColumns input;
    private final DeviceColumns auxiliary;

    private KernelOptions options;
    private int wanted;
    private int countingPasses;
    private int kernelLaunches;
    private long bytesMoved;

    PassLoop(
            Device.Queue queue,
            Device.Staging readBack,
            Workspace workspace,
            KeyOrder order,
            DeviceColumns input,
            DeviceColumns auxiliary) {
        this.queue = queue;
        this.readBack = readBack;
        this.workspace = workspace;
        this.tuning = workspace.model().tuning();
        this.stable = workspace.model().stable();
        this.options = KernelOptions.forFirstPass(order, stable, tuning);
        this.input = input;
        this.auxiliary = auxiliary;
    }

    /** Returns once the last kernel is queued. */
    DeviceWork run(int count, Goal goal) {
        wanted = goal instanceof Goal.Select select ? (int) select.index() : -1;
        if (goal instanceof Goal.Segments segments) {
            sortSegments(count, segments);
        } else if (count <= tuning.localSortThreshold()) {
            sortWholeInputLocally(count);
        } else {
            partition(count);
        }
        return new DeviceWork(countingPasses, kernelLaunches, bytesMoved);
    }

    private void sortSegments(int count, Goal.Segments segments) {
        options = options.forSegments();
        Device.Buffer counters = table(Table.COUNTERS);
        readBack.bytes().put(new byte[PassCounters.BYTES]);
        queue.upload(readBack, 0, counters, 0, PassCounters.BYTES);
        for (int lists = 0; lists < 2; lists++) {
            launch(
                    Kernel.LIST_SEGMENTS,
                    (segments.count() - 1) / tuning.variant().threads(Kernel.LIST_SEGMENTS) + 1,
                    options.pack(),
                    tuning.keysPerBlock(),
                    tuning.localSortThreshold(),
                    count,
                    segments.count(),
                    segments.offsetBytes() / Integer.BYTES,
                    lists,
                    segments.offsets(),
                    table(Table.EVEN_BUCKETS),
                    table(Table.LOCAL_SORT_ASSIGNMENTS),
                    workspace.model().maxLocalSorts(),
                    counters);
        }
        queue.download(counters, 0, readBack, 0, PassCounters.BYTES);
        queue.finish();
        PassCounters listed = PassCounters.read(readBack.bytes());
        if (listed.gaps() != 0) {
            throw new IllegalArgumentException("offsets must not decrease, and must lie from 0 to the " + count
                    + " keys, but " + listed.gaps() + " segments break that");
        }
        bytesMoved += 4L * segments.count() * segments.offsetBytes()
                + Traffic.ofLocalSorts(options, listed.keysSortedLocally());
        sortLocally(listed);
        partition(0, listed.nextBuckets(), listed.nextBlocks());
    }

    private void sortWholeInputLocally(int count) {
        Kernel smallest = Kernel.LOCAL_SORTS.stream()
                .filter(kernel -> tuning.uses(Optimization.LOCAL_SORT_CONFIGURATIONS))
                .filter(kernel -> count <= tuning.variant().capacity(kernel))
                .findFirst()
                .orElse(Kernel.LOCAL_SORT_LARGE);
        launchOnColumns(smallest, 1, table(Table.LOCAL_SORT_ASSIGNMENTS), 0L, count);
        bytesMoved += Traffic.ofLocalSorts(options, count);
    }

    private void partition(int count) {
        partition(count, 1, (count - 1) / tuning.keysPerBlock() + 1);
    }

    /** Starts from the whole input of {@code count} keys, or if that is 0, from the buckets that are listed. */
    private void partition(int count, int firstBuckets, int firstBlocks) {
        int buckets = firstBuckets;
        int blocks = firstBlocks;
        boolean localSortsWait = false;
        for (int pass = 0; buckets > 0; pass++) {
            PassCounters counters = countingPass(pass, pass == 0 ? count : 0, buckets, blocks, localSortsWait);
            localSortsWait = listsHaveRoomForAnotherPass(counters);
            if (!localSortsWait) {
                sortLocally(counters);
            }
            bytesMoved += new Traffic(tuning.variant(), buckets, blocks, counters).bytes(stable)
                    + Traffic.ofLocalSorts(options, counters.keysSortedLocally());
            countingPasses += counters.deeperBuckets() > 0 ? 1 : 0;
            buckets = counters.nextBuckets();
            blocks = counters.nextBlocks();
            options = options.after(counters);
            if (counters.gaps() != 0) {
                // No key has moved, and no bucket is listed.
                partition(count);
            }
        }
    }

    /** Later passes leave a small bucket alone, so the local sorts of several passes can share their launches. */
    private boolean listsHaveRoomForAnotherPass(PassCounters counters) {
        MemoryModel model = workspace.model();
        long keys = Math.min(model.count(), (long) counters.nextBlocks() * tuning.keysPerBlock());
        long coming = model.maxBuckets(counters.nextBuckets(), keys);
        return counters.nextBuckets() > 0 && counters.allLocalSorts() + coming <= model.maxBuckets();
    }

    private PassCounters countingPass(int pass, int wholeCount, int buckets, int blocks, boolean localSortsWait) {
        Device.Buffer list = table(pass % 2 == 0 ? Table.EVEN_BUCKETS : Table.ODD_BUCKETS);
        Device.Buffer nextList = table(pass % 2 == 0 ? Table.ODD_BUCKETS : Table.EVEN_BUCKETS);
        Device.Buffer assignments = table(Table.BLOCK_ASSIGNMENTS);
        Device.Buffer histograms = table(Table.BUCKET_HISTOGRAMS);
        Device.Buffer blockHistograms = table(Table.BLOCK_HISTOGRAMS);
        Device.Buffer chunkOffsets = table(Table.CHUNK_OFFSETS);
        Device.Buffer groupSums = table(Table.GROUP_SUMS);
        Device.Buffer counters = table(Table.COUNTERS);
        int keysPerBlock = tuning.keysPerBlock();

        launchOnColumns(
                Kernel.PLAN_BUCKETS,
                buckets,
                keysPerBlock,
                wholeCount,
                localSortsWait ? Kernel.LOCAL_SORTS.size() : 0,
                list,
                assignments,
                histograms,
                counters);
        launchOnColumns(
                Kernel.HISTOGRAM, blocks, keysPerBlock, list, assignments, histograms, blockHistograms, counters);
        launch(
                Kernel.PREFIX_SUM,
                buckets,
                options.pack(),
                keysPerBlock,
                tuning.localSortThreshold(),
                tuning.uses(Optimization.BUCKET_MERGING) ? tuning.mergeThreshold() : 1,
                countingPasses,
                wanted,
                list,
                histograms,
                nextList,
                table(Table.LOCAL_SORT_ASSIGNMENTS),
                workspace.model().maxLocalSorts(),
                counters);
        queue.download(counters, 0, readBack, 0, PassCounters.BYTES);
        // The scatter is queued before the host waits, so the device does not idle while the counters travel.
        try (Device.Event countersArrived = queue.record()) {
            if (stable) {
                int groups = (int) MemoryModel.groupsOf(blocks);
                launch(
                        Kernel.ORDER_BLOCKS,
                        groups,
                        blocks,
                        list,
                        assignments,
                        blockHistograms,
                        chunkOffsets,
                        groupSums);
                launch(Kernel.ORDER_GROUPS, 1, groups, groupSums);
            }
            launchOnColumns(
                    Kernel.SCATTER,
                    blocks,
                    keysPerBlock,
                    list,
                    assignments,
                    histograms,
                    blockHistograms,
                    chunkOffsets,
                    groupSums);
            countersArrived.await();
        }
        return PassCounters.read(readBack.bytes());
    }

    private void sortLocally(PassCounters counters) {
        bytesMoved += Traffic.ofAssignments(counters.allLocalSorts());
        for (int configuration = 0; configuration < Kernel.LOCAL_SORTS.size(); configuration++) {
            int buckets = counters.localSorts().get(configuration);
            if (buckets > 0) {
                long first = configuration * workspace.model().maxLocalSorts();
                launchOnColumns(
                        Kernel.LOCAL_SORTS.get(configuration), buckets, table(Table.LOCAL_SORT_ASSIGNMENTS), first, 0);
            }
        }
    }

    private Device.Buffer table(Table table) {
        return workspace.table(table, input.keys());
    }

    /** Launches a kernel whose parameters begin with {@code COLUMN_PARAMETERS} and {@code options}. */
    private void launchOnColumns(Kernel kernel, int blocks, Object... further) {
        Stream<Object> common = Stream.of(
                input.keys(),
                input.keysStart(),
                auxiliary.keys(),
                auxiliary.keysStart(),
                input.valuesOrKeys(),
                input.valuesStart(),
                auxiliary.valuesOrKeys(),
                auxiliary.valuesStart(),
                options.pack());
        launch(kernel, blocks, Stream.concat(common, Arrays.stream(further)).toArray());
    }

    private void launch(Kernel kernel, int blocks, Object... arguments) {
        queue.launch(tuning.variant(), kernel, blocks, arguments);
        kernelLaunches++;
    }
}
