package io.hrs.cli.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the commonest command lines without picocli, which takes longer to start than the JVM itself: {@code sort}, files, and
 * a few short flags, each in a word of its own. Anything else, and so every mistake, is left to picocli.
 *
 * @param switches the flags that take no value
 */
record PlainArguments(List<String> files, @Nullable String output, List<String> keys, Set<String> switches) {
    private static final List<String> SWITCHES = List.of("-r", "-s", "-u", "-n");

    /** Returns null unless the command line is plain. */
    static @Nullable PlainArguments parse(String... words) {
        if (words.length == 0 || !words[0].equals("sort")) {
            return null;
        }
        List<String> files = new ArrayList<>();
        List<String> keys = new ArrayList<>();
        Set<String> switches = new HashSet<>();
        String output = null;
        for (int i = 1; i < words.length; i++) {
            String word = words[i];
            boolean hasValue = i + 1 < words.length && isValue(words[i + 1]);
            if (isValue(word)) {
                files.add(word);
            } else if (word.equals("-o") && hasValue && output == null) {
                output = words[++i];
            } else if (word.equals("-k") && hasValue) {
                keys.add(words[++i]);
            } else if (!SWITCHES.contains(word) || !switches.add(word)) {
                return null;
            }
        }
        return new PlainArguments(files, output, keys, switches);
    }

    private static boolean isValue(String word) {
        return word.equals("-") || !word.startsWith("-");
    }
}
