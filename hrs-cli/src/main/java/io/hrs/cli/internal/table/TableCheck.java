package io.hrs.cli.internal.table;

import io.hrs.cli.internal.sort.Verdict;
import io.hrs.external.RowBatch;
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
        table.readBlocks(Runtime.getRuntime().availableProcessors(), true, (block, firstLine) -> {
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
        });
    }
}
