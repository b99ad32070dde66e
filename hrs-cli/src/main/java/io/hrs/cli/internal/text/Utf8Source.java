package io.hrs.cli.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.hrs.cli.internal.io.Input;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An input's text as UTF-8. UTF-16 and UTF-32 are converted. All else passes through, which suits every encoding that
 * agrees with ASCII. A byte-order mark stays, and is trimmed with the padding of the first line.
 */
public final class Utf8Source {
    private static final int BUFFER_BYTES = 1 << 16;

    /** Enough for any mark or magic number. */
    private static final int START_BYTES = 8;

    private static final int HEADER_AND_LINES_BYTES = 1 << 12;
    private static final Pattern LINES_OF_DIGITS = Pattern.compile("[\\r\\n][ -~]{0,40}[0-9][ -~]{0,40}[\\r\\n]");

    /** UTF-32 first: its little-endian mark starts with that of UTF-16. */
    private static final List<Charset> WIDE_ENCODINGS =
            List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

    private static final Map<String, String> NOT_TEXT = Map.of(
            "\u0093NUMPY", "is a .npy file, not text; pass --format npy",
            "\u001f\u008b", "is compressed with gzip; pipe it through zcat",
            "PK\3\4", "is a zip archive or a workbook, not text; unzip it, or save it as CSV");

    private final Input input;
    private final @Nullable CharsetDecoder decoder;
    private final ByteBuffer undecoded = ByteBuffer.allocate(BUFFER_BYTES);
    private ByteBuffer ready;
    private boolean ended;

    public Utf8Source(Input input) {
        this.input = input;
        fill();
        String start = new String(undecoded.array(), 0, Math.min(undecoded.limit(), START_BYTES), ISO_8859_1);
        NOT_TEXT.forEach((magic, problem) -> {
            if (start.startsWith(magic)) {
                throw input.error(problem);
            }
        });
        Charset encoding = encodingOf(Arrays.copyOf(undecoded.array(), undecoded.limit()));
        decoder = encoding.equals(UTF_8) ? null : encoding.newDecoder();
        ready = decoder == null ? undecoded : ByteBuffer.allocate(0);
    }

    /**
     * Returns the wide encoding whose byte-order mark, or form of an ASCII character, starts a text. Failing that, it is
     * the one that shows lines of digits below a header in another script; else UTF-8.
     */
    static Charset encodingOf(byte[] text) {
        return WIDE_ENCODINGS.stream()
                .filter(encoding -> isMarked(text, encoding) || startsWithAscii(startOf(text), encoding))
                .findFirst()
                .or(() -> WIDE_ENCODINGS.stream()
                        .filter(encoding -> hasLinesOfDigits(text, encoding))
                        .findFirst())
                .orElse(UTF_8);
    }

    private static boolean hasLinesOfDigits(byte[] text, Charset encoding) {
        String start = new String(text, 0, Math.min(text.length, HEADER_AND_LINES_BYTES), encoding);
        return start.indexOf('\0') < 0 && LINES_OF_DIGITS.matcher(start).find();
    }

    static boolean isMarked(byte[] text, Charset encoding) {
        return startOf(text).startsWith(encode('\uFEFF', encoding));
    }

    private static String startOf(byte[] text) {
        return new String(text, 0, Math.min(text.length, START_BYTES), ISO_8859_1);
    }

    private static boolean startsWithAscii(String start, Charset encoding) {
        char first = start.replace("\0", "").concat("\0").charAt(0);
        return first >= '\t' && first <= '~' && start.startsWith(encode(first, encoding));
    }

    private static String encode(char character, Charset encoding) {
        return new String(String.valueOf(character).getBytes(encoding), ISO_8859_1);
    }

    /** Returns the encoding of the input; UTF-8 for any that passes through. */
    public Charset encoding() {
        return decoder == null ? UTF_8 : decoder.charset();
    }

    /** Reads {@code length} bytes, or fewer at the end of the text, and returns how many. */
    public int read(byte[] target, int offset, int length) {
        int done = 0;
        while (done < length) {
            if (ready.hasRemaining()) {
                int count = Math.min(ready.remaining(), length - done);
                ready.get(target, offset + done, count);
                done += count;
            } else if (decoder == null) {
                return done + input.read(target, offset + done, length - done);
            } else if (!convert(decoder)) {
                break;
            }
        }
        return done;
    }

    private boolean convert(CharsetDecoder wide) {
        CharBuffer characters = CharBuffer.allocate(BUFFER_BYTES);
        if (wide.decode(undecoded, characters, ended).isError()) {
            throw input.error("starts as " + wide.charset() + " text, but is damaged or cut short; save it again");
        }
        ready = UTF_8.encode(characters.flip());
        if (ended) {
            return ready.hasRemaining();
        }
        undecoded.compact();
        fill();
        return true;
    }

    private void fill() {
        int wanted = undecoded.remaining();
        int count = input.read(undecoded.array(), undecoded.position(), wanted);
        ended = count < wanted;
        undecoded.position(undecoded.position() + count).flip();
    }
}
