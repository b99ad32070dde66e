package io.hrs.gpu.internal;

import java.util.List;

/** The entry points of {@link KernelSource}. Every {@link KernelVariant} has all of them. */
public enum Kernel {
    LIST_SEGMENTS("listSegments"),
    PLAN_BUCKETS("planBuckets"),
    HISTOGRAM("histogram"),
    PREFIX_SUM("prefixSum"),
    ORDER_BLOCKS("orderBlocks"),
    ORDER_GROUPS("orderGroups"),
    SCATTER("scatter"),
    LOCAL_SORT_TINY("localSortTiny"),
    LOCAL_SORT_SMALL("localSortSmall"),
    LOCAL_SORT_MEDIUM("localSortMedium"),
    LOCAL_SORT_LARGE("localSortLarge");

    /** The local sort configurations (4.2), smallest first, in the order of their work lists. */
    public static final List<Kernel> LOCAL_SORTS =
            List.of(LOCAL_SORT_TINY, LOCAL_SORT_SMALL, LOCAL_SORT_MEDIUM, LOCAL_SORT_LARGE);

    private final String entryName;

    Kernel(String entryName) {
        this.entryName = entryName;
    }

    /** Returns the function's name in the source, which is not mangled. */
    public String entryName() {
        return entryName;
    }
}
