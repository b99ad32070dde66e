package io.hrs.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A Markdown table. */
final class Table {
    private final List<String> header;
    private final List<List<String>> rows = new ArrayList<>();

    Table(String... header) {
        this.header = List.of(header);
    }

    /** Reads the first table of a text. */
    static Table parse(String markdown) {
        List<String[]> lines = markdown.lines()
                .dropWhile(line -> !line.startsWith("|"))
                .takeWhile(line -> line.startsWith("|"))
                .map(line -> line.substring(1, line.length() - 1).strip().split("\\s*\\|\\s*", -1))
                .toList();
        Table table = new Table(lines.get(0));
        lines.stream().skip(2).forEach(cells -> table.rows.add(List.of(cells)));
        return table;
    }

    static String ratio(double ratio) {
        return String.format(Locale.ROOT, ratio < 10 ? "%.2fx" : "%.1fx", ratio);
    }

    /** Reads what {@link #ratio} wrote. */
    static double parseRatio(String cell) {
        return Double.parseDouble(cell.replace("x", ""));
    }

    void add(Object... cells) {
        rows.add(Arrays.stream(cells)
                .map(cell -> cell instanceof Double number
                        ? String.format(Locale.ROOT, number < 1 ? "%.2f" : "%.1f", number)
                        : cell.toString())
                .toList());
    }

    /** Returns a column's cell in the first row that has all of the given cells. */
    String cell(String column, String... others) {
        List<String> cells = column(column);
        for (int row = 0; row < rows.size(); row++) {
            if (rows.get(row).containsAll(List.of(others))) {
                return cells.get(row);
            }
        }
        throw new IllegalArgumentException("no row under " + header + " has " + List.of(others));
    }

    List<String> column(String name) {
        int index = header.indexOf(name);
        if (index < 0) {
            throw new IllegalArgumentException("there is no column " + name + " in " + header);
        }
        return rows.stream().map(row -> row.get(index)).toList();
    }

    private static String line(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(line(header)).append("|---".repeat(header.size()) + "|\n");
        rows.forEach(row -> text.append(line(row)));
        return text.toString();
    }
}
