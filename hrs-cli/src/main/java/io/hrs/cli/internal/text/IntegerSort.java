package io.hrs.cli.internal.text;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.io.Output;
import io.hrs.cli.internal.sort.Memory;
import io.hrs.cli.internal.sort.SortJob;
import io.hrs.cli.internal.text.TextReader.Lines;
import io.hrs.external.KeySort;
import io.hrs.internal.threads.JobStream;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Sorts text whose every number is an integer in its usual spelling. Such lines need not be kept, only their values. */
public final class IntegerSort {
    private static final int LINES_PER_TASK = (1 << 18) / PlainLines.MAX_LINE_BYTES;

    private final SortJob job;
    private final List<Input> inputs;
    private long count;

    /** How many keys have been handed out to be spelled: of all, and of those that the sort has moved to. */
    private long written;

    private long taken;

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
        // Most text that is not plain shows it at once, before a thread is started.
        Lines first = reader.next();
        if (first != null && !take(reader.parse(first, TextBlock.Kind.PLAIN), reader, sort)) {
            return false;
        }
        try (JobStream<TextBlock> blocks =
                reader.parseAll(job.threads(), lines -> reader.parse(lines, TextBlock.Kind.PLAIN))) {
            for (TextBlock block = blocks.next(); block != null; block = blocks.next()) {
                if (!take(block, reader, sort)) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean take(TextBlock block, TextReader reader, KeySort sort) {
        if (block.kind() != TextBlock.Kind.PLAIN) {
            return false;
        }
        reader.accept(block);
        sort.add(Column.of(block.keys()));
        count += block.keys().length;
        job.reportRead(inputs);
        return true;
    }

    private void write(KeySort sort, byte[] header, Output output) {
        sort.next();
        job.totals().endPhase("sort");
        output.write(header);
        try (JobStream<Lines> text = job.threads().stream(Memory.READ_AHEAD_BYTES, () -> spellNext(sort))) {
            for (Lines lines = text.next(); lines != null; lines = text.next()) {
                output.write(lines.bytes(), 0, lines.to());
            }
        }
    }

    private JobStream.@Nullable Step<Lines> spellNext(KeySort sort) {
        if (taken == sort.keys().length()) {
            taken = 0;
            if (!sort.next()) {
                return null;
            }
        }
        long[] numbers = sort.keys()
                .slice(taken, Math.min(sort.keys().length(), taken + LINES_PER_TASK))
                .toLongArray();
        taken += numbers.length;
        written += numbers.length;
        job.reportWritten(written, count);
        return new JobStream.Step<>(
                (long) numbers.length * PlainLines.MAX_LINE_BYTES, () -> PlainLines.spell(numbers, 0, numbers.length));
    }
}
