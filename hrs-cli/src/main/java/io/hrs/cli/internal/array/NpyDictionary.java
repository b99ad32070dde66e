package io.hrs.cli.internal.array;

import io.hrs.ElementType;
import io.hrs.cli.internal.io.CliException;
import io.hrs.cli.internal.io.Input;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the Python dictionary in a {@code .npy} header. Nothing in it is evaluated. */
final class NpyDictionary {
    /** NumPy's own limit. */
    private static final int MAX_DIMENSIONS = 64;

    private static final Pattern STRING = Pattern.compile("u?(?:'[^']*+'|\"[^\"]*+\")");
    private static final Pattern BOOLEAN = Pattern.compile("True|False");
    /** Python 2 wrote an L after a long integer. */
    private static final Pattern DIMENSION = Pattern.compile("[0-9]++L?");

    private static final Pattern DESCRIPTOR =
            Pattern.compile("([<>|=]?)([A-Za-z?])([0-9]{0,6})(\\[[0-9]{0,10}(?:[YMWDhms]|[munpfa]s)])?");

    private final Input input;
    private final String text;
    private int position;

    NpyDictionary(Input input, String text) {
        this.input = input;
        this.text = text;
    }

    NpyHeader parse() {
        NumberType type = null;
        Boolean fortranOrder = null;
        List<Long> dimensions = null;
        expect('{');
        while (!accept('}')) {
            String key = string();
            expect(':');
            switch (key) {
                case "descr" -> type = type();
                case "fortran_order" ->
                    fortranOrder = token(BOOLEAN, "True or False").equals("True");
                case "shape" -> dimensions = dimensions();
                default -> throw damaged("it has the unknown key " + CliException.quote(key));
            }
            separator('}');
        }
        if (!text.substring(position).isBlank()) {
            throw damaged("text follows the dictionary");
        }
        if (type == null || fortranOrder == null || dimensions == null) {
            throw damaged("it lacks one of descr, fortran_order and shape");
        }
        if (dimensions.isEmpty()) {
            throw input.error("holds a 0-dimensional array, which has no axis to sort; reshape it to (1,)");
        }
        return new NpyHeader(type, new Shape(dimensions, fortranOrder));
    }

    private List<Long> dimensions() {
        List<Long> dimensions = new ArrayList<>();
        expect('(');
        while (!accept(')')) {
            if (dimensions.size() == MAX_DIMENSIONS) {
                throw damaged("it has more than " + MAX_DIMENSIONS + " dimensions");
            }
            try {
                dimensions.add(Long.parseLong(token(DIMENSION, "a dimension").replace("L", "")));
            } catch (NumberFormatException e) {
                throw damaged("a dimension is larger than any file");
            }
            separator(')');
        }
        return List.copyOf(dimensions);
    }

    private NumberType type() {
        if (accept('[')) {
            throw input.error("a structured dtype (named fields) is not supported; save one field, as in a['name']");
        }
        String descriptor = string();
        Matcher parts = DESCRIPTOR.matcher(descriptor);
        if (!parts.matches()) {
            throw unsupported("unknown", descriptor);
        }
        char code = parts.group(2).charAt(0);
        int bytes = parts.group(3).isEmpty() ? 0 : Integer.parseInt(parts.group(3));
        String unit = Objects.requireNonNullElse(parts.group(4), "");
        ByteOrder order = parts.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        boolean isTime = (code == 'M' || code == 'm') && bytes == Long.BYTES;
        boolean isInteger = (code == 'i' || code == 'u') && NumberType.isIntegerWidth(bytes);
        if (isTime || (isInteger && unit.isEmpty())) {
            return new NumberType(code, NumberType.integer(bytes), order, unit);
        }
        if (code == 'f' && unit.isEmpty() && bytes == Short.BYTES) {
            return new NumberType(code, ElementType.SHORT, order, unit);
        }
        if (code == 'f' && unit.isEmpty() && (bytes == Float.BYTES || bytes == Double.BYTES)) {
            return new NumberType(code, bytes == Float.BYTES ? ElementType.FLOAT : ElementType.DOUBLE, order, unit);
        }
        throw unsupported(name(code, bytes), descriptor);
    }

    private static String name(char code, int bytes) {
        return switch (code) {
            case 'O' -> "object (pickled Python objects, which are never loaded)";
            case 'b', '?' -> "bool";
            case 'f' -> "float" + bytes * Byte.SIZE;
            case 'c' -> "complex" + bytes * Byte.SIZE;
            case 'U' -> "str (Unicode strings)";
            case 'S', 'a' -> "bytes (byte strings)";
            case 'V' -> "void";
            default -> "unknown";
        };
    }

    private CliException unsupported(String name, String descriptor) {
        return input.error("dtype " + CliException.quote(descriptor) + ", " + name + ", is not supported; convert it"
                + " with astype to an integer type, float32, float64, datetime64 or timedelta64");
    }

    private String string() {
        String literal = token(STRING, "a string");
        return literal.substring(literal.charAt(0) == 'u' ? 2 : 1, literal.length() - 1);
    }

    private String token(Pattern pattern, String expected) {
        skipSpace();
        Matcher matcher = pattern.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            throw damaged("expected " + expected + " at character " + position);
        }
        position = matcher.end();
        return matcher.group();
    }

    /** Takes the comma after an item, which the last one may lack. */
    private void separator(char closing) {
        if (!isNext(closing)) {
            expect(',');
        }
    }

    private void expect(char symbol) {
        if (!accept(symbol)) {
            throw damaged("expected " + symbol + " at character " + position);
        }
    }

    private boolean accept(char symbol) {
        boolean found = isNext(symbol);
        position += found ? 1 : 0;
        return found;
    }

    private boolean isNext(char symbol) {
        skipSpace();
        return position < text.length() && text.charAt(position) == symbol;
    }

    private void skipSpace() {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
    }

    private CliException damaged(String problem) {
        return input.error("the .npy header is damaged: " + problem + "; write the file again with numpy.save");
    }
}
