package io.hrs.bench;

import java.io.IOException;
import java.util.List;

/** Copies chosen cells of the full tables into the short ones of the README and the performance page. */
record Summaries(Manual manual) {
    private static final String SPEED_UP = "Speed-up";
    private static final String NATIVE = "Native";

    void writeAll() throws IOException {
        manual.write("headline", headline().toString());
        manual.write("beside", beside().toString());
        manual.write("data", data().toString());
    }

    private String cell(String section, String column, String... row) throws IOException {
        return Table.parse(manual.read(section)).cell(column, row);
    }

    private Table headline() throws IOException {
        Table table = new Table("Peer", "Threads", "ints, native", "longs, native", "ints, Java", "longs, Java");
        for (String peer :
                List.of("`Arrays.parallelSort`, JDK 17", "`Arrays.parallelSort`, JDK 25", "IPS4o", "NumPy", "VQSort")) {
            table.add(
                    peer,
                    cell("peers", "Threads", peer),
                    cell("peers", NATIVE, "32-bit", peer),
                    cell("peers", NATIVE, "64-bit", peer),
                    cell("peers", "Java", "32-bit", peer),
                    cell("peers", "Java", "64-bit", peer));
        }
        return table;
    }

    private Table beside() throws IOException {
        Table table = new Table("If you use", "On", "HRS is this many times as fast");
        for (String jdk : List.of("`Arrays.sort`, JDK 17", "`Arrays.sort`, JDK 25", "fastutil `parallelRadixSort`")) {
            table.add(
                    jdk,
                    "2^25 ints; longs",
                    cell("peers", NATIVE, "32-bit", jdk) + "; " + cell("peers", NATIVE, "64-bit", jdk));
        }
        table.add("NumPy `lexsort`", "2^22 rows of two ints", cell("rows", NATIVE, "NumPy `lexsort`"));
        table.add(
                "`List.sort`", "2^21 objects, by a long", cell("operations", NATIVE, "`sortByLong` of random objects"));
        table.add("`Arrays.parallelSort`", "5 million URLs", cell("rows", NATIVE, "5 million URLs, two threads"));
        table.add("`sort -n`", "10 million lines of integers", cell("text", SPEED_UP, "64-bit integers"));
        String bySort = "Speed-up over `LC_ALL=C sort`";
        table.add(
                "`sort -k`",
                "A CSV file of 5 million rows, by a number; by a word",
                cell("tables", bySort, "Decimal") + "; " + cell("tables", bySort, "Text"));
        table.add("DuckDB", "That file, by a number", cell("tables", "Over DuckDB", "Decimal"));
        table.add("DuckDB", "2 GiB of longs in 256 MiB", cell("files", "Speed-up over DuckDB", "2.0"));
        table.add(
                "Spark",
                "`orderBy` on two keys, 4 million rows",
                cell("spark-queries", SPEED_UP, "`orderBy` on two keys"));
        return table;
    }

    private Table data() throws IOException {
        Table table = new Table("Longs", "Nanoseconds a key", "JDK 17", "JDK 25");
        addData(table, "Hashes", "UNIFORM");
        addData(table, "Timestamps", "TIMESTAMPS");
        addData(table, "Small ids", "SMALL_IDS");
        addData(table, "Skewed ranks", "ZIPF");
        addData(table, "Sixteen values", "FEW_DISTINCT");
        addData(table, "Nearly sorted", "NEARLY_SORTED");
        addData(table, "Sparse bits", "AND_3");
        return table;
    }

    private void addData(Table table, String name, String distribution) throws IOException {
        String row = "`" + distribution + "`";
        table.add(
                name,
                cell("distributions", "long", row),
                cell("distributions", "long speed-up", row),
                cell("distributions", "long, JDK 25", row));
    }
}
