package io.hrs.cli.internal.text;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.io.Output;
import io.hrs.cli.internal.sort.OrderedTasks;
import io.hrs.cli.internal.sort.SortJob;
import io.hrs.cli.internal.text.TextReader.Lines;
import io.hrs.external.KeySort;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Sorts text whose every number is an integer in its usual spelling. Such lines need not be kept, only their values. */
public final class IntegerSort {
    private static final int LINES_PER_TASK = (1 << 18) / PlainLines.MAX_LINE_BYTES;

    private final SortJob job;
    private final List<Input> inputs;
    private boolean plain = true;
    private long count;

    private IntegerSort(SortJob job, List<Input> inputs) {
        this.job = job;
        this.inputs = inputs;
    }

    /** Returns the number of lines. At any other number it returns nothing, with nothing written and the inputs at their start. */
    public static OptionalLong tryToSort(SortJob job, List<Input> inputs, EmptyCells emptyCells, Output output) {
        IntegerSort run = new IntegerSort(job, inputs);
        try (KeySort sort = job.external().sortKeys(ElementType.LONG, false, null, job.options())) {
            List<byte[]> headers = new ArrayList<>();
            for (Input input : inputs) {
                TextReader reader = new TextReader(input, emptyCells);
                headers.add(reader.header());
                if (!run.read(reader, sort)) {
                    inputs.forEach(Input::rewind);
                    return OptionalLong.empty();
                }
            }
            job.totals().endPhase("read");
            run.write(
                    sort,
                    headers.stream()
                            .filter(header -> header.length > 0)
                            .findFirst()
                            .orElse(new byte[0]),
                    output);
        }
        return OptionalLong.of(run.count);
    }

    private boolean read(TextReader reader, KeySort sort) {
        Consumer<TextBlock> take = block -> {
            plain &= block.kind() == TextBlock.Kind.PLAIN;
            if (plain) {
                reader.accept(block);
                sort.add(Column.of(block.keys()));
                count += block.keys().length;
                job.reportRead(inputs);
            }
        };
        // Most text that is not plain shows it at once, before a thread is started.
        Lines first = reader.next();
        if (first != null) {
            take.accept(reader.parse(first, TextBlock.Kind.PLAIN));
        }
        try (OrderedTasks<TextBlock> tasks = new OrderedTasks<>(job.threads(), take)) {
            for (Lines more = reader.next(); more != null && plain; more = reader.next()) {
                Lines lines = more;
                tasks.submit(() -> reader.parse(lines, TextBlock.Kind.PLAIN));
            }
            tasks.finish();
        }
        return plain;
    }

    private void write(KeySort sort, byte[] header, Output output) {
        boolean more = sort.next();
        job.totals().endPhase("sort");
        output.write(header);
        long written = 0;
        try (OrderedTasks<Lines> tasks = new OrderedTasks<>(
                count < LINES_PER_TASK ? 1 : job.threads(), lines -> output.write(lines.bytes(), 0, lines.to()))) {
            for (; more; more = sort.next()) {
                Column keys = sort.keys();
                for (long from = 0; from < keys.length(); from += LINES_PER_TASK) {
                    long[] numbers = keys.slice(from, Math.min(keys.length(), from + LINES_PER_TASK))
                            .toLongArray();
                    tasks.submit(() -> PlainLines.spell(numbers, 0, numbers.length));
                    written += numbers.length;
                    job.reportWritten(written, count);
                }
            }
            tasks.finish();
        }
    }
}
