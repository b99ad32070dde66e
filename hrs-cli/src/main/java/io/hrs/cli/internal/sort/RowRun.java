package io.hrs.cli.internal.sort;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.io.Output;
import io.hrs.external.RowBatch;
import io.hrs.external.RowSort;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Takes rows of any format through the external sort, perhaps each with its index or value. Every method returns their number. */
public final class RowRun {
    private final SortJob job;
    private final List<Input> inputs;
    private final List<RowSource> sources;
    private long count;

    /** Takes a source for each input. The first header among them is written. */
    public RowRun(SortJob job, List<Input> inputs, List<RowSource> sources) {
        this.job = job;
        this.inputs = inputs;
        this.sources = sources;
    }

    public long write(Output output) {
        return sort(UnaryOperator.identity(), () -> {
            Output.Sink sink = begin(output);
            return batch -> sink.write(batch.payloads(), 0, batch.payloadStart(batch.size()));
        });
    }

    private Output.Sink begin(Output output) {
        RowSource first = sources.stream()
                .filter(source -> source.header().length > 0)
                .findFirst()
                .orElse(sources.get(0));
        Output.Sink sink = first.writerTo(output);
        sink.write(first.header(), 0, first.header().length);
        return sink;
    }

    /** Takes a function from the number of rows to what writes their indexes. */
    public long writeIndexes(LongFunction<Consumer<Column>> writers) {
        ByteBuffer index = ByteBuffer.allocate(Long.BYTES);
        return sort(
                batch -> {
                    RowBatch numbered =
                            new RowBatch(batch.size(), batch.size() * Long.BYTES, batch.size() * Long.BYTES);
                    for (int row = 0; row < batch.size(); row++) {
                        numbered.addKey(batch, row)
                                .addPayload(index.putLong(0, count + row).array(), 0, Long.BYTES)
                                .endRow();
                    }
                    return numbered;
                },
                () -> {
                    Consumer<Column> writer = writers.apply(count);
                    return batch -> writer.accept(Column.of(
                            ByteBuffer.wrap(batch.payloads(), 0, batch.size() * Long.BYTES), ElementType.LONG));
                });
    }

    /** Takes as many values as there are rows. A payload is the row, its value and the value's length. */
    public long write(Output output, Values values, Output valuesOutput) {
        ByteBuffer length = ByteBuffer.allocate(Integer.BYTES);
        return sort(
                batch -> {
                    RowBatch paired = new RowBatch();
                    for (int row = 0; row < batch.size(); row++) {
                        paired.addKey(batch, row)
                                .addPayload(batch.payloads(), batch.payloadStart(row), batch.payloadStart(row + 1));
                        length.putInt(0, values.addNext(paired));
                        if (length.getInt(0) == Values.END) {
                            throw inputs.get(0)
                                    .error(
                                            "it or its values changed while being read; try again once nothing writes to them");
                        }
                        paired.addPayload(length.array(), 0, Integer.BYTES).endRow();
                    }
                    return paired;
                },
                () -> {
                    Output.Sink sink = begin(output);
                    valuesOutput.write(values.header());
                    return batch -> separate(batch, sink, valuesOutput);
                });
    }

    private static void separate(RowBatch batch, Output.Sink keys, Output values) {
        ByteBuffer payloads = ByteBuffer.wrap(batch.payloads());
        ByteBuffer sorted = ByteBuffer.allocate(payloads.capacity());
        ByteBuffer moved = ByteBuffer.allocate(payloads.capacity());
        for (int row = 0; row < batch.size(); row++) {
            int end = batch.payloadStart(row + 1) - Integer.BYTES;
            int value = end - payloads.getInt(end);
            sorted.put(batch.payloads(), batch.payloadStart(row), value - batch.payloadStart(row));
            moved.put(batch.payloads(), value, end - value);
        }
        keys.write(sorted.array(), 0, sorted.position());
        values.write(moved.array(), 0, moved.position());
    }

    /** The writer is asked for once every row has been read, so that a bad input leaves standard output empty. */
    private long sort(UnaryOperator<RowBatch> withCompanions, Supplier<Consumer<RowBatch>> writers) {
        try (RowSort sort = job.unique()
                ? job.external().sortDistinctRows()
                : job.external().sortRows()) {
            for (RowSource source : sources) {
                source.read(job.threads(), batch -> {
                    int rows = batch.size();
                    sort.add(withCompanions.apply(batch));
                    count += rows;
                    job.reportRead(inputs);
                });
            }
            job.totals().endPhase("read");
            RowBatch batch = sort.next();
            job.totals().endPhase("sort");
            Consumer<RowBatch> writer = writers.get();
            for (long written = 0; batch.size() > 0; batch = sort.next()) {
                writer.accept(batch);
                written += batch.size();
                job.reportWritten(written, count);
            }
        }
        return count;
    }
}
