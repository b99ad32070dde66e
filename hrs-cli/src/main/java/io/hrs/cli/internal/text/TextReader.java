package io.hrs.cli.internal.text;

import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.sort.Memory;
import io.hrs.internal.threads.JobStream;
import io.hrs.internal.threads.Workers;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Splits text into its header and blocks of whole lines, and keeps count of the lines for messages. */
final class TextReader {
    private final Input input;
    private final Utf8Source source;
    private final EmptyCells emptyCells;
    private final byte[] header;
    /** The start of a line that the last block had no room for. */
    private byte[] carried = new byte[0];

    private boolean ended;
    private @Nullable Lines firstNumbers;
    private long linesAccepted;

    /** Empty lines right below the header, which are cells like any other, and are yet to be handed out. */
    private long leadingEmptyLines;

    /** The number of the first empty line that was skipped; 0 while there is none. */
    private long firstSkipped;

    /** Whole lines, each with an end, in {@code bytes[from, to)}, and {@link Decimal#PADDING} bytes after them. */
    @SuppressWarnings("ArrayRecordComponent") // A view of a buffer, never compared.
    record Lines(byte[] bytes, int from, int to) {}

    /** Reads up to the first number. */
    TextReader(Input input, EmptyCells emptyCells) {
        this.input = input;
        this.emptyCells = emptyCells;
        source = new Utf8Source(input);
        Header above = new Header(input);
        firstNumbers = skipHeader(above);
        header = above.finish(firstNumbers != null);
    }

    private @Nullable Lines skipHeader(Header above) {
        Decimal decimal = new Decimal();
        for (Lines lines = readLines(); lines != null; lines = readLines()) {
            Line line = new Line(lines.bytes);
            for (int at = 0; at < lines.to; at = Line.after(lines.bytes, line.end())) {
                line.moveTo(at);
                if (line.isNumber(decimal)) {
                    return new Lines(lines.bytes, at, lines.to);
                }
                if (emptyCells.takesAll() ? line.isEmpty() : line.isBlank()) {
                    leadingEmptyLines++;
                } else {
                    linesAccepted += leadingEmptyLines + 1;
                    leadingEmptyLines = 0;
                    above.add(line, linesAccepted);
                }
            }
        }
        return null;
    }

    /** Returns the lines above the first number, blank ones apart. */
    byte[] header() {
        return header;
    }

    /** Returns the next lines below the header, or null at the end. */
    @Nullable
    Lines next() {
        if (leadingEmptyLines > 0) {
            int count = (int) Math.min(leadingEmptyLines, TextBlock.MAX_BYTES);
            leadingEmptyLines -= count;
            byte[] bytes = new byte[count + Decimal.PADDING];
            Arrays.fill(bytes, 0, count, (byte) '\n');
            return new Lines(bytes, 0, count);
        }
        Lines lines = firstNumbers == null ? readLines() : firstNumbers;
        firstNumbers = null;
        return lines;
    }

    /** Returns the lines that {@link #next} has left, each block parsed by one of the threads. */
    <T> JobStream<T> parseAll(Workers threads, Function<Lines, T> parser) {
        return threads.stream(Memory.READ_AHEAD_BYTES, () -> {
            Lines lines = next();
            return lines == null ? null : new JobStream.Step<>(lines.bytes.length, () -> parser.apply(lines));
        });
    }

    /** Returns the number of the first line after those accepted. */
    long nextLineNumber() {
        return linesAccepted + 1;
    }

    /** Parses what {@link #next} returned. Threads may call it at the same time. */
    TextBlock parse(Lines lines, TextBlock.Kind least) {
        return TextBlock.parse(lines, least, emptyCells);
    }

    /** Takes each parsed block in the order of {@link #next}, and fails on a line that is not a number. */
    void accept(TextBlock block) {
        if (emptyCells == EmptyCells.SKIP_TRAILING_BLANK) {
            refuseNumbersBelowAGap(block);
        }
        linesAccepted += block.lines();
        String problem = block.problem();
        if (problem != null) {
            throw input.error("line " + nextLineNumber() + " " + problem);
        }
    }

    private void refuseNumbersBelowAGap(TextBlock block) {
        int numbersAbove = 0;
        TextBlock.Gap gap = block.gap();
        if (firstSkipped == 0 && gap != null) {
            firstSkipped = nextLineNumber() + gap.lines();
            numbersAbove = gap.numbers();
        }
        if (firstSkipped > 0 && block.keys().length > numbersAbove) {
            throw input.error(
                    "line " + firstSkipped + " is empty, so the rows below it are ambiguous; " + EmptyCells.ADVICE);
        }
    }

    private @Nullable Lines readLines() {
        if (ended) {
            return null;
        }
        // One byte is kept for the end that the last line may lack.
        int room = TextBlock.MAX_BYTES - 1;
        byte[] bytes = Arrays.copyOf(carried, TextBlock.MAX_BYTES + Decimal.PADDING);
        int filled = carried.length + source.read(bytes, carried.length, room - carried.length);
        ended = filled < room;
        // A carriage return in the last place may be half of a line end, so it is carried over.
        int cut = bytes[room - 1] == '\r' ? room - 1 : filled;
        while (cut > 0 && !Line.isEnd(bytes[cut - 1])) {
            cut--;
        }
        if (ended || cut == 0) {
            // A line that fills a whole block is ended here, to be refused as too long.
            bytes[filled] = '\n';
            Line last = new Line(bytes);
            last.moveTo(cut);
            // What follows the last line end is no line unless it holds something.
            int to = last.isBlank() ? cut : filled + 1;
            return new Lines(Arrays.copyOf(bytes, to + Decimal.PADDING), 0, to);
        }
        carried = Arrays.copyOfRange(bytes, cut, filled);
        return new Lines(bytes, 0, cut);
    }
}
