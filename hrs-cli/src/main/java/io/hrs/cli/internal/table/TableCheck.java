package io.hrs.cli.internal.table;

import io.hrs.SorterConfig;
import io.hrs.cli.internal.sort.Verdict;
import io.hrs.external.RowBatch;
import io.hrs.internal.threads.Workers;
import org.jspecify.annotations.Nullable;

/** Checks tables as one sequence, as they stream past. The checksum leaves out what stays on top, and line ends. */
public final class TableCheck {
    private final Verdict verdict;
    private @Nullable RowBatch last;

    /** Takes a verdict for ascending order, since each key has its direction in it. */
    public TableCheck(Verdict verdict) {
        this.verdict = verdict;
    }

    public void add(Table table) {
        try (Workers threads = Workers.of(SorterConfig.defaults())) {
            table.readBlocks(threads, true, (block, firstLine) -> add(block, firstLine, table));
        }
    }

    private void add(TableBlock block, long firstLine, Table table) {
        RowBatch rows = block.rows;
        for (int row = 0; row < rows.size(); row++) {
            verdict.add(
                    rows.payloads(),
                    rows.payloadStart(row),
                    rows.payloadStart(row + 1) - rows.payloadStart(row) - block.lineEnds[row]);
            int comparison = row > 0
                    ? rows.compareKeys(row - 1, rows, row)
                    : last == null ? 0 : last.compareKeys(last.size() - 1, rows, 0);
            if (verdict.isFirstDisorder(comparison)) {
                verdict.disorderAt("line " + (firstLine + block.linesAbove[row]) + " of " + table.name());
            }
        }
        last = rows.size() > 0 ? rows : last;
    }
}
