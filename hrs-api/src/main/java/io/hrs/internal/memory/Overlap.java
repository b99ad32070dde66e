package io.hrs.internal.memory;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;

/** Finds out whether any element of the writable columns of a sort can be reached twice. */
public final class Overlap {
    private Overlap() {}

    /** A range of bytes in one array or buffer. */
    private record Range(long from, long to) {}

    /** Takes the pieces of all the columns. */
    public static boolean exists(List<Extent> extents) {
        IdentityHashMap<Object, List<Range>> byOwner = new IdentityHashMap<>();
        List<Extent> direct = new ArrayList<>();
        List<Extent> inByteArrays = new ArrayList<>();
        boolean anyArrayIsHidden = false;
        for (Extent extent : extents) {
            int width = extent.storage().type().bytes();
            long from = (long) extent.offset() * width;
            Object owner = extent.storage();
            if (owner instanceof ArrayStorage array) {
                owner = array.array();
            } else if (owner instanceof BufferStorage buffer && !buffer.isExclusive()) {
                ByteBuffer bytes = buffer.bytes();
                if (buffer.isDirect()) {
                    direct.add(extent);
                } else if (bytes != null && bytes.hasArray()) {
                    owner = bytes.array();
                    from += bytes.arrayOffset();
                } else {
                    anyArrayIsHidden = true;
                    inByteArrays.add(extent);
                }
            }
            if (owner instanceof byte[]) {
                inByteArrays.add(extent);
            }
            byOwner.computeIfAbsent(owner, unused -> new ArrayList<>())
                    .add(new Range(from, from + (long) extent.length() * width));
        }
        return byOwner.values().stream().anyMatch(Overlap::intersect)
                || AliasProbe.anyShared(direct)
                || (anyArrayIsHidden && AliasProbe.anyShared(inByteArrays));
    }

    private static boolean intersect(List<Range> ranges) {
        ranges.sort(Comparator.comparingLong(Range::from));
        for (int i = 1; i < ranges.size(); i++) {
            if (ranges.get(i).from() < ranges.get(i - 1).to()) {
                return true;
            }
        }
        return false;
    }
}
