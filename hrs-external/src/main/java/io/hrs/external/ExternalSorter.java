package io.hrs.external;

import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.SorterConfig;
import io.hrs.internal.Arguments;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Starts sorts of any size within a memory limit. Add all the keys or rows to a sort, then read them back in order. Sorted runs
 * go to spill files only if the input does not fit. Immutable and safe to share: each {@code with} method returns a new value.
 *
 * <pre>{@code
 * ExternalSorter sorter = ExternalSorter.of(SorterConfig.defaults().withMemoryLimit(256 << 20));
 * try (KeySort sort = sorter.sortKeys(ElementType.LONG, false, null, SortOptions.defaults())) {
 *     batches.forEach(sort::add);
 *     while (sort.next()) {
 *         write(sort.keys());
 *     }
 * }
 * }</pre>
 *
 * <p>One thread uses a sort, and closes it whatever happens. A full disk, a failing backend or an interrupt throws {@link
 * io.hrs.SortException}, after which the sort can only be closed: any other call throws {@link IllegalStateException}.
 */
public final class ExternalSorter {
    /** The least memory limit. Below it, buffers are too small for a merge to make headway. */
    public static final long MIN_MEMORY = 1 << 20;

    private final SorterConfig config;
    private final Path folder;
    private final Consumer<SortStats> listener;
    private final long expectedLength;

    private ExternalSorter(SorterConfig config, Path folder, Consumer<SortStats> listener, long expectedLength) {
        this.config = config;
        this.folder = folder;
        this.listener = listener;
        this.expectedLength = expectedLength;
    }

    /**
     * Returns a sorter with this backend and these threads. The memory limit covers data and scratch together. A sort takes at
     * most half of the heap, unless it has both a limit and an {@linkplain #withExpectedLength expected length} that fits it.
     *
     * @throws IllegalArgumentException if the limit is under {@link #MIN_MEMORY}
     */
    public static ExternalSorter of(SorterConfig config) {
        if (Arguments.notNull(config, "config").memoryLimit() < MIN_MEMORY) {
            throw new IllegalArgumentException("sorting through files needs a memory limit of at least " + MIN_MEMORY
                    + " bytes, not " + config.memoryLimit());
        }
        return new ExternalSorter(config, SpillFile.defaultFolder(), stats -> {}, 0);
    }

    /** Spills to an existing folder instead of {@link SpillFile#defaultFolder()}. */
    public ExternalSorter withSpillFolder(Path spillFolder) {
        return new ExternalSorter(config, Arguments.notNull(spillFolder, "the folder"), listener, expectedLength);
    }

    /** Reports each sort of numbers in memory, one at a time but on any thread. What the listener throws ends the sort. */
    public ExternalSorter withListener(Consumer<SortStats> onSort) {
        return new ExternalSorter(config, folder, Arguments.notNull(onSort, "the listener"), expectedLength);
    }

    /** Says how many keys a {@link KeySort} will get, which lets it allocate once. It is only a hint. */
    public ExternalSorter withExpectedLength(long keys) {
        return new ExternalSorter(config, folder, listener, Arguments.notNegative(keys, "the length"));
    }

    /**
     * Starts a sort of numbers, in the order of {@link io.hrs.Sorter}.
     *
     * @param unsigned whether integer keys are unsigned; chars always are
     * @param valueType the type of the value that moves with each key; null for keys alone
     * @throws IllegalArgumentException if the options do not suit the keys
     */
    public KeySort sortKeys(
            ElementType keyType, boolean unsigned, @Nullable ElementType valueType, SortOptions options) {
        return new KeySort(
                this,
                Arguments.notNull(keyType, "keyType"),
                unsigned,
                valueType,
                Arguments.notNull(options, "options"));
    }

    /** Starts a stable sort of rows, which come back with their payloads alone. */
    public RowSort sortRows() {
        return new RowSort(this, false);
    }

    /** Starts a stable sort of rows, of which only the first with each key comes back. */
    public RowSort sortDistinctRows() {
        return new RowSort(this, true);
    }

    SorterConfig config() {
        return config;
    }

    Path folder() {
        return folder;
    }

    Consumer<SortStats> listener() {
        return listener;
    }

    long expectedLength() {
        return expectedLength;
    }

    /** Returns the bytes that any collector can find, in arrays of any size. */
    long safeMemory() {
        return Math.min(config.memoryLimit(), Runtime.getRuntime().maxMemory() / 2);
    }
}
