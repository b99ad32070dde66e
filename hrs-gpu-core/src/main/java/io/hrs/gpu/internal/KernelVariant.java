package io.hrs.gpu.internal;

import io.hrs.SortException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that is fixed when the kernels are compiled. Key order, stability, thresholds and switches are run-time arguments.
 *
 * @param keyBytes 4 or 8
 * @param valueBytes 0, 4 or 8
 * @param threads threads per block in the largest local sort, which no other kernel exceeds; a multiple of 32
 * @param keysPerThread the paper's KPT; a multiple of 9, the width of the histogram's sorting network
 * @param localKeysPerThread keys that each thread of a local sort holds
 */
public record KernelVariant(int keyBytes, int valueBytes, int threads, int keysPerThread, int localKeysPerThread) {
    private static final int WARP = 32;
    private static final int RADIX = 256;
    private static final int FEWEST_LOCAL_KEYS = 9;
    /** Room for a kernel's scalars, and for the padding and reserved bytes that compilers add. */
    private static final int SMALL_SHARED_VARIABLES_BYTES = 256;

    /**
     * In place of the paper's Table 3. A thread holds 18 words of keys or values in the scatter, as there. In a local sort it
     * holds as many keys as fit 64 registers and 48 KiB a block, so that a multiprocessor keeps two of the largest resident.
     */
    private static final List<KernelVariant> DEFAULTS = List.of(
            new KernelVariant(4, 0, 512, 18, 17),
            new KernelVariant(8, 0, 512, 9, 11),
            new KernelVariant(4, 4, 512, 18, 17),
            new KernelVariant(4, 8, 512, 9, 11),
            new KernelVariant(8, 4, 512, 9, 11),
            new KernelVariant(8, 8, 512, 9, 11));

    /** Returns the only variants that a device with 512 threads a block and 48 KiB of shared memory is asked to run. */
    public static List<KernelVariant> defaults() {
        return DEFAULTS;
    }

    /**
     * Returns the default for these widths, scaled down to the device: first to its threads, then by fewer keys in a
     * local sort, and by fewer threads only where a key block would not fit otherwise.
     *
     * @throws SortException if the device is too small for any variant
     */
    public static KernelVariant fittedTo(DeviceInfo device, int keyBytes, int valueBytes) {
        KernelVariant row = DEFAULTS.stream()
                .filter(variant -> variant.keyBytes == keyBytes && variant.valueBytes == valueBytes)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "there are no kernels for " + keyBytes + "-byte keys with " + valueBytes + "-byte values"));
        for (int threads = Math.min(row.threads, device.maxThreadsPerBlock() / WARP * WARP);
                threads > 0;
                threads -= WARP) {
            for (int localKeys = row.localKeysPerThread; localKeys >= FEWEST_LOCAL_KEYS; localKeys--) {
                KernelVariant variant = new KernelVariant(keyBytes, valueBytes, threads, row.keysPerThread, localKeys);
                if (variant.sharedMemoryBytes() <= device.sharedMemoryBytes()) {
                    return variant;
                }
            }
        }
        throw new SortException(device.backend() + ": " + device.name() + " runs blocks of "
                + device.maxThreadsPerBlock() + " threads with " + device.sharedMemoryBytes()
                + " bytes of shared memory, too few for the kernels; use the cpu backend");
    }

    /** Returns the most keys that one block of the kernel takes. */
    public int capacity(Kernel kernel) {
        return threads(kernel)
                * switch (kernel) {
                    case LOCAL_SORT_TINY -> 1;
                    case LOCAL_SORT_SMALL, LOCAL_SORT_MEDIUM, LOCAL_SORT_LARGE -> localKeysPerThread;
                    default -> keysPerThread;
                };
    }

    /** Returns the length of a histogram: the paper's r, and one more for each bit below the top digit. */
    public int subBuckets() {
        return RADIX + (keyBytes - 1) * Byte.SIZE;
    }

    /** Returns an upper bound on the shared memory of any of the kernels, from their declarations. */
    public int sharedMemoryBytes() {
        int rules = keyBytes * Byte.SIZE + 1;
        int scatter = tileAndScanBytes(Kernel.SCATTER, subBuckets()) + Integer.BYTES * (2 * subBuckets() + rules);
        int localSort = tileAndScanBytes(Kernel.LOCAL_SORT_LARGE, RADIX) + threads / WARP * 2 * keyBytes;
        return Math.max(scatter, localSort) + SMALL_SHARED_VARIABLES_BYTES;
    }

    private int tileAndScanBytes(Kernel kernel, int digits) {
        int warps = threads(kernel) / WARP;
        int counters = digits * (warps | 1);
        int padding = (counters / threads(kernel) + 1) | 1;
        int ranking = Integer.BYTES * (counters + padding) + Short.BYTES * capacity(kernel);
        return Math.max(capacity(kernel) * Math.max(keyBytes, valueBytes), ranking)
                + Integer.BYTES * (warps + threads(kernel));
    }

    /** Returns a name for the widths that suits a file or an identifier, such as {@code k64v32} or {@code k32v0}. */
    public String name() {
        return "k" + keyBytes * Byte.SIZE + "v" + valueBytes * Byte.SIZE;
    }

    /** Returns the macros to compile {@link KernelSource} with, sorted by name. */
    public Map<String, Integer> defines() {
        Map<String, Integer> defines = new TreeMap<>();
        defines.put("HRS_KEY_BITS", keyBytes * Byte.SIZE);
        defines.put("HRS_VALUE_BITS", valueBytes * Byte.SIZE);
        defines.put("HRS_KEYS_PER_THREAD", keysPerThread);
        defines.put("HRS_LOCAL_KEYS_PER_THREAD", localKeysPerThread);
        defines.put("HRS_THREADS", threads(Kernel.SCATTER));
        defines.put("HRS_PLAN_THREADS", threads(Kernel.PLAN_BUCKETS));
        defines.put("HRS_PREFIX_THREADS", threads(Kernel.PREFIX_SUM));
        defines.put("HRS_TINY_THREADS", threads(Kernel.LOCAL_SORT_TINY));
        defines.put("HRS_SMALL_THREADS", threads(Kernel.LOCAL_SORT_SMALL));
        defines.put("HRS_MEDIUM_THREADS", threads(Kernel.LOCAL_SORT_MEDIUM));
        defines.put("HRS_LARGE_THREADS", threads(Kernel.LOCAL_SORT_LARGE));
        return defines;
    }

    /** Returns the threads per block that the kernel is compiled for, and must be launched with. */
    public int threads(Kernel kernel) {
        return switch (kernel) {
            case LOCAL_SORT_TINY -> Math.min(threads, 2 * WARP);
            case LOCAL_SORT_SMALL -> Math.max(1, threads / WARP / 4) * WARP;
            case LOCAL_SORT_MEDIUM -> Math.max(1, threads / WARP / 2) * WARP;
            case LOCAL_SORT_LARGE -> threads;
            case LIST_SEGMENTS, PLAN_BUCKETS -> Math.min(threads, 4 * WARP);
            // One thread for each sub-bucket.
            case PREFIX_SUM -> Math.min(threads, 10 * WARP);
            // Two such blocks leave a thread 80 registers, which the scatter needs.
            case HISTOGRAM, ORDER_BLOCKS, ORDER_GROUPS, SCATTER -> Math.min(threads, 12 * WARP);
        };
    }
}
