package io.hrs.cli.internal;

import io.hrs.cli.internal.array.ArrayWriter;
import io.hrs.cli.internal.array.NumberType;
import io.hrs.cli.internal.array.Shape;
import io.hrs.cli.internal.io.CliException;
import io.hrs.cli.internal.io.Format;
import io.hrs.cli.internal.io.Output;
import io.hrs.cli.internal.io.Outputs;

/** An output and the format to write it in. */
record Destination(Output output, Format format) {
    /** An output keeps its input's format, so one whose extension names another is refused. */
    static Destination open(Outputs outputs, String file, Format source) {
        Format format = Format.byExtension(file, source);
        if (format != source) {
            throw new CliException(file + ": its extension means " + format + ", but the input is " + source
                    + " and sort does not convert; choose another name");
        }
        return new Destination(outputs.create(file), format);
    }

    /** Starts a file of numbers. */
    ArrayWriter array(NumberType type, Shape shape) {
        checkHolds(shape);
        return new ArrayWriter(output, format, type, shape);
    }

    private void checkHolds(Shape shape) {
        if (format == Format.TEXT && shape.dimensions().size() > 1) {
            throw new CliException("text cannot hold indexes of shape " + shape + "; name a .npy output");
        }
    }
}
