package io.hrs.cli.internal.sort;

import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import io.hrs.cli.internal.io.Input;
import io.hrs.external.ExternalSorter;
import io.hrs.internal.threads.Workers;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * One run of {@code hrs sort}: the order asked for, what it may spend, and whom it tells.
 *
 * @param config its memory limit covers data and scratch, and the command's workers are lent to it
 * @param unique whether only the first row with each key is kept
 */
public record SortJob(
        SorterConfig config,
        SortOptions options,
        boolean unique,
        Path spillFolder,
        Totals totals,
        DoubleConsumer progress) {
    public ExternalSorter external() {
        return ExternalSorter.of(config).withSpillFolder(spillFolder).withListener(totals::add);
    }

    public Workers threads() {
        return Workers.of(config);
    }

    /** Reading is the first half of the work. */
    public void reportRead(List<Input> inputs) {
        double read = 0;
        for (Input input : inputs) {
            read += input.fractionRead() / inputs.size();
        }
        progress.accept(read / 2);
    }

    public void reportWritten(long written, long count) {
        progress.accept((1 + (double) written / (double) count) / 2);
    }
}
