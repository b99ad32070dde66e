package io.hrs.gpu.internal;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.List;

/**
 * All that the host reads back after a pass, in the order of the counters in {@code buckets.h}.
 *
 * @param localSorts buckets that wait for each of {@link Kernel#LOCAL_SORTS}, from this pass and earlier ones
 * @param nextBuckets buckets listed for the next pass
 * @param nextBlocks their key blocks
 * @param keysSortedLocally the keys that this pass listed for local sorts
 * @param keysCopied keys of finished buckets that the pass copies to the input's memory
 * @param deeperBuckets scattered buckets that had been through as many passes as any
 * @param counted the buckets that got a histogram
 * @param scattered those of them that are scattered
 * @param gaps runs of bits that all keys share; if there are any, the pass has moved and listed nothing. After
 * segments are listed, it is the number of those with bad offsets instead
 */
record PassCounters(
        List<Integer> localSorts,
        int nextBuckets,
        int nextBlocks,
        int keysSortedLocally,
        int keysCopied,
        int deeperBuckets,
        Work counted,
        Work scattered,
        long gaps) {
    static final int BYTES = 19 * Integer.BYTES;

    /** Some buckets, with their key blocks, their keys and the non-empty counters of their block histograms. */
    record Work(long buckets, long blocks, long keys, long chunks) {
        private static Work read(IntBuffer words) {
            return new Work(words.get(), words.get(), words.get(), Integer.toUnsignedLong(words.get()));
        }
    }

    static PassCounters read(ByteBuffer bytes) {
        IntBuffer words = bytes.asIntBuffer();
        return new PassCounters(
                List.of(words.get(), words.get(), words.get(), words.get()),
                words.get(),
                words.get(),
                words.get(),
                words.get(),
                words.get(),
                Work.read(words),
                Work.read(words),
                Integer.toUnsignedLong(words.get()) | (long) words.get() << Integer.SIZE);
    }

    long allLocalSorts() {
        return localSorts.stream().mapToLong(Integer::longValue).sum();
    }
}
