package io.hrs.internal.memory;

import io.hrs.ElementType;
import java.util.List;

/** Storage in one array or one buffer. */
public sealed interface FlatStorage extends Storage permits ArrayStorage, BufferStorage {
    ElementType type();

    @Override
    default void addExtents(long index, long count, List<Extent> extents) {
        if (count > 0) {
            extents.add(new Extent(this, (int) index, (int) count));
        }
    }
}
