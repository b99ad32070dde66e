package io.hrs.cpu.internal.plan;

/**
 * The sizes that suit a processor's caches. All are powers of two. Tests shrink them to force deep recursion.
 *
 * @param fanOut the most buckets that a counting pass makes; one cache line of each is live at a time
 * @param blockBytes the keys of a block, which is the unit of write combining and of the in-place permutation;
 *     with less than a page, the permutation spends its time on TLB misses
 * @param bucketLength the keys that a counting pass aims to leave in a bucket; with fewer, the pass loses more to its
 *     fan-out than the local sorts gain in cache
 * @param localBytes the most keys that a local sort takes; up to here, spilling into L3 is cheaper than another pass
 * @param keysPerThread the fewest 64-bit keys that repay waking a thread
 * @param smallBytes the buffers of a workspace that is kept for small inputs
 */
public record Tuning(int fanOut, int blockBytes, int bucketLength, int localBytes, int keysPerThread, int smallBytes) {
    public static final Tuning DEFAULT = new Tuning(1024, 4096, 1 << 17, 4 << 20, 1 << 17, 64 << 10);

    /** The kernels' pass is cheaper and their local sort takes more cache, so their buckets are shorter. */
    public static final Tuning NATIVE = new Tuning(1024, 4096, 1 << 14, 1 << 20, 1 << 17, 16 << 10);

    /** Pairs are about twice the work of 64-bit keys, and an {@code int[]} half of it. */
    public long keysPerThread(SortKind kind) {
        if (kind.indexed()) {
            return keysPerThread / 2;
        }
        return kind.direct() && kind.keyBytes() == Integer.BYTES ? 2L * keysPerThread : keysPerThread;
    }
}
