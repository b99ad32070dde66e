package io.hrs.cli.internal;

import io.hrs.cli.internal.array.ArrayReader;
import io.hrs.cli.internal.array.ArraySort;
import io.hrs.cli.internal.array.ArrayWriter;
import io.hrs.cli.internal.array.LaneReader;
import io.hrs.cli.internal.array.NumberType;
import io.hrs.cli.internal.array.Shape;
import io.hrs.cli.internal.io.CliException;
import io.hrs.cli.internal.io.Format;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.records.RecordReader;
import io.hrs.cli.internal.sort.RowRun;
import io.hrs.cli.internal.sort.RowSource;
import io.hrs.cli.internal.sort.SortJob;
import io.hrs.cli.internal.sort.Values;
import io.hrs.cli.internal.table.Table;
import io.hrs.cli.internal.text.EmptyCells;
import io.hrs.cli.internal.text.IntegerSort;
import io.hrs.cli.internal.text.TextRows;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Takes the inputs of {@code hrs sort} to its outputs. Numbers that need nothing but their bits go through the external sort as
 * keys, and all else as rows, whatever the size.
 */
final class SortRun {
    /** The values: where they come from, in what format, and where they go. */
    record Moved(Input input, Format format, Destination destination) {}

    private final FormatOptions formats;
    private final List<Input> inputs;
    private final Format format;
    private final Destination destination;
    private final @Nullable Moved values;
    private final boolean argsort;
    private final EmptyCells emptyCells;

    SortRun(
            FormatOptions formats,
            List<Input> inputs,
            Format format,
            Destination destination,
            @Nullable Moved values,
            boolean argsort) {
        this.formats = formats;
        this.inputs = inputs;
        this.format = format;
        this.destination = destination;
        this.values = values;
        this.argsort = argsort;
        emptyCells = formats.emptyCells(argsort || values != null);
    }

    private static boolean isArray(Format format) {
        return format == Format.NPY || format == Format.RAW;
    }

    /** Returns the number of keys. */
    long run(SortJob job) {
        if (isArray(format) && job.unique()) {
            throw new CliException("-u is for text, tables and records, not arrays; numpy.unique does that");
        }
        if (isArray(format) && (values == null || isArray(values.format))) {
            return sortArrays(job);
        }
        if (format == Format.TEXT && !formats.table.hasKeys() && !argsort && values == null && !job.unique()) {
            OptionalLong count = IntegerSort.tryToSort(job, inputs, emptyCells, destination.output());
            if (count.isPresent()) {
                return count.getAsLong();
            }
        }
        return sortRows(job);
    }

    private long sortArrays(SortJob job) {
        LaneReader keys = new LaneReader(
                inputs.stream().map(input -> formats.openArray(input, format)).toList());
        LaneReader moved = null;
        ArrayWriter movedWriter = null;
        if (values != null) {
            moved = new LaneReader(List.of(valueArray(values, keys.shape())));
            checkPairUp(values, keys.shape(), moved.shape());
            movedWriter = values.destination.array(moved.type(), moved.shape());
        }
        return new ArraySort(keys, moved, argsort)
                .run(job, destination.array(argsort ? NumberType.INT64 : keys.type(), keys.shape()), movedWriter);
    }

    private long sortRows(SortJob job) {
        boolean descending = job.options().isDescending();
        Shape shape = values == null ? null : countKeys();
        List<RowSource> sources = formats.table.hasKeys()
                ? List.copyOf(Table.open(inputs, formats.table, descending, emptyCells))
                : inputs.stream().map(input -> rowsOf(input, descending)).toList();
        RowRun run = new RowRun(job, inputs, sources);
        if (argsort) {
            return run.writeIndexes(count -> destination.array(NumberType.INT64, Shape.of(count))::write);
        }
        if (values == null || shape == null) {
            return run.write(destination.output());
        }
        return run.write(destination.output(), openValues(values, shape), values.destination.output());
    }

    private RowSource rowsOf(Input input, boolean descending) {
        return switch (format) {
            case NPY, RAW -> formats.openArray(input, format).rows(format, descending);
            case TEXT -> new TextRows(input, emptyCells, descending);
            case RECORDS -> new RecordReader(input, formats.recordLayout(), descending);
        };
    }

    /** Learns the shape of the one input that has values, and leaves it at its start. */
    private Shape countKeys() {
        Input input = inputs.get(0);
        Shape shape = switch (format) {
            case NPY, RAW -> formats.openArray(input, format).shape();
            case TEXT -> Shape.of(TextRows.count(input, emptyCells));
            case RECORDS -> Shape.of(new RecordReader(input, formats.recordLayout(), false).count());
        };
        input.rewind();
        return shape;
    }

    private Values openValues(Moved moved, Shape keys) {
        if (isArray(moved.format)) {
            ArrayReader reader = valueArray(moved, keys);
            checkPairUp(moved, keys, reader.shape());
            return reader.values(moved.format);
        }
        checkPairUp(moved, keys, Shape.of(TextRows.count(moved.input, emptyCells)));
        moved.input.rewind();
        return new TextRows(moved.input, emptyCells, false);
    }

    private static ArrayReader valueArray(Moved values, Shape keys) {
        return values.format == Format.NPY ? ArrayReader.npy(values.input) : ArrayReader.rawValues(values.input, keys);
    }

    private void checkPairUp(Moved moved, Shape keyShape, Shape valueShape) {
        if (!valueShape.dimensions().equals(keyShape.dimensions())) {
            boolean maySkip = emptyCells == EmptyCells.SKIP_TRAILING_BLANK
                    && (format == Format.TEXT || moved.format == Format.TEXT);
            throw moved.input.error("the values have shape " + valueShape + " but the keys " + keyShape
                    + "; there must be one value for each key"
                    + (maySkip ? ", and blank lines at the end count only under --empty missing" : ""));
        }
    }
}
