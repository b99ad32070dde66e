package io.hrs.hetero;

import io.hrs.ElementType;
import io.hrs.RecordLayout;
import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import io.hrs.external.ExternalSorter;
import io.hrs.external.internal.files.FileSort;
import io.hrs.external.internal.files.Transfer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Sorts files of any size within a memory limit, spilling sorted runs to a folder when they do not fit. Immutable and
 * safe to share between threads: each {@code with} method returns a new value.
 *
 * <pre>{@code
 * FileSorter.of(SorterConfig.defaults().withMemoryLimit(256 << 20))
 *         .withSpillFolder(Path.of("scratch"))
 *         .sort(input, output, ElementType.LONG, SortOptions.defaults());
 * }</pre>
 *
 * <p>An output appears only when it is complete and on the disk, and may be the input. A failure or an interrupt throws {@link
 * io.hrs.SortException}, and leaves inputs and earlier outputs as they were and no temporary file. A file that is not a whole
 * number of elements, or options that do not suit the keys, throw {@link IllegalArgumentException}.
 */
public final class FileSorter {
    private final ExternalSorter settings;
    private final DoubleConsumer progress;

    private FileSorter(ExternalSorter settings, DoubleConsumer progress) {
        this.settings = settings;
        this.progress = progress;
    }

    /**
     * Returns a file sorter with this backend and these threads. The memory limit covers the data in memory as well as
     * scratch; no sort takes more than half of the heap.
     *
     * @throws IllegalArgumentException if the memory limit is under 1 MiB
     */
    public static FileSorter of(SorterConfig config) {
        long limit = Math.min(
                notNull(config, "config").memoryLimit(), Runtime.getRuntime().maxMemory() / 2);
        return new FileSorter(ExternalSorter.of(config.withMemoryLimit(limit)), fraction -> {});
    }

    /**
     * Spills to an existing folder. The default is {@code java.io.tmpdir} if that was set, else the environment
     * variable {@code TMPDIR}, else the system's temporary folder.
     */
    public FileSorter withSpillFolder(Path folder) {
        return new FileSorter(settings.withSpillFolder(notNull(folder, "folder")), progress);
    }

    /**
     * Tells the listener, on the calling thread, the fraction of a sort that is done. It never falls, and is 1 once the
     * output is in place. An exception from the listener before that ends the sort, and is passed on.
     */
    public FileSorter withProgress(DoubleConsumer listener) {
        return new FileSorter(settings, notNull(listener, "listener"));
    }

    /** Sorts a file of little-endian numbers. For unsigned or big-endian ones, pass a layout that is all key. */
    public void sort(Path input, Path output, ElementType type, SortOptions options) {
        int bytes = notNull(type, "type").bytes();
        sort(input, output, RecordLayout.withTypedKey(bytes, 0, type, ByteOrder.LITTLE_ENDIAN), options);
    }

    /** Sorts a file of fixed-size records, each under 1 MiB. */
    public void sort(Path input, Path output, RecordLayout layout, SortOptions options) {
        try (Transfer records = open(input, output, notNull(layout, "layout").recordSize())) {
            run(List.of(records), layout, options);
        }
    }

    /**
     * Sorts a file of keys or records, and moves the values of a second file with them. Both outputs appear or neither.
     *
     * @param valueSize the bytes of one value, under 1 MiB
     * @throws IllegalArgumentException if there is not exactly one value for each key
     */
    public void sortPairs(
            Path keys,
            Path values,
            Path sortedKeys,
            Path sortedValues,
            RecordLayout keyLayout,
            int valueSize,
            SortOptions options) {
        try (Transfer keyFile =
                        open(keys, sortedKeys, notNull(keyLayout, "keyLayout").recordSize());
                Transfer valueFile = open(values, sortedValues, valueSize)) {
            if (keyFile.count() != valueFile.count()) {
                throw new IllegalArgumentException(keys + " has " + keyFile.count() + " keys but " + values + " has "
                        + valueFile.count() + " values; they must pair up");
            }
            run(List.of(keyFile, valueFile), keyLayout, options);
        }
    }

    private static Transfer open(Path input, Path output, int elementBytes) {
        if (elementBytes < 1 || elementBytes > FileSort.MAX_ELEMENT_BYTES) {
            throw new IllegalArgumentException(
                    "records and values take from 1 to " + FileSort.MAX_ELEMENT_BYTES + " bytes, not " + elementBytes);
        }
        return new Transfer(notNull(input, "an input"), notNull(output, "an output"), elementBytes);
    }

    private void run(List<Transfer> files, RecordLayout layout, SortOptions options) {
        new FileSort(settings, layout, notNull(options, "options"), files, progress).run();
        progress.accept(1);
    }

    private static <T> T notNull(@Nullable T argument, String name) {
        if (argument == null) {
            throw new IllegalArgumentException(name + " is null");
        }
        return argument;
    }
}
