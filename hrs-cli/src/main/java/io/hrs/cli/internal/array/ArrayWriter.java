package io.hrs.cli.internal.array;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.hrs.Column;
import io.hrs.cli.internal.io.Format;
import io.hrs.cli.internal.io.Output;
import java.nio.ByteBuffer;

/** Writes binary numbers as a {@code .npy} file, a raw file or lines of text, one column after another. */
public final class ArrayWriter {
    private final Output output;
    private final Format format;
    private final NumberType type;
    private final byte[] buffer = new byte[ArrayReader.BUFFER_BYTES];

    private byte[] header;

    /** The header waits for the first elements, so that a sort that fails leaves standard output empty. */
    public ArrayWriter(Output output, Format format, NumberType type, Shape shape) {
        this.output = output;
        this.format = format;
        this.type = type;
        header = format == Format.NPY ? new NpyHeader(type, shape).toBytes() : new byte[0];
        if (shape.count() == 0) {
            output.write(header);
        }
    }

    /** Appends the elements. Integers narrower than the file's type are widened. */
    public void write(Column elements) {
        if (elements.length() > 0 && header.length > 0) {
            output.write(header);
            header = new byte[0];
        }
        int pieceLength = buffer.length / type.bytes();
        for (long from = 0; from < elements.length(); from += pieceLength) {
            Column piece = elements.slice(from, Math.min(elements.length(), from + pieceLength));
            if (format == Format.TEXT) {
                writeText(piece);
            } else {
                writeBinary(piece);
            }
        }
    }

    private void writeBinary(Column piece) {
        int bytes = (int) piece.length() * type.bytes();
        Column encoded = Column.of(ByteBuffer.wrap(buffer, 0, bytes).order(type.order()), type.element());
        if (piece.type() == type.element()) {
            piece.copyTo(encoded);
        } else {
            for (long i = 0; i < piece.length(); i++) {
                encoded.setBits(i, piece.getBits(i));
            }
        }
        output.write(buffer, 0, bytes);
    }

    private void writeText(Column piece) {
        Column numbers = type.view(piece);
        StringBuilder lines = new StringBuilder();
        for (long i = 0; i < numbers.length(); i++) {
            long bits = numbers.getBits(i);
            switch (type.element()) {
                case FLOAT -> lines.append(Float.intBitsToFloat((int) bits));
                case DOUBLE -> lines.append(Double.longBitsToDouble(bits));
                default -> lines.append(numbers.isUnsigned() ? Long.toUnsignedString(bits) : Long.toString(bits));
            }
            lines.append('\n');
        }
        output.write(lines.toString().getBytes(US_ASCII));
    }
}
