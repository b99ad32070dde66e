package io.hrs.bench;

import java.io.BufferedWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * Times {@code ./hrs sort} on a CSV file beside sort and DuckDB, on two threads each. The commands are timed as whole
 * processes, and DuckDB as its query alone.
 */
public final class TableRace {
    private static final int ROWS = 5_000_000;
    private static final int ROUNDS = 3;

    private interface Run {
        void run() throws IOException;
    }

    private final Path input;
    private final Path ours;
    private final Path theirs;

    private TableRace(Path folder) {
        input = folder.resolve("input.csv");
        ours = folder.resolve("ours.csv");
        theirs = folder.resolve("theirs.csv");
    }

    public static void main(String[] args) throws IOException {
        Path folder = Files.createTempDirectory("hrs-tables");
        TableRace race = new TableRace(folder);
        try {
            race.writeInput();
            Table table = new Table("Key", "`hrs sort`, seconds", "Speed-up over `LC_ALL=C sort`", "Over DuckDB");
            race.addRow(table, "Decimal", 3, "n");
            race.addRow(table, "Text", 2, "");
            System.out.print(table);
        } finally {
            for (Path file : List.of(race.input, race.ours, race.theirs, folder)) {
                Files.deleteIfExists(file);
            }
        }
    }

    /** An id, a name, a price and a date. It has no header, which sort would take for a row. */
    private void writeInput() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        try (BufferedWriter out = Files.newBufferedWriter(input)) {
            for (int row = 0; row < ROWS; row++) {
                StringBuilder line = new StringBuilder().append(row).append(',');
                random.ints(random.nextInt(6, 15), 'a', 'z' + 1).forEach(line::appendCodePoint);
                line.append(',')
                        .append(BigDecimal.valueOf(random.nextInt(10_000_000), 2))
                        .append(',')
                        .append(LocalDate.ofEpochDay(random.nextInt(20_000)));
                out.append(line).append('\n');
            }
        }
    }

    private void addRow(Table table, String name, int column, String sortLetters) throws IOException {
        double hrs = Double.MAX_VALUE;
        double sort = Double.MAX_VALUE;
        double duckDb = Double.MAX_VALUE;
        for (int round = 0; round < ROUNDS; round++) {
            Files.deleteIfExists(ours);
            hrs = Math.min(
                    hrs,
                    seconds(() -> Comparison.outputOf(
                            "./hrs", "sort", "--threads=2", "-k" + column, input.toString(), "-o", ours.toString())));
            Files.deleteIfExists(theirs);
            sort = Math.min(
                    sort,
                    seconds(() -> Comparison.outputOf(
                            "env",
                            "LC_ALL=C",
                            "sort",
                            "--parallel=2",
                            "-s",
                            "-t,",
                            "-k" + column + "," + column + sortLetters,
                            input.toString(),
                            "-o",
                            theirs.toString())));
            if (Files.mismatch(ours, theirs) >= 0) {
                throw new IllegalStateException("hrs and sort disagree on column " + column);
            }
            Files.delete(theirs);
            duckDb = Math.min(duckDb, duckDbSeconds(column));
        }
        table.add(name, String.format(Locale.ROOT, "%.2f", hrs), Table.ratio(sort / hrs), Table.ratio(duckDb / hrs));
    }

    private static double seconds(Run run) throws IOException {
        long start = System.nanoTime();
        run.run();
        return (double) (System.nanoTime() - start) / 1e9;
    }

    private double duckDbSeconds(int column) throws IOException {
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                Statement sql = connection.createStatement()) {
            sql.execute("SET autoinstall_known_extensions = false");
            sql.execute("SET threads = 2");
            long start = System.nanoTime();
            sql.execute("COPY (SELECT * FROM read_csv(" + quote(input) + ", header = false) ORDER BY " + column
                    + ") TO " + quote(theirs) + " (HEADER false)");
            return (double) (System.nanoTime() - start) / 1e9;
        } catch (SQLException e) {
            throw new IOException(e);
        }
    }

    private static String quote(Path path) {
        return "'" + path.toString().replace("'", "''") + "'";
    }
}
