package io.hrs.cli.internal.table;

import io.hrs.cli.internal.io.CliException;
import io.hrs.cli.internal.io.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Where a table's parts are.
 *
 * @param topRows the rows that stay on top: any title, and then any header
 * @param names the header's cells; none if there is no header
 * @param columns for each key, its column from 0
 */
record Layout(Dialect dialect, int topRows, List<String> names, List<KeySpec> keys, List<Integer> columns) {
    private static final int LISTED_NAMES = 30;

    /** Works it out from the start of the text, or throws with the flag that would settle it. */
    static Layout of(Input input, Chunk start, TableOptions options, boolean reverse) {
        Dialect dialect = Dialect.detect(start, options);
        Head head = new Head(dialect, start);
        Layout layout = head.size() == 0 ? null : withDialect(input, dialect, head, options, reverse);
        if (layout == null || options.separator != null) {
            return layout != null ? layout : new Layout(dialect, 0, List.of(), List.of(), List.of());
        }
        Dialect other = dialect;
        if (dialect.separator() == Dialect.NONE) {
            // Sort's own tables have blanks between their columns.
            Head words = new Head(new Dialect(Dialect.BLANKS, false), start);
            boolean wanted = layout.columns.stream().anyMatch(column -> column != 0)
                    || layout.keys.get(0).isSortStyle()
                    || (layout.keys.get(0).type() == KeySpec.Reading.NUMBER
                            && !layout.keys.get(0).isName()
                            && options.decimalMark == null);
            other = wanted && words.widest() > 1 ? new Dialect(Dialect.BLANKS, false) : dialect;
        } else if (layout.names.size() == 1) {
            // One heading above what seemed to be several columns: those are decimal commas, or commas in text.
            other = new Dialect(Dialect.NONE, dialect.quotes());
        }
        return other.equals(dialect) ? layout : withDialect(input, other, new Head(other, start), options, reverse);
    }

    private static Layout withDialect(Input input, Dialect dialect, Head head, TableOptions options, boolean reverse) {
        if (options.titleRows != null
                && (options.titleRows < 0 || options.titleRows >= Math.min(Head.ROWS - 1, head.size() + 1))) {
            throw input.error("--title-rows must be from 0 to " + Math.min(Head.ROWS - 2, head.size()) + ", but is "
                    + options.titleRows);
        }
        List<Integer> candidates = options.titleRows == null
                ? head.candidates()
                : options.titleRows < head.size() ? List.of(options.titleRows) : List.of();
        Predicate<String> isHeading = name -> !Boolean.FALSE.equals(options.header)
                && candidates.stream().anyMatch(row -> head.find(row, name).length > 0);
        List<KeySpec> keys = options.keys.stream()
                .map(key -> KeySpec.parse(key, isHeading, head.widest(), options.numeric, reverse))
                .toList();
        int header = findHeader(input, head, candidates, keys, options, dialect);
        int topRows = header + 1;
        if (header < 0 && options.titleRows != null) {
            topRows = options.titleRows;
        }
        while (header < 0
                && options.titleRows == null
                && topRows < head.firstFullRow()
                && head.isEmptyOrComment(topRows)
                && head.firstFullRow() < head.size()) {
            topRows++;
        }
        List<Integer> columns = new ArrayList<>();
        for (KeySpec key : keys) {
            columns.add(key.isName() ? findName(input, head, header, key) : Integer.parseInt(key.column()) - 1);
        }
        return new Layout(dialect, topRows, header < 0 ? List.of() : head.row(header), keys, columns);
    }

    /** Returns the header's row, or -1. */
    private static int findHeader(
            Input input,
            Head head,
            List<Integer> candidates,
            List<KeySpec> keys,
            TableOptions options,
            Dialect dialect) {
        if (Boolean.FALSE.equals(options.header) || candidates.isEmpty()) {
            return -1;
        }
        List<String> names =
                keys.stream().filter(KeySpec::isName).map(KeySpec::column).toList();
        int likeliest = candidates.get(0);
        if (!names.isEmpty() || options.header != null) {
            return candidates.stream()
                    .filter(row -> names.stream().allMatch(name -> head.find(row, name).length > 0))
                    .findFirst()
                    .orElse(likeliest);
        }
        Head.Sign sign = head.signOf(likeliest);
        boolean isHabit = keys.get(0).isSortStyle()
                || options.numeric
                || dialect.separator() == Dialect.BLANKS
                || (dialect.separator() == Dialect.NONE
                        && keys.stream().anyMatch(key -> !key.column().equals("1")));
        if (sign == Head.Sign.BOTH || (sign == Head.Sign.NONE && !isHabit && likeliest + 1 < head.size())) {
            throw input.error(
                    "row " + (likeliest + 1) + " (" + CliException.quote(String.join(", ", head.row(likeliest)))
                            + ") may be a header or data; pass --header or --no-header");
        }
        return sign == Head.Sign.HEADER ? likeliest : -1;
    }

    private static int findName(Input input, Head head, int header, KeySpec key) {
        int[] found = header < 0 ? new int[0] : head.find(header, key.column());
        String name = CliException.quote(key.column());
        if (found.length == 0) {
            throw input.error("has no column " + name
                    + (header < 0
                            ? ", since it has no header; give the column's number"
                            : "; its columns are " + list(head.row(header))
                                    + " (-t and --title-rows settle where they are)"));
        }
        if (found.length > 1) {
            throw input.error("has several columns " + name + "; give one of their numbers, " + (found[0] + 1) + " or "
                    + (found[1] + 1));
        }
        if (head.row(header).size() > 1 && head.isOneShort(header)) {
            throw input.error("has one more cell in each row than in its header, so " + name + " may be column "
                    + (found[0] + 1) + " or " + (found[0] + 2) + "; give its number, with --header");
        }
        return found[0];
    }

    /** Lists cells with their numbers, for a message. */
    static String list(List<String> names) {
        return IntStream.range(0, Math.min(LISTED_NAMES, names.size()))
                .mapToObj(column -> (column + 1) + " " + CliException.quote(names.get(column)))
                .collect(Collectors.joining(", ", "", names.size() > LISTED_NAMES ? " and more" : ""));
    }

    /** Names a key's column, for a message. */
    String describe(int key) {
        int column = columns.get(key);
        return "column " + (column < names.size() ? CliException.quote(names.get(column)) : String.valueOf(column + 1));
    }
}
