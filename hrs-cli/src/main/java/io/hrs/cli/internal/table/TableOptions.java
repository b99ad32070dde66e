package io.hrs.cli.internal.table;

import io.hrs.cli.internal.io.CliException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how a table is read and ordered, shared by {@code sort} and {@code check}. */
public final class TableOptions {
    /** The values of {@code --decimal}. */
    public enum DecimalMark {
        POINT,
        COMMA
    }

    /** The values of {@code --dates}. */
    public enum DateOrder {
        DMY,
        MDY
    }

    @Option(
            names = {"-k", "--key"},
            paramLabel = "KEY",
            description =
                    "A column of a table to sort by: its name, or its number from 1, then perhaps :desc, :number or :text. Repeat it for ties. sort's form 2,2n works too.")
    List<String> keys = new ArrayList<>();

    @Option(
            names = {"-t", "--field-separator"},
            paramLabel = "CHAR",
            description = "What separates the columns: one character, or tab. Default: detected.")
    @Nullable
    String separator;

    @Option(
            names = "--header",
            negatable = true,
            description = "Whether the first row names the columns. Default: detected.")
    @Nullable
    Boolean header;

    @Option(
            names = "--title-rows",
            paramLabel = "N",
            description =
                    "Rows above the header, or above the data if there is none. They stay on top. Default: detected.")
    @Nullable
    Integer titleRows;

    @Option(names = "--no-quotes", description = "Take quotes in a table as ordinary characters.")
    boolean noQuotes;

    @Option(
            names = "--decimal",
            paramLabel = "MARK",
            description =
                    "point or comma: the decimal mark of a table's numbers. The other mark, spaces and apostrophes may then group thousands.")
    @Nullable
    DecimalMark decimalMark;

    @Option(names = "--dates", paramLabel = "ORDER", description = "dmy or mdy: how to read a date such as 03/04/2024.")
    @Nullable
    DateOrder dateOrder;

    @Option(
            names = {"-n", "-g", "--numeric-sort", "--general-numeric-sort"},
            description = "Compare keys as numbers, which is the default where they are.")
    boolean numeric;

    /** Returns what -k and -n alone give. */
    public static TableOptions of(List<String> keys, boolean numeric) {
        TableOptions options = new TableOptions();
        options.keys = keys;
        options.numeric = numeric;
        return options;
    }

    /** Returns whether the input is to be read as a table. */
    public boolean hasKeys() {
        return !keys.isEmpty();
    }

    /** Throws if a flag that only describes tables was given without a key. */
    public void checkUnused() {
        if (header != null || titleRows != null || noQuotes || decimalMark != null || dateOrder != null) {
            throw new CliException(
                    "--header, --title-rows, --no-quotes, --decimal and --dates describe a table; name its column with -k");
        }
    }

    /** Returns the separator that was given, if any. */
    OptionalInt givenSeparator() {
        if (separator == null) {
            return OptionalInt.empty();
        }
        String text = List.of("tab", "\\t").contains(separator) ? "\t" : separator;
        if (text.length() != 1 || text.charAt(0) > '~' || text.charAt(0) == 0 || "\"\r\n".contains(text)) {
            throw new CliException("-t takes one ASCII character other than a quote or a line end, or tab; not "
                    + CliException.quote(separator));
        }
        return OptionalInt.of(text.charAt(0));
    }
}
