package io.hrs.cli.internal;

import io.hrs.RecordLayout;
import io.hrs.cli.internal.array.ArrayReader;
import io.hrs.cli.internal.array.NumberType;
import io.hrs.cli.internal.io.CliException;
import io.hrs.cli.internal.io.Format;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.table.Table;
import io.hrs.cli.internal.table.TableOptions;
import io.hrs.cli.internal.text.Content;
import io.hrs.cli.internal.text.EmptyCells;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how an input holds its keys, shared by {@code sort} and {@code check}. */
final class FormatOptions {
    /** The Sort Benchmark's records. */
    private static final int DEFAULT_RECORD_SIZE = 100;

    private static final int DEFAULT_KEY_SIZE = 10;

    private static final int MAX_RECORD_SIZE = 1 << 20;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "npy, raw, text or records. Default: npy for .npy; text for .txt, .csv and standard input;"
                    + " else text or raw, by the content.")
    private @Nullable Format format;

    @Option(
            names = "--type",
            paramLabel = "TYPE",
            description = "i32, u32, i64, u64, f32 or f64: the little-endian numbers of a raw file, or a record's key.")
    private @Nullable KeyType type;

    @Option(
            names = "--record-size",
            paramLabel = "N",
            description = "Bytes in a record (default: 100). This flag and the next two imply --format records.")
    private @Nullable Integer recordSize;

    @Option(names = "--key-offset", paramLabel = "N", description = "Where a record's key starts (default: 0).")
    private @Nullable Integer keyOffset;

    @Option(
            names = "--key-size",
            paramLabel = "N",
            description = "Bytes in a record's key, compared as unsigned bytes (default: 10).")
    private @Nullable Integer keySize;

    @Option(
            names = "--empty",
            paramLabel = "WHAT",
            description = "What an empty cell in text is. missing: a row that sorts as NaN does. skip: no row."
                    + " Default: blank lines are skipped, unless that would shift the rows of --argsort or --values.")
    private @Nullable EmptyCells emptyCells;

    @Mixin
    TableOptions table;

    /** Returns the one format of several inputs. An empty part goes with text and with raw numbers alike. */
    Format formatOf(List<String> files, List<Input> inputs) {
        Format first = null;
        int firstIndex = 0;
        Format any = Format.TEXT;
        for (int i = 0; i < inputs.size(); i++) {
            any = formatOf(files.get(i), inputs.get(i));
            if ((any == Format.TEXT || any == Format.RAW)
                    && inputs.size() > 1
                    && inputs.get(i).isEmpty()) {
                continue;
            }
            if (first != null && any != first) {
                throw inputs.get(i)
                        .error("is read as " + any + " but " + files.get(firstIndex) + " as " + first
                                + "; take them separately, or pass --format");
            }
            firstIndex = first == null ? i : firstIndex;
            first = any;
        }
        return first != null ? first : any;
    }

    /** Runs work on text of numbers. If that fails because an input is a table, the failure says so instead. */
    <T> T adviseOnTables(String command, List<String> files, List<Input> inputs, Supplier<T> work) {
        try {
            return work.get();
        } catch (CliException failure) {
            for (int i = 0; i < inputs.size(); i++) {
                Input input = inputs.get(i);
                boolean isBlamed = String.valueOf(failure.getMessage()).startsWith(input.name() + ": line ")
                        && !String.valueOf(failure.getMessage()).contains("binary data");
                String advice = isBlamed
                        ? Table.describe(
                                input, command + (Input.isStandard(files.get(i)) ? "" : " " + files.get(i)), table)
                        : null;
                if (advice != null) {
                    throw input.error(advice);
                }
            }
            throw failure;
        }
    }

    EmptyCells emptyCells(boolean rowsMatter) {
        return Objects.requireNonNullElse(
                emptyCells, rowsMatter ? EmptyCells.SKIP_TRAILING_BLANK : EmptyCells.SKIP_BLANK);
    }

    /** Returns the format of keys that have not been read yet. */
    Format formatOf(String file, Input input) {
        if (table.hasKeys()) {
            if ((format != null ? format : byName(file) == Format.NPY ? Format.NPY : Format.TEXT) != Format.TEXT
                    || type != null
                    || recordSize != null
                    || keyOffset != null
                    || keySize != null) {
                throw new CliException(
                        "-k names a column of a table, which is text; leave out it, or the binary format and its flags");
            }
            return Format.TEXT;
        }
        table.checkUnused();
        if (recordSize != null || keyOffset != null || keySize != null) {
            if (format != null && format != Format.RECORDS) {
                throw new CliException("--record-size, --key-offset and --key-size describe records, not --format "
                        + format + "; leave one out");
            }
            return Format.RECORDS;
        }
        if (format != null || byName(file) != Format.RAW) {
            return format != null ? format : byName(file);
        }
        byte[] sample = input.peek(Content.SAMPLE_BYTES);
        Content content = new Content(sample);
        if (type == null) {
            if (ArrayReader.startsLikeNpy(sample)) {
                return Format.NPY;
            }
            return sample.length == 0 || content.isText() || content.isOneLineOfNumbers() ? Format.TEXT : Format.RAW;
        }
        if (content.isText()) {
            if (content.isRepetitiveWideText()) {
                throw input.error(
                        "may be UTF-16 or UTF-32 text, or raw " + type + "; pass --format text or --format raw");
            }
            input.advise("its content is text, so --type has no effect; --format raw reads it as " + type);
            return Format.TEXT;
        }
        // One key stays as it is, whichever it is.
        if (content.isOneLineOfNumbers() && sample.length != type.numberType().bytes()) {
            throw input.error("may be one line of text, or raw " + type + "; pass --format text or --format raw");
        }
        return Format.RAW;
    }

    /** Returns the format of values that have not been read yet, and for which none was named. */
    static Format formatOfValues(String file, Input input) {
        if (byName(file) != Format.RAW) {
            return byName(file);
        }
        byte[] sample = input.peek(Content.SAMPLE_BYTES);
        if (ArrayReader.startsLikeNpy(sample)) {
            throw input.error("starts like a .npy file; pass --values-format npy, or raw if it is not one");
        }
        boolean isText = new Content(sample).isTextValues();
        input.advise(
                isText
                        ? "its content is text; --values-format raw reads it as binary"
                        : "if it is text, pass --values-format text");
        return isText ? Format.TEXT : Format.RAW;
    }

    /** Returns {@link Format#RAW} for a name that tells nothing. */
    private static Format byName(String file) {
        return Input.isStandard(file) ? Format.TEXT : Format.byExtension(file, Format.RAW);
    }

    /** Returns whether {@code --format} was given, and so overrides what extensions say. */
    boolean isFormatNamed() {
        return format != null;
    }

    ArrayReader openArray(Input input, Format inputFormat) {
        if (inputFormat == Format.NPY) {
            ArrayReader reader = ArrayReader.npy(input);
            if (type != null && !type.numberType().comparesLike(reader.type())) {
                throw input.error("holds " + reader.type() + ", not " + type + "; leave --type out");
            }
            return reader;
        }
        if (type == null) {
            throw input.error("a raw file needs --type i32, u32, i64, u64, f32 or f64; if it is not raw,"
                    + " pass --format text, npy or records");
        }
        return ArrayReader.raw(input, type.numberType(), isFormatNamed());
    }

    RecordLayout recordLayout() {
        NumberType number = type == null ? null : type.numberType();
        int size = Objects.requireNonNullElse(recordSize, DEFAULT_RECORD_SIZE);
        int offset = Objects.requireNonNullElse(keyOffset, 0);
        int length = Objects.requireNonNullElse(keySize, number == null ? DEFAULT_KEY_SIZE : number.bytes());
        if (size < 1 || size > MAX_RECORD_SIZE) {
            throw new CliException("--record-size must be from 1 to " + MAX_RECORD_SIZE + ", but is " + size);
        }
        if (offset < 0 || length < 1 || length > size - offset) {
            throw new CliException("a key of " + length + " bytes at offset " + offset + " does not fit a record of "
                    + size + " bytes; set --key-size, --key-offset and --record-size");
        }
        if (number == null) {
            return RecordLayout.withByteKey(size, offset, length);
        }
        if (number.bytes() != length) {
            throw new CliException(
                    "a key of type " + number + " has " + number.bytes() + " bytes; leave --key-size out");
        }
        RecordLayout layout = RecordLayout.withTypedKey(size, offset, number.element(), number.order());
        return number.code() == 'u' ? layout.asUnsigned() : layout;
    }
}
