package io.hrs.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainArgumentsTest {
    private static final List<String> WORDS = List.of(
            "-r", "-s", "-u", "-n", "-o", "-k", "-k", "-", "--", "a.csv", "b c", "", "@x", "sort", "check", "k=v",
            "2,2n", "\"q\"", "-5", "-rs");

    @Test
    void aPlainCommandLineMeansWhatPicocliWouldMakeOfIt() {
        Console console = new Console(
                InputStream.nullInputStream(), OutputStream.nullOutputStream(), OutputStream.nullOutputStream());
        Random random = new Random(1);
        for (int compared = 0; compared < 300; ) {
            List<String> line = new ArrayList<>(List.of("sort"));
            random.ints(random.nextInt(7), 0, WORDS.size()).forEach(word -> line.add(WORDS.get(word)));
            String[] words = line.toArray(String[]::new);
            PlainArguments plain = PlainArguments.parse(words);
            if (plain != null) {
                Object parsed = Commands.commands(console, words)
                        .parseArgs(words)
                        .subcommand()
                        .commandSpec()
                        .userObject();
                assertThat((Object) new SortCommand(console, plain))
                        .as(line.toString())
                        .usingRecursiveComparison()
                        .ignoringFields("console")
                        .isEqualTo(parsed);
                compared++;
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"check", "sort -o", "sort -o a -o b", "sort -r -r", "sort -k -r", "sort --help", "sort -rn"})
    void anythingElseIsLeftToPicocli(String line) {
        assertThat(PlainArguments.parse(line.split(" "))).isNull();
    }
}
