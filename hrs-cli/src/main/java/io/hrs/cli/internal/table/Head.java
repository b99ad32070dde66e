package io.hrs.cli.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The first rows of a table as strings, from which its header is told from a title and from data. */
final class Head {
    /** So many rows are looked at. */
    static final int ROWS = 130;

    /** So many cells below a row show what kind its column is. */
    private static final int WITNESSES = 30;

    private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");

    private final List<List<String>> rows = new ArrayList<>();

    private final int width;

    /** What a row's cells say about it. */
    enum Sign {
        HEADER,
        DATA,
        BOTH,
        NONE
    }

    Head(Dialect dialect, Chunk start) {
        RowScanner scanner = new RowScanner(dialect, start, Integer.MAX_VALUE);
        Cell cell = new Cell();
        Map<Integer, Integer> widths = new TreeMap<>();
        while (rows.size() < ROWS && scanner.next()) {
            List<String> row = new ArrayList<>();
            for (int column = 0; column < scanner.cells(); column++) {
                scanner.read(column, cell);
                row.add(Kind.strip(cell.text()));
            }
            rows.add(row);
            if (!scanner.isBlank()) {
                widths.merge(row.size(), 1, Integer::sum);
            }
        }
        boolean hasColumns = widths.keySet().stream().anyMatch(cells -> cells > 1);
        // Of equally common widths, the greatest.
        width = widths.entrySet().stream()
                .filter(entry -> entry.getKey() > 1 || !hasColumns)
                .reduce((a, b) -> a.getValue() > b.getValue() ? a : b)
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    int size() {
        return rows.size();
    }

    /** Returns the usual number of cells in a row. */
    int width() {
        return width;
    }

    int widest() {
        return rows.stream().mapToInt(List::size).max().orElse(0);
    }

    List<String> row(int index) {
        return rows.get(index);
    }

    boolean isEmptyOrComment(int index) {
        return filled(index) == 0 || row(index).get(0).startsWith("#");
    }

    private long filled(int index) {
        return row(index).stream().filter(text -> !text.isEmpty()).count();
    }

    /** Returns the first row that is too full for a title or a comment; {@link #size()} if there is none. */
    int firstFullRow() {
        int index = 0;
        for (; index < size(); index++) {
            long filled = filled(index);
            boolean isShort = row(index).size() < width;
            boolean isRemark =
                    isEmptyOrComment(index) && (filled == 0 || isShort || (width == 1 && index + 1 < size()));
            boolean isTitle = width > 1
                    && 2 * filled <= width
                    && (isShort || (filled == 1 && !row(index).get(0).isEmpty()));
            if (!isRemark && !isTitle && !row(index).get(0).startsWith("sep=")) {
                break;
            }
        }
        return index;
    }

    /** A word above numbers or dates is a heading, and so is a year above other numbers. Any other number or date is data. */
    Sign signOf(int index) {
        boolean heading = false;
        boolean data = false;
        boolean repeated = false;
        for (int column = 0; column < row(index).size(); column++) {
            String text = row(index).get(column);
            List<String> below = below(index, column);
            Kind kind = Kind.of(text);
            if (2 * below.stream().filter(other -> Kind.of(other) != Kind.WORD).count() > below.size()) {
                boolean isYear = index + 1 < size()
                        && width > 2
                        && YEAR.matcher(text).matches()
                        && below.stream().noneMatch(other -> other.matches("\\d{4}"));
                heading |= kind == Kind.WORD || isYear;
                data |= kind != Kind.WORD && kind != Kind.MISSING && !isYear;
            } else {
                repeated |= below.contains(text);
            }
        }
        if (heading) {
            return data ? Sign.BOTH : Sign.HEADER;
        }
        return data || repeated ? Sign.DATA : Sign.NONE;
    }

    private List<String> below(int index, int column) {
        return rows.stream()
                .skip(index + 1L)
                .filter(row -> column < row.size())
                .map(row -> row.get(column))
                .filter(text -> !Kind.isMissingValue(text))
                .limit(WITNESSES)
                .toList();
    }

    /** Returns the rows that could be the header, the likeliest first. */
    List<Integer> candidates() {
        int full = firstFullRow();
        return IntStream.iterate(Math.min(full, size() - 1), index -> index >= 0, index -> index - 1)
                .boxed()
                .toList();
    }

    /** Returns the columns of a row with this name, or failing that, with the name in another letter case. */
    int[] find(int index, String name) {
        List<String> row = row(index);
        String wanted = Kind.strip(name);
        int[] exact = IntStream.range(0, row.size())
                .filter(column -> row.get(column).equals(wanted))
                .toArray();
        return exact.length > 0
                ? exact
                : IntStream.range(0, row.size())
                        .filter(column -> row.get(column).equalsIgnoreCase(wanted))
                        .toArray();
    }

    /** Returns whether every row below has a value beyond a row's last cell, as when R writes row names. */
    boolean isOneShort(int index) {
        int cells = row(index).size();
        return index + 2 < size()
                && rows.stream()
                        .skip(index + 1L)
                        .allMatch(row ->
                                row.size() == cells + 1 && !row.get(cells).isEmpty());
    }
}
