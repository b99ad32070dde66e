package io.hrs.cli.internal.array;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.hrs.cli.internal.io.Input;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** What precedes the data of a {@code .npy} file: a magic string, a version, a length and a Python dictionary. */
record NpyHeader(NumberType type, Shape shape) {
    /** Far more than any array of numbers needs; the length field could claim 4 GiB. */
    private static final int MAX_BYTES = 1 << 20;

    private static final byte[] MAGIC = "\u0093NUMPY".getBytes(ISO_8859_1);

    /** NumPy pads the header so that the data starts at a multiple of this. */
    private static final int ALIGNMENT = 64;

    static boolean startsWithMagic(byte[] bytes) {
        return bytes.length >= MAGIC.length && Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    static NpyHeader read(Input input) {
        byte[] start = new byte[MAGIC.length];
        if (input.read(start, 0, start.length) == 0) {
            throw input.error("is empty, so it is not a .npy file");
        }
        if (!startsWithMagic(start)) {
            throw input.error(
                    start[0] == 'P' && start[1] == 'K'
                            ? "is a zip archive such as .npz, not a .npy file; unzip it first"
                            : start[0] == (byte) 0x80
                                    ? "is a pickle, which is never loaded; save the array with numpy.save"
                                    : "is not a .npy file, as it lacks NumPy's magic string; name its --format");
        }
        ByteBuffer version = take(input, 2);
        int major = Byte.toUnsignedInt(version.get());
        int minor = Byte.toUnsignedInt(version.get());
        if (major < 1 || major > 3 || minor != 0) {
            throw input.error(".npy version " + major + "." + minor + " is not supported; 1.0, 2.0 and 3.0 are");
        }
        long length = major == 1
                ? take(input, Short.BYTES).getChar()
                : Integer.toUnsignedLong(take(input, Integer.BYTES).getInt());
        if (length > MAX_BYTES) {
            throw input.error("the .npy header claims " + length + " bytes, above the limit of " + MAX_BYTES);
        }
        // Version 3 is UTF-8, but only in the field names of structured types, which are refused.
        return new NpyDictionary(input, new String(take(input, (int) length).array(), ISO_8859_1)).parse();
    }

    private static ByteBuffer take(Input input, int length) {
        byte[] bytes = new byte[length];
        if (input.read(bytes, 0, length) < length) {
            throw input.error("is truncated inside its .npy header; write or copy it again");
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns the header in version 1.0, which has room for any shape. */
    byte[] toBytes() {
        String dictionary = "{'descr': '" + type.descriptor() + "', 'fortran_order': "
                + (shape.fortranOrder() ? "True" : "False") + ", 'shape': " + shape + ", }";
        int prefix = MAGIC.length + 2 + Short.BYTES;
        String padded = dictionary + " ".repeat(Math.floorMod(-(prefix + dictionary.length() + 1), ALIGNMENT)) + "\n";
        return ByteBuffer.allocate(prefix + padded.length())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(MAGIC)
                .put(new byte[] {1, 0})
                .putShort((short) padded.length())
                .put(padded.getBytes(ISO_8859_1))
                .array();
    }
}
