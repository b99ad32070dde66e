package io.hrs.internal.memory;

import io.hrs.internal.StackReserve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Detects buffers that share memory. Java hides the addresses of direct ones, and two mappings of one file have different
 * addresses anyway, so this looks at behaviour: it inverts the first {@code stride} bytes of one buffer, sees whether
 * another changed, and puts the bytes back.
 *
 * <p>Of two overlapping buffers, one starts inside the other. Its inverted bytes then cover either a multiple of
 * {@code stride} in the other, or the other's last byte, so only those are watched. With a stride near the square root
 * of the length, the probe costs nothing beside the sort.
 */
final class AliasProbe {
    private static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;

    private AliasProbe() {}

    /** Takes non-empty, writable buffers, and leaves their contents as they were. */
    static boolean anyShared(List<Extent> buffers) {
        // Any two indexes differ in some bit, so splitting by each bit in turn separates every pair once.
        for (int bit = 1; bit < buffers.size(); bit <<= 1) {
            List<Extent> clear = new ArrayList<>();
            List<Extent> set = new ArrayList<>();
            for (int i = 0; i < buffers.size(); i++) {
                ((i & bit) == 0 ? clear : set).add(buffers.get(i));
            }
            if (anyStartsInside(clear, set) || anyStartsInside(set, clear)) {
                return true;
            }
        }
        return false;
    }

    private static boolean anyStartsInside(List<Extent> inverted, List<Extent> watched) {
        long watchedBytes = watched.stream().mapToLong(AliasProbe::bytes).sum();
        int stride = 1 + (int) Math.sqrt((double) watchedBytes / inverted.size());
        for (Extent buffer : inverted) {
            stride = (int) Math.min(stride, bytes(buffer));
        }
        Extent[] buffers = inverted.toArray(Extent[]::new);
        long[][] heads = new long[buffers.length][];
        for (int i = 0; i < heads.length; i++) {
            Extent buffer = buffers[i];
            heads[i] = new long[(stride - 1) / buffer.storage().type().bytes() + 1];
            Arrays.setAll(heads[i], at -> buffer.storage().get((long) buffer.offset() + at));
        }
        StackReserve.require(StackReserve.FOR_BUFFERS);
        long before = fingerprint(watched, stride);
        try {
            for (int i = 0; i < heads.length; i++) {
                write(buffers[i], heads[i], -1);
            }
            return fingerprint(watched, stride) != before;
        } finally {
            restore(buffers, heads);
        }
    }

    private static long bytes(Extent buffer) {
        return (long) buffer.length() * buffer.storage().type().bytes();
    }

    private static void write(Extent buffer, long[] head, long invertedBits) {
        for (int at = 0; at < head.length; at++) {
            buffer.storage().set((long) buffer.offset() + at, head[at] ^ invertedBits);
        }
    }

    /** A write that fails is repeated, and reported only when the buffers after it have their bytes back too. */
    private static void restore(Extent[] buffers, long[][] heads) {
        int i = 0;
        try {
            for (; i < buffers.length; i++) {
                write(buffers[i], heads[i], 0);
            }
        } catch (Throwable failure) {
            for (; i < buffers.length; i++) {
                write(buffers[i], heads[i], 0);
            }
            throw failure;
        }
    }

    private static long fingerprint(List<Extent> buffers, int stride) {
        long hash = 0;
        for (int i = 0; i < buffers.size(); i++) {
            Extent buffer = buffers.get(i);
            int width = buffer.storage().type().bytes();
            long last = bytes(buffer) - 1;
            for (long at = 0; at < last + stride; at += stride) {
                hash = Long.rotateLeft(hash * HASH_MULTIPLIER, 29)
                        + buffer.storage().get(buffer.offset() + Math.min(at, last) / width);
            }
        }
        return hash;
    }
}
