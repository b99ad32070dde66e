package io.hrs.cli.internal.table;

import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.io.Output;
import io.hrs.cli.internal.sort.Memory;
import io.hrs.cli.internal.sort.RowSource;
import io.hrs.cli.internal.table.KeySpec.Reading;
import io.hrs.cli.internal.text.EmptyCells;
import io.hrs.external.RowBatch;
import io.hrs.internal.threads.JobStream;
import io.hrs.internal.threads.Workers;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One input as a table: its layout, and its rows with their keys. Opening it reads as far as it takes to know the keys' types. */
public final class Table implements RowSource {
    private static final byte[] BYTE_ORDER_MARK = "\uFEFF".getBytes(StandardCharsets.UTF_8);

    private final Input input;
    private final TableOptions options;
    private final EmptyCells blankLines;
    private final Layout layout;
    private final Charset encoding;
    private final byte[] top;
    private final byte[] lineEnd;
    private final int topLines;
    private final List<Survey> surveys = new ArrayList<>();
    private List<Reading> types = List.of();
    private long linesAccepted;
    private long firstSkipped;

    private Table(Input input, TableOptions options, boolean reverse, EmptyCells blankLines) {
        this.input = input;
        this.options = options;
        this.blankLines = blankLines;
        Chunks chunks = start(input);
        Chunk start = chunks.peek();
        encoding = chunks.encoding();
        layout = Layout.of(input, start, options, reverse);
        RowScanner scanner = new RowScanner(layout.dialect(), start, 0);
        byte[] firstEnd = scanner.next()
                ? Arrays.copyOfRange(start.bytes(), scanner.contentEnd(), scanner.rowEnd())
                : new byte[0];
        lineEnd = firstEnd.length > 0 ? firstEnd : new byte[] {'\n'};
        for (int row = 0; row < layout.topRows(); row++) {
            scanner.next();
        }
        topLines = scanner.linesBefore();
        top = Arrays.copyOf(start.bytes(), scanner.rowStart());
    }

    /** Reads until a few rows are whole, and skips a byte-order mark. */
    private static Chunks start(Input input) {
        Chunks chunks = new Chunks(input);
        while (wholeLines(chunks.peek()) < Head.ROWS / 4 && chunks.peekFurther()) {
            // The condition does the work.
        }
        Chunk start = chunks.peek();
        for (int at = 0; at < Math.min(start.end(), 1 << 10); at++) {
            if (start.bytes()[at] == 0) {
                throw input.error("is binary data, not a table; leave -k out, and name its --format");
            }
        }
        int mark = BYTE_ORDER_MARK.length;
        chunks.skipTo(Arrays.equals(start.bytes(), 0, mark, BYTE_ORDER_MARK, 0, mark) ? mark : 0);
        return chunks;
    }

    private static int wholeLines(Chunk chunk) {
        int lines = 0;
        for (int at = 0; at < chunk.end() && lines < Head.ROWS; at++) {
            lines += chunk.bytes()[at] == '\n' || chunk.bytes()[at] == '\r' ? 1 : 0;
        }
        return lines;
    }

    /** Opens inputs as parts of one table. They must have the same columns, unless they are empty. */
    public static List<Table> open(List<Input> inputs, TableOptions options, boolean reverse, EmptyCells blankLines) {
        List<Table> tables = new ArrayList<>();
        List<Survey> shared = options.keys.stream().map(key -> new Survey()).toList();
        Table first = null;
        for (Input input : inputs) {
            Table table = new Table(input, options, reverse, blankLines);
            tables.add(table);
            if (table.layout.keys().isEmpty()) {
                continue;
            }
            first = first == null ? table : first;
            table.checkMatches(first);
            table.surveys.addAll(shared);
            table.survey();
        }
        for (Table table : tables) {
            table.settleTypes();
        }
        return tables;
    }

    private void checkMatches(Table first) {
        boolean namesDiffer = !layout.names().isEmpty()
                && !first.layout.names().isEmpty()
                && !layout.names().equals(first.layout.names());
        if (namesDiffer
                || !layout.dialect().equals(first.layout.dialect())
                || (first.layout.names().isEmpty() && !layout.names().isEmpty())) {
            throw input.error("has another header or separator than " + first.input.name()
                    + "; sort them separately, or settle both with -t and --header or --no-header");
        }
    }

    private Chunks body() {
        input.rewind();
        Chunks chunks = new Chunks(input);
        while (chunks.peek().end() <= top.length && chunks.peekFurther()) {
            // The condition does the work.
        }
        chunks.skipTo(top.length);
        return chunks;
    }

    private void survey() {
        Chunks chunks = body();
        int wanted = Collections.max(layout.columns()) + 1;
        int widest = layout.names().size();
        boolean anyRow = false;
        Cell cell = new Cell();
        for (Chunk chunk = chunks.next(layout.dialect()); chunk != null; chunk = chunks.next(layout.dialect())) {
            RowScanner scanner = new RowScanner(layout.dialect(), chunk, wanted);
            while (scanner.next() && (widest < wanted || needsValues())) {
                anyRow |= !scanner.isBlank();
                widest = Math.max(widest, scanner.cells());
                for (int key = 0; key < surveys.size(); key++) {
                    if (needsValues(key) && layout.columns().get(key) >= 0) {
                        scanner.read(layout.columns().get(key), cell);
                        surveys.get(key).add(cell);
                    }
                }
            }
            if (widest >= wanted && !needsValues()) {
                break;
            }
        }
        if (layout.columns().contains(-1) || (widest < wanted && (anyRow || widest > 0))) {
            throw input.error("has no column " + (layout.columns().contains(-1) ? 0 : wanted) + "; its columns are "
                    + (layout.names().isEmpty() ? "1 to " + widest : Layout.list(layout.names()))
                    + " (-t names the separator)");
        }
    }

    private boolean needsValues() {
        return IntStream.range(0, surveys.size()).anyMatch(this::needsValues);
    }

    private boolean needsValues(int key) {
        return layout.keys().get(key).type() != Reading.TEXT
                && !surveys.get(key).hasEnough();
    }

    private void settleTypes() {
        List<Reading> settled = new ArrayList<>();
        for (int key = 0; key < surveys.size(); key++) {
            Reading asked = layout.keys().get(key).type();
            Reading type = asked == Reading.DETECTED ? surveys.get(key).type() : asked;

            // Semicolons are the separator of the countries that write a decimal comma.
            if (surveys.get(key).hasDoubtfulPoints()
                    && options.decimalMark == null
                    && layout.dialect().separator() == ';'
                    && (type == Reading.NUMBER || type == Reading.ANY_NUMBER)) {
                type = Reading.DOUBTFUL_NUMBER;
            }
            settled.add(type);
        }
        types = settled;
    }

    /** Returns what to say of an input that was read as numbers and is a table; null if it is none. */
    public static @Nullable String describe(Input input, String command, TableOptions options) {
        if (!input.canRewind()) {
            return null;
        }
        input.rewind();
        Chunk start = start(input).peek();
        Head head = new Head(Dialect.detect(start, options), start);
        int first = head.firstFullRow();
        if (head.width() < 2 || first == head.size()) {
            return null;
        }
        List<String> row = head.row(first);
        boolean isHeader = head.signOf(first) != Head.Sign.DATA;
        if (row.stream().filter(cell -> !cell.isEmpty()).count() < 2
                || (!isHeader
                        && row.size() == 2
                        && Numbers.looksLikeOne(String.join(",", row))
                        && Dialect.detect(start, options).separator() == ',')) {
            return null;
        }
        String key = isHeader && row.get(0).matches("\\w+") ? row.get(0) : "1";
        return "is a table with the columns " + Layout.list(row) + "; name the one to sort by, as in: " + command
                + " -k " + key;
    }

    @Override
    public byte[] header() {
        boolean lacksEnd = layout.topRows() > 0 && top[top.length - 1] != '\n' && top[top.length - 1] != '\r';
        return lacksEnd
                ? ByteBuffer.allocate(top.length + lineEnd.length)
                        .put(top)
                        .put(lineEnd)
                        .array()
                : top;
    }

    /** Every piece is whole rows, so none ends within a character. */
    @Override
    public Output.Sink writerTo(Output output) {
        if (encoding.equals(StandardCharsets.UTF_8)) {
            return output::write;
        }
        return (bytes, offset, length) ->
                output.write(new String(bytes, offset, length, StandardCharsets.UTF_8).getBytes(encoding));
    }

    @Override
    public void read(Workers threads, Consumer<RowBatch> sink) {
        readBlocks(threads, false, (block, firstLine) -> sink.accept(block.rows));
    }

    /** Hands over each block with the number of its first line. */
    void readBlocks(Workers threads, boolean forCheck, ObjLongConsumer<TableBlock> sink) {
        input.readOnce();
        Chunks chunks = body();
        linesAccepted = topLines;
        boolean skipsBlanks = blankLines == EmptyCells.SKIP || blankLines == EmptyCells.SKIP_TRAILING_BLANK;
        JobStream.Source<TableBlock> scans = () -> {
            Chunk chunk = chunks.next(layout.dialect());
            return chunk == null
                    ? null
                    : new JobStream.Step<>(
                            chunk.bytes().length,
                            () -> new TableBlock(chunk, layout, encoders(), lineEnd, skipsBlanks, forCheck));
        };
        try (JobStream<TableBlock> blocks = threads.stream(Memory.READ_AHEAD_BYTES, scans)) {
            for (TableBlock block = blocks.next(); block != null; block = blocks.next()) {
                sink.accept(block, accept(block));
            }
        }
    }

    private List<KeyEncoder> encoders() {
        return IntStream.range(0, types.size())
                .mapToObj(key ->
                        new KeyEncoder(types.get(key), layout.keys().get(key).descending(), options))
                .toList();
    }

    private long accept(TableBlock block) {
        long firstLine = linesAccepted + 1;
        int rowsAbove = 0;
        if (firstSkipped == 0 && block.firstSkipped >= 0) {
            firstSkipped = firstLine + block.firstSkipped;
            rowsAbove = block.rowsAboveSkipped;
        }
        if (blankLines == EmptyCells.SKIP_TRAILING_BLANK && firstSkipped > 0 && block.rows.size() > rowsAbove) {
            throw input.error(
                    "line " + firstSkipped + " is empty, so the rows below it are ambiguous; " + EmptyCells.ADVICE);
        }
        linesAccepted += block.lines;
        if (block.problem != null) {
            throw input.error("line " + (linesAccepted + 1) + " " + block.problem);
        }
        return firstLine;
    }

    String name() {
        return input.name();
    }
}
