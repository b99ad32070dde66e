package io.hrs.cli.internal.text;

import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.sort.RowSource;
import io.hrs.cli.internal.sort.Values;
import io.hrs.cli.internal.text.TextReader.Lines;
import io.hrs.external.RowBatch;
import io.hrs.internal.threads.JobStream;
import io.hrs.internal.threads.Workers;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The numbers of a text as rows, or as the values of other rows. Each keeps its spelling. */
public final class TextRows implements RowSource, Values {
    private record Parsed(TextBlock block, RowBatch rows) {}

    private final TextReader reader;
    private final boolean descending;
    private @Nullable TextBlock current;
    private int next;

    public TextRows(Input input, EmptyCells emptyCells, boolean descending) {
        input.readOnce();
        reader = new TextReader(input, emptyCells);
        this.descending = descending;
    }

    /** Reads a text to its end, and returns how many numbers it has. */
    public static long count(Input input, EmptyCells emptyCells) {
        TextReader reader = new TextReader(input, emptyCells);
        long count = 0;
        for (TextBlock block = nextBlock(reader); block != null; block = nextBlock(reader)) {
            count += block.keys().length;
        }
        return count;
    }

    private static @Nullable TextBlock nextBlock(TextReader reader) {
        Lines lines = reader.next();
        if (lines == null) {
            return null;
        }
        TextBlock block = reader.parse(lines, TextBlock.Kind.DECIMAL);
        reader.accept(block);
        return block;
    }

    @Override
    public byte[] header() {
        return reader.header();
    }

    @Override
    public void read(Workers threads, Consumer<RowBatch> sink) {
        try (JobStream<Parsed> blocks = reader.parseAll(threads, this::parse)) {
            for (Parsed parsed = blocks.next(); parsed != null; parsed = blocks.next()) {
                reader.accept(parsed.block);
                sink.accept(parsed.rows);
            }
        }
    }

    private Parsed parse(Lines lines) {
        TextBlock block = reader.parse(lines, TextBlock.Kind.DECIMAL);
        return new Parsed(block, block.toRows(descending));
    }

    @Override
    public int addNext(RowBatch batch) {
        while (current == null || next == current.keys().length) {
            current = nextBlock(reader);
            next = 0;
            if (current == null) {
                return END;
            }
        }
        return current.addLine(batch, next++);
    }
}
