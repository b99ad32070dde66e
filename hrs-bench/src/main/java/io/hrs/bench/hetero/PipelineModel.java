package io.hrs.bench.hetero;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SorterConfig;
import io.hrs.gpu.internal.TransferSettings;
import io.hrs.gpu.internal.host.Copier;
import io.hrs.gpu.internal.host.Copier.Copy;
import io.hrs.hetero.internal.pipeline.ModelledTime;
import io.hrs.internal.threads.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Measures how fast this host copies to and from staging memory, and models the pipeline's time with that rate. */
public final class PipelineModel {
    /** 256 MiB, far more than a cache holds. */
    private static final int LENGTH = 1 << 25;

    private static final int PIECE_LENGTH = TransferSettings.DEFAULT.pieceBytes() / Long.BYTES;
    private static final int REPEATS = 5;
    private static final int MAX_COPY_THREADS = 6;

    /** The input of the paper's Figure 8. */
    private static final double GIGABYTES = 6;

    private static final int CHUNKS = 16;

    /** The milliseconds of the whole input on the bus, one way, and in the kernels. */
    private record Gpu(String name, double bus, double sort) {}

    private static final List<Gpu> GPUS = List.of(new Gpu("PCIe 3", 540, 340), new Gpu("PCIe 4", 270, 170));

    private PipelineModel() {}

    public static void main(String[] arguments) {
        System.out.printf("%.0f GB in %d chunks, without the merge; modelled milliseconds%n%n", GIGABYTES, CHUNKS);
        System.out.println("| Bus | Transfer, sort (assumed) | Copying threads | GB/s copied (measured) |"
                + " If copies were free | With the copies |");
        System.out.println("|---|---|---|---|---|---|");
        long[] input = new SplittableRandom(1).longs(LENGTH).toArray();
        int most = Math.min(MAX_COPY_THREADS, Runtime.getRuntime().availableProcessors());
        for (int threads : IntStream.of(1, Math.min(2, most), most).distinct().toArray()) {
            double rate = gigabytesASecond(input, threads);
            for (Gpu gpu : GPUS) {
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %.0f, %.0f | %d | %.1f | %.0f | %.0f |%n",
                        gpu.name,
                        gpu.bus,
                        gpu.sort,
                        threads,
                        rate,
                        new ModelledTime(gpu.bus, gpu.sort, gpu.bus, 0).inChunks(CHUNKS),
                        new ModelledTime(gpu.bus, gpu.sort, gpu.bus, 1e3 * GIGABYTES / rate).inChunks(CHUNKS));
            }
        }
    }

    /** Copies as the pipeline does, a piece in and a piece out at once. Both directions count, and the best time. */
    private static double gigabytesASecond(long[] input, int threadCount) {
        long[] output = new long[LENGTH];
        List<Column> slots = List.of(
                Column.allocate(ElementType.LONG, PIECE_LENGTH), Column.allocate(ElementType.LONG, PIECE_LENGTH));
        long best = Long.MAX_VALUE;
        try (Workers threads = Workers.of(SorterConfig.defaults().withThreads(threadCount))) {
            Copier copier = new Copier(threads, Copier.Method.DEFAULT);
            for (int repeat = 0; repeat < REPEATS; repeat++) {
                long start = System.nanoTime();
                int pieces = LENGTH / PIECE_LENGTH;
                copier.copy(List.of(new Copy(piece(input, 0), slots.get(0))));
                for (int piece = 1; piece < pieces; piece++) {
                    copier.copy(List.of(
                            new Copy(piece(input, piece), slots.get(piece % 2)),
                            new Copy(slots.get((piece - 1) % 2), piece(output, piece - 1))));
                }
                copier.copy(List.of(new Copy(slots.get((pieces - 1) % 2), piece(output, pieces - 1))));
                best = Math.min(best, System.nanoTime() - start);
            }
        }
        if (!Arrays.equals(input, output)) {
            throw new IllegalStateException("the copy is wrong");
        }
        return 2.0 * LENGTH * Long.BYTES / best;
    }

    private static Column piece(long[] array, int piece) {
        return Column.of(array).slice((long) piece * PIECE_LENGTH, (piece + 1L) * PIECE_LENGTH);
    }
}
