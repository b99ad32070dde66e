import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes the 32-bit twin of each 64-bit template: {@code java Specialise.java SOURCE_DIR OUTPUT_DIR}.
 *
 * <p>A template is an ordinary class whose name starts with {@code Long} and that uses the type annotation
 * {@code @Word}. Outside comments and literals, three things change:
 *
 * <ul>
 *   <li>{@code @Word long} becomes {@code int}. An unmarked {@code long}, such as an index, stays.
 *   <li>The class {@code Long}, as in {@code Long.SIZE}, becomes {@code Integer}.
 *   <li>The name of any template becomes that of its twin: {@code LongRouter} becomes {@code IntRouter}.
 * </ul>
 */
final class Specialise {
    private static final Pattern TOKEN = Pattern.compile(
            "//[^\\n]*|/\\*(?s:.*?)\\*/|\"(?:\\\\.|[^\"\\\\])*+\"|'(?:\\\\.|[^'\\\\])*+'|@Word\\s+long\\b|@?\\w+");
    private static final Pattern CLASS = Pattern.compile("^(public )?(final )?class ", Pattern.MULTILINE);

    private Specialise() {}

    public static void main(String[] args) throws IOException {
        Path sources = Path.of(args[0]);
        Path output = Files.createDirectories(Path.of(args[1]));
        Set<Path> templates = new HashSet<>();
        for (Path file : javaFiles(sources)) {
            if (className(file).startsWith("Long") && Files.readString(file).contains("@Word")) {
                templates.add(file);
            }
        }
        Set<String> names = templates.stream().map(Specialise::className).collect(Collectors.toSet());
        Set<Path> stale = new HashSet<>(javaFiles(output));
        for (Path template : templates) {
            Path twin = output.resolve(sources.relativize(template))
                    .resolveSibling(twinName(className(template)) + ".java");
            String text = specialise(template, names);
            // An unchanged file keeps its time, so that the compiler has nothing to do.
            if (!stale.remove(twin) || !Files.readString(twin).equals(text)) {
                Files.createDirectories(twin.getParent());
                Files.writeString(twin, text);
            }
        }
        for (Path file : stale) {
            Files.delete(file);
        }
    }

    private static String specialise(Path template, Set<String> names) throws IOException {
        String code = TOKEN.matcher(Files.readString(template))
                .replaceAll(token -> Matcher.quoteReplacement(rewrite(token, template, names)));
        // A cast from a word to int is needed in the template and redundant in its twin.
        return "// Generated from " + template.getFileName() + " by tools/Specialise.java. Do not edit.\n"
                + CLASS.matcher(code).replaceFirst("@SuppressWarnings(\"cast\")\n$0");
    }

    private static String rewrite(MatchResult match, Path template, Set<String> names) {
        String token = match.group();
        if (token.equals("@Word")) {
            throw new IllegalArgumentException(template + ": @Word must be followed by long");
        }
        if (token.matches("@Word\\s+\\w+")) {
            return "int";
        }
        if (token.equals("Long")) {
            return "Integer";
        }
        return names.contains(token) ? twinName(token) : token;
    }

    private static String twinName(String template) {
        return "Int" + template.substring("Long".length());
    }

    private static String className(Path file) {
        return file.getFileName().toString().replace(".java", "");
    }

    private static List<Path> javaFiles(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".java")).toList();
        }
    }
}
