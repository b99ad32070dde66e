package io.hrs.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The table scanner against FastCSV, which writes the tables and reads the results. */
class TablePropertiesTest {
    private static final String CHARACTERS = "ab,;\t\"\"\n\r é\uD7FF";

    @Property(seed = "2017", tries = 200)
    void rowsSortByTheCellsThatFastCsvFinds(
            @ForAll long seed,
            @ForAll LineDelimiter lineEnd,
            @ForAll boolean quotesAll,
            @ForAll @IntRange(min = 1, max = 4) int key)
            throws IOException {
        Random random = new Random(seed);
        char separator = ",;\t".charAt(random.nextInt(3));
        StringWriter text = new StringWriter();
        CsvWriter.CsvWriterBuilder builder =
                CsvWriter.builder().fieldSeparator(separator).lineDelimiter(lineEnd);
        try (CsvWriter writer = (quotesAll ? builder.quoteStrategy(QuoteStrategies.ALWAYS) : builder).build(text)) {
            writer.writeRecord("w", "x", "y", "z");
            // Some tables are long enough for chunks to end at every kind of place.
            for (int rows = random.nextInt(random.nextInt(8) == 0 ? 40_000 : 40); rows > 0; rows--) {
                writer.writeRecord(Stream.generate(() -> cell(random))
                        .limit(random.nextInt(2, 6))
                        .toList());
            }
        }
        List<List<String>> expected = new ArrayList<>(read(text.toString(), separator));
        expected.subList(1, expected.size())
                .sort(Comparator.comparing(
                        row -> row.size() < key || row.get(key - 1).isEmpty() ? null : row.get(key - 1),
                        Comparator.nullsLast(Comparator.<String>naturalOrder())));

        Hrs sorted = Hrs.pipe(text.toString(), "sort --header --title-rows 0 -k", key + ":text", "-t" + separator)
                .succeeds();

        assertThat(sorted.bytes).hasSameSizeAs(text.toString().getBytes(UTF_8));
        assertThat(read(sorted.out, separator).equals(expected)).isTrue();
    }

    /** FastCSV 4.1 misses the LF after a quoted cell whose last line break is a lone CR, so no cell has one. */
    private static String cell(Random random) {
        return random.ints(random.nextInt(7), 0, CHARACTERS.length())
                .mapToObj(at -> CHARACTERS.substring(at, at + 1))
                .collect(Collectors.joining())
                .replace("\r", "\r\n");
    }

    private static List<List<String>> read(String text, char separator) throws IOException {
        try (CsvReader<CsvRecord> reader = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .ofCsvRecord(text)) {
            return reader.stream().map(CsvRecord::getFields).toList();
        }
    }
}
