package io.hrs.cli.internal.text;

import io.hrs.cli.internal.io.CliException;
import java.util.List;
import java.util.regex.Pattern;

/** Says why a line is not a number, and what would mend it. */
final class Diagnosis {
    private static final String TOO_LONG =
            "is longer than " + Line.MAX_BYTES + " bytes; the input must have one number a line"
                    + " (tr ', ' '\\n\\n' splits a list), or needs another --format";

    private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08\\x0E-\\x19\\x1C-\\x1F]");
    private static final Pattern MISSING =
            Pattern.compile("(?i)NA|N/A|<NA>|NaT|null|none|nil|missing|\\\\N|[-.?]|#(?:N/A|[A-Z/0]+[!?])");

    private record Rule(Pattern pattern, String advice) {
        Rule(String pattern, String advice) {
            this(Pattern.compile(pattern), advice);
        }
    }

    /** The first rule that matches the whole content applies. */
    private static final List<Rule> RULES = List.of(
            new Rule("", "is a missing value; " + EmptyCells.ADVICE),
            new Rule(MISSING, "is a missing value; write NaN in its place, or remove such lines with grep -v"),
            new Rule("#.*", "is a comment among the numbers; remove comments with grep -v '^#'"),
            new Rule(
                    "[-+]?[0-9.]+[eE][-+]?[0-9]{5,}",
                    "has an exponent beyond the limit of " + Decimal.MAX_EXPONENT + "; write inf or 0 in its place"),
            new Rule(
                    "[-+\u2212]?[0-9.]*,[0-9][0-9,.]*(?:[eE][-+]?[0-9]+)?",
                    "is ambiguous; for thousands separators use tr -d , and for a decimal comma tr -d . | tr , ."
                            + " or sort by -k 1 with --decimal"),
            new Rule(
                    "[-+\u2212]?[0-9]{1,3}(?:[ '_\u2019\u00A0\u202F][0-9]{3}){1,30}(?:[.,][0-9]+)?",
                    "is ambiguous; remove digit separators with tr -d, or pick a column with awk '{print $1}'"),
            new Rule(".*;.*", "has several columns; name the one to sort by with -k"),
            new Rule(".*\t.*", "has several columns; name the one to sort by with -k"),
            new Rule(".*\\|.*", "has several columns; name the one to sort by with -k"),
            new Rule(".*,.*", "has several columns; name the one to sort by with -k"),
            new Rule("\\S*[0-9] +[-+]?[0-9].*", "has several columns; pick one with awk '{print $1}'"),
            new Rule(".*[0-9] .*|.* [-+]?[0-9].*", "has more than a number; pick its column with awk '{print $N}'"));

    private Diagnosis() {}

    static boolean isBinary(String content) {
        return BINARY.matcher(content).find();
    }

    static boolean isMissing(String content) {
        return MISSING.matcher(content).matches();
    }

    /** Returns what to say of a line that is not a number, to follow "line 7 ". */
    static String of(Line line) {
        if (isBinary(line.content())) {
            return "is binary data, not text; name the file's --format, and its --type if that is raw";
        }
        if (line.isTooLong()) {
            return TOO_LONG;
        }
        String content = line.content();
        String advice = RULES.stream()
                .filter(rule -> rule.pattern.matcher(content).matches())
                .map(Rule::advice)
                .findFirst()
                .orElse("is not a number; correct it, or remove such lines with grep -v");
        return "(" + CliException.quote(content.isEmpty() ? line.text() : content) + ") " + advice;
    }
}
