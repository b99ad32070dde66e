package io.hrs.external.internal;

import io.hrs.ElementType;
import io.hrs.SorterConfig;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The host memory to allow a sorter, so that its backend refuses no sort for want of it. A sorter cannot be asked, so
 * this bounds what the backends take.
 *
 * @param rowBytes for each key with its value
 * @param fixedBytes whatever their number
 */
public record SorterScratch(long rowBytes, long fixedBytes) {
    /** They sort within any limit: {@code cpu} in place, and {@code auto} by choosing it. */
    private static final Set<String> ADAPTIVE_BACKENDS = Set.of("auto", "cpu");

    /** What {@code reference} takes for a row of any width. */
    private static final int MIN_ROW_BYTES = 16;

    /** Counters, and the tables of a merge or a partition. */
    private static final int FIXED_BYTES = 64 << 10;

    /** An adaptive backend sorts any input in place with this much. */
    private static final long AMPLE_BYTES = 64 << 20;

    public static boolean isAdaptive(SorterConfig config) {
        return ADAPTIVE_BACKENDS.contains(config.backend());
    }

    /** Returns the least with which one sort of that many rows is still faster than a sort through files. */
    public static long least(SorterConfig config, ElementType keyType, @Nullable ElementType valueType, long rows) {
        if (!isAdaptive(config)) {
            return of(config, keyType, valueType).bytes(rows);
        }
        return rows * (widenedBytes(keyType) + widenedBytes(valueType))
                + Math.min(AMPLE_BYTES, FIXED_BYTES + rows * (sortedBytes(keyType) + sortedBytes(valueType)) / 8);
    }

    public static SorterScratch of(SorterConfig config, ElementType keyType, @Nullable ElementType valueType) {
        long widened = widenedBytes(keyType) + widenedBytes(valueType);
        long sorted = sortedBytes(keyType) + sortedBytes(valueType);
        // A device backend takes a copy of the rows, and rounds it up to whole transfers, which can double it.
        return isAdaptive(config)
                ? new SorterScratch(widened + sorted + sorted / 2, 0)
                : new SorterScratch(widened + Math.max(MIN_ROW_BYTES, 2 * sorted), FIXED_BYTES);
    }

    /** Returns the size of an element's copy: the sorter hands narrow types to the backend as ints. */
    private static long widenedBytes(@Nullable ElementType type) {
        return type != null && type.bytes() < Integer.BYTES ? Integer.BYTES : 0;
    }

    private static long sortedBytes(@Nullable ElementType type) {
        return type == null ? 0 : Math.max(Integer.BYTES, type.bytes());
    }

    public long bytes(long rows) {
        return fixedBytes + rows * rowBytes;
    }

    /** Returns how many rows fit in memory with their scratch, if the caller holds {@code heldBytes} for each. */
    public long rowsWithin(long memory, long heldBytes) {
        return Math.max(0, memory - fixedBytes) / (heldBytes + rowBytes);
    }
}
