package io.hrs.cli.internal.sort;

import io.hrs.cli.internal.io.Output;
import io.hrs.external.RowBatch;
import io.hrs.internal.threads.Workers;
import java.util.function.Consumer;

/** One input as rows, each with its key and the bytes that it has in the output. */
public interface RowSource {
    /** Returns the bytes that go before the first row. */
    byte[] header();

    /** Hands every row to the sink, in order and on this thread. */
    void read(Workers threads, Consumer<RowBatch> sink);

    /** Returns what writes the header and the rows. */
    default Output.Sink writerTo(Output output) {
        return output::write;
    }
}
