package io.hrs.cli.internal.text;

import io.hrs.cli.internal.text.TextReader.Lines;
import io.hrs.external.RowBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The numbers on one block of lines: a key for each, and where it is spelled. Blocks are parsed in parallel. */
final class TextBlock {
    static final int START_BITS = 17;
    static final int LENGTH_BITS = 11;
    static final int MAX_BYTES = 1 << START_BITS;

    private static final byte[] LINE_END = {'\n'};

    /** What the keys are, from the cheapest to the most general. */
    enum Kind {
        /** Longs that spell the text exactly. */
        PLAIN,

        /** The {@linkplain Decimal#firstWord first word} of each number. */
        DECIMAL
    }

    private final Kind kind;
    private final byte[] bytes;
    private long[] keys;
    /** Each number's start, above {@link #LENGTH_BITS} bits of length. */
    private int[] spans;

    private int count;
    private int lines;
    private @Nullable String problem;
    private @Nullable Gap gap;

    /** The first empty line that was skipped: how many lines and how many numbers of the block are above it. */
    record Gap(int lines, int numbers) {}

    private TextBlock(Lines text, Kind kind) {
        this.kind = kind;
        bytes = text.bytes();
        // Room for lines of eight bytes; it grows for shorter ones.
        keys = new long[(text.to() - text.from()) / 8 + 1];
        spans = new int[keys.length];
    }

    /** Parses lines as the cheapest kind that holds them all and is at least {@code least}. */
    static TextBlock parse(Lines text, Kind least, EmptyCells emptyCells) {
        TextBlock block = new TextBlock(text, least);
        if (!block.parseLines(text.from(), text.to(), emptyCells)) {
            return parse(text, Kind.DECIMAL, emptyCells);
        }

        block.keys = Arrays.copyOf(block.keys, block.count);
        return block;
    }

    /** Returns false if the keys are longs and a number is not. */
    private boolean parseLines(int from, int to, EmptyCells emptyCells) {
        Decimal decimal = new Decimal();
        Line line = new Line(bytes);
        for (int at = from; at < to; lines++) {
            int start = at;
            int end = decimal.scan(bytes, at);
            if (end != Decimal.NOT_A_NUMBER && Line.isEnd(bytes[end]) && end - start <= Line.MAX_BYTES) {
                at = Line.after(bytes, end);
            } else {
                line.moveTo(at);
                at = Line.after(bytes, line.end());
                if (emptyCells == EmptyCells.MISSING && line.isEmpty()) {
                    if (kind != Kind.DECIMAL) {
                        return false;
                    }
                    add(Decimal.NAN, start, start);
                    continue;
                }
                if (emptyCells.takesAll() ? line.isEmpty() : line.isBlank()) {
                    gap = gap == null ? new Gap(lines, count) : gap;
                    continue;
                }
                if (!line.isNumber(decimal)) {
                    problem = Diagnosis.of(line);
                    return true;
                }
                start = line.contentStart();
                end = line.contentEnd();
            }
            if (kind == Kind.DECIMAL) {
                add(decimal.firstWord(), start, end);
            } else if (decimal.isLong() && decimal.isPlain()) {
                add(decimal.longValue(), start, end);
            } else {
                return false;
            }
        }
        return true;
    }

    private void add(long key, int start, int end) {
        if (count == keys.length) {
            keys = Arrays.copyOf(keys, 2 * count);
            spans = Arrays.copyOf(spans, 2 * count);
        }
        keys[count] = key;
        spans[count++] = start << LENGTH_BITS | (end - start);
    }

    /** Returns decimals as rows: each as it is spelled, with a line end. */
    RowBatch toRows(boolean descending) {
        int total = count;
        for (int i = 0; i < count; i++) {
            total += length(spans[i]);
        }
        RowBatch rows = new RowBatch(count, count * Long.BYTES, total);
        Decimal decimal = new Decimal();
        for (int i = 0; i < count; i++) {
            decimal.addTo(rows, keys[i], bytes, start(spans[i]), descending);
            addLine(rows, i);
            rows.endRow();
        }
        return rows;
    }

    /** Adds a number and a line end to a payload, and returns their length. */
    int addLine(RowBatch rows, int index) {
        int start = start(spans[index]);
        int end = start + length(spans[index]);
        if (bytes[end] == '\n') {
            rows.addPayload(bytes, start, end + 1);
        } else {
            rows.addPayload(bytes, start, end).addPayload(LINE_END, 0, 1);
        }
        return end + 1 - start;
    }

    static int start(int span) {
        return span >>> LENGTH_BITS;
    }

    static int length(int span) {
        return span & ((1 << LENGTH_BITS) - 1);
    }

    Kind kind() {
        return kind;
    }

    long[] keys() {
        return keys;
    }

    int[] spans() {
        return spans;
    }

    /** Returns the number of lines before the {@link #problem}, or of all lines, blank ones included. */
    int lines() {
        return lines;
    }

    /** Returns what is wrong with the line at which parsing stopped, if it did. */
    @Nullable
    String problem() {
        return problem;
    }

    @Nullable
    Gap gap() {
        return gap;
    }
}
