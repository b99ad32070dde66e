package io.hrs.cli.internal.records;

import io.hrs.RecordLayout;
import io.hrs.SorterConfig;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.sort.Verdict;
import io.hrs.external.RowBatch;
import io.hrs.internal.threads.Workers;
import org.jspecify.annotations.Nullable;

/** Checks record files as one sequence, as they stream past. */
public final class RecordCheck {
    private final Verdict verdict;
    private @Nullable RowBatch last;
    private long index;

    public RecordCheck(Verdict verdict) {
        this.verdict = verdict;
    }

    public void add(Input input, RecordLayout layout) {
        index = 0;
        new RecordReader(input, layout, false)
                .read(Workers.of(SorterConfig.defaults().withThreads(1)), batch -> {
                    for (int row = 0; row < batch.size(); row++, index++) {
                        verdict.add(batch.payloads(), batch.payloadStart(row), layout.recordSize());
                        int comparison = row > 0
                                ? batch.compareKeys(row - 1, batch, row)
                                : last == null ? 0 : last.compareKeys(last.size() - 1, batch, 0);
                        if (verdict.isFirstDisorder(comparison)) {
                            verdict.disorderAt("record " + index + " of " + input.name());
                        }
                    }
                    last = batch;
                });
    }
}
