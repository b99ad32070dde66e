package io.hrs.cli.internal.array;

import io.hrs.Column;
import io.hrs.cli.internal.io.Format;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.sort.RowSource;
import io.hrs.cli.internal.sort.Values;
import io.hrs.external.RowBatch;
import io.hrs.internal.threads.Workers;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Reads the elements of a {@code .npy} or raw file in order. Opening one proves that the file holds them all. */
public final class ArrayReader {
    /** Small enough to stay in cache between the read and the copy. */
    static final int BUFFER_BYTES = 1 << 18;

    private final Input input;
    private final NumberType type;
    private final Shape shape;
    private final byte[] buffer;
    private boolean refuseNpy;

    private ArrayReader(Input input, NumberType type, Shape shape) {
        this.input = input;
        this.type = type;
        this.shape = shape;
        buffer = new byte[(int) Math.min(BUFFER_BYTES, Math.max(Long.BYTES, shape.count() * type.bytes()))];
    }

    public static ArrayReader npy(Input input) {
        NpyHeader header = NpyHeader.read(input);
        String claim = "its header describes " + header.type() + " of shape " + header.shape();
        long expected;
        try {
            expected = Math.multiplyExact(header.shape().count(), header.type().bytes());
        } catch (ArithmeticException e) {
            throw input.error("is damaged or truncated: " + claim + ", more than any file holds");
        }
        long actual = input.remaining();
        if (actual < expected) {
            throw input.error("is truncated: " + claim + ", or " + expected + " bytes, but only " + actual
                    + " follow; write or copy it again");
        }
        if (actual > expected) {
            throw input.error("has " + (actual - expected) + " bytes after its array, which sorting would drop;"
                    + " save each array to its own file");
        }
        return new ArrayReader(input, header.type(), header.shape());
    }

    /** Opens little-endian numbers. Unless the user asked for the raw format, a misnamed {@code .npy} is refused. */
    public static ArrayReader raw(Input input, NumberType type, boolean formatWasNamed) {
        long bytes = input.remaining();
        if (bytes % type.bytes() != 0) {
            throw input.error("its " + bytes + " bytes are not a whole number of " + type.bytes() + "-byte " + type
                    + " values; it is truncated, or --type is wrong");
        }
        ArrayReader reader = new ArrayReader(input, type, Shape.of(bytes / type.bytes()));
        reader.refuseNpy = !formatWasNamed;
        return reader;
    }

    /** Opens raw values, one for each key. They are only moved, so their width is all there is to know. */
    public static ArrayReader rawValues(Input input, Shape keys) {
        long bytes = input.remaining();
        long width = keys.count() == 0 ? 1 : bytes / keys.count();
        if (width * keys.count() != bytes || !NumberType.isIntegerWidth(width)) {
            throw input.error("its " + bytes + " bytes are not one value of 1, 2, 4 or 8 bytes for each of "
                    + keys.count() + " keys");
        }
        return new ArrayReader(input, NumberType.littleEndian('i', NumberType.integer((int) width)), keys);
    }

    public static boolean startsLikeNpy(byte[] bytes) {
        return NpyHeader.startsWithMagic(bytes);
    }

    public NumberType type() {
        return type;
    }

    public Shape shape() {
        return shape;
    }

    /** Returns the elements as rows, for values that are no array; {@code format} is that of the file they will go to. */
    public RowSource rows(Format format, boolean descending) {
        return new RowSource() {
            @Override
            public byte[] header() {
                return headerFor(format);
            }

            @Override
            public void read(Workers threads, Consumer<RowBatch> sink) {
                for (long left = shape.count(); left > 0; ) {
                    Column piece = next(Math.min(left, BUFFER_BYTES / Long.BYTES));
                    RowBatch batch = new RowBatch();
                    for (int i = 0; i < piece.length(); i++) {
                        batch.addKey(type.rank(piece.getBits(i)), descending)
                                .addPayload(buffer, i * type.bytes(), (i + 1) * type.bytes())
                                .endRow();
                    }
                    sink.accept(batch);
                    left -= piece.length();
                }
            }
        };
    }

    /** Returns the elements as the values of rows. */
    public Values values(Format format) {
        return new Values() {
            private long left = shape.count();
            private int at;
            private int end;

            @Override
            public byte[] header() {
                return headerFor(format);
            }

            @Override
            public int addNext(RowBatch batch) {
                if (left == 0) {
                    return END;
                }
                if (at == end) {
                    at = 0;
                    end = (int) next(left).length() * type.bytes();
                }
                batch.addPayload(buffer, at, at + type.bytes());
                at += type.bytes();
                left--;
                return type.bytes();
            }
        };
    }

    private byte[] headerFor(Format format) {
        return format == Format.NPY ? new NpyHeader(type, shape).toBytes() : new byte[0];
    }

    Input input() {
        return input;
    }

    private Column view(byte[] bytes, int start, int length) {
        return type.view(Column.of(ByteBuffer.wrap(bytes, start, length).order(type.order()), type.element()));
    }

    /** Returns at least one and at most {@code wanted} elements, which are valid until the next call. */
    Column next(long wanted) {
        int bytes = (int) Math.min(wanted * type.bytes(), buffer.length);
        input.readFully(buffer, bytes);
        if (refuseNpy && NpyHeader.startsWithMagic(buffer)) {
            throw input.error("starts like a .npy file; pass --format npy, or --format raw if it is not one");
        }
        refuseNpy = false;
        return view(buffer, 0, bytes);
    }
}
