package io.hrs.cli.internal;

import io.hrs.cli.internal.io.CliException;
import io.hrs.cli.internal.io.Format;
import io.hrs.cli.internal.table.TableOptions;
import io.hrs.cli.internal.text.EmptyCells;
import io.hrs.testkit.Distribution;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The top command as picocli sees it: parses a command line, and runs its subcommand. */
@Command(
        name = "hrs",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Commands.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Sorts tables, numbers and records with a hybrid radix sort.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  hrs demo",
            "  hrs sort sales.csv -k region -k price:desc -o sorted.csv",
            "  hrs sort prices.npy -o sorted.npy",
            "  hrs sort --help",
            "",
            "Exit codes: 0 done, 1 check found disorder, 2 any error."
        })
public final class Commands implements Callable<Integer> {
    private Commands() {}

    /** Returns the exit code, or throws what the subcommand threw. */
    static int run(Console console, String... arguments) {
        try {
            CommandLine.ParseResult parsed = commands(console, arguments).parseArgs(detachSeparators(arguments));
            refuseOtherMeanings(parsed);
            return new CommandLine.RunLast().execute(parsed);
        } catch (ParameterException e) {
            throw new CliException(e.getMessage() + "; see "
                    + e.getCommandLine().getCommandSpec().qualifiedName() + " --help");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** To sort, -h and -V mean orders that this command lacks, so beside other arguments they are not taken for help. */
    private static void refuseOtherMeanings(CommandLine.ParseResult parsed) {
        CommandLine.ParseResult command = parsed.subcommand();
        if (command != null
                && command.commandSpec().name().equals("sort")
                && (command.isUsageHelpRequested() || command.isVersionHelpRequested())
                && parsed.originalArgs().stream().noneMatch(List.of("--help", "--version")::contains)
                && command.matchedArgs().size() > 1) {
            throw new CliException("sort's -h and -V orders are not supported; for help, run hrs sort --help");
        }
    }

    /** The parser would lose a tab, a space or an equals sign that is attached to -t, as sort's users write them. */
    private static String[] detachSeparators(String... arguments) {
        List<String> words = new ArrayList<>();
        for (String word : arguments) {
            boolean isAttached = List.of("-t\t", "-t ", "-t=").contains(word) && !words.contains("--");
            words.addAll(isAttached ? List.of("-t", word.substring(2)) : List.of(word));
        }
        return words.toArray(String[]::new);
    }

    /** Returns every command, for writing manuals. */
    public static CommandLine describe() {
        return commands(new Console(
                InputStream.nullInputStream(), OutputStream.nullOutputStream(), OutputStream.nullOutputStream()));
    }

    static CommandLine commands(Console console, String... arguments) {
        Map<String, Object> subcommands = new LinkedHashMap<>();
        subcommands.put("sort", new SortCommand(console));
        subcommands.put("check", new CheckCommand(console));
        subcommands.put("generate", new GenerateCommand(console));
        subcommands.put("demo", new DemoCommand(console));
        subcommands.put("bench", new BenchCommand(console));
        subcommands.put("backends", new BackendsCommand(console));
        if (arguments.length > 0 && subcommands.containsKey(arguments[0])) {
            // Reflecting on the flags of commands that will not run is a good part of a short run's time.
            subcommands.keySet().retainAll(List.of(arguments[0]));
        }
        CommandLine commands = new CommandLine(new Commands());
        subcommands.forEach(commands::addSubcommand);
        return commands.registerConverter(Distribution.class, oneOf(List.of(Distribution.values())))
                .registerConverter(Format.class, oneOf(List.of(Format.values())))
                .registerConverter(EmptyCells.class, oneOf(List.of(EmptyCells.MISSING, EmptyCells.SKIP)))
                .registerConverter(TableOptions.DecimalMark.class, oneOf(List.of(TableOptions.DecimalMark.values())))
                .registerConverter(TableOptions.DateOrder.class, oneOf(List.of(TableOptions.DateOrder.values())))
                .registerConverter(KeyType.class, oneOf(List.of(KeyType.values())))
                // A file's name may start with @.
                .setExpandAtFiles(false)
                .setOut(console.report())
                .setErr(console.messages());
    }

    private static <T> ITypeConverter<T> oneOf(List<T> choices) {
        return word -> choices.stream()
                .filter(choice -> spelling(choice).equals(spelling(word)))
                .findFirst()
                .orElseThrow(() -> new TypeConversionException("'" + word + "' is not one of "
                        + choices.stream().map(Commands::spelling).collect(Collectors.joining(", "))));
    }

    private static String spelling(Object choice) {
        return choice.toString().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public Integer call() {
        throw new CliException("name a command, such as sort or demo; see hrs --help");
    }

    /** The version in the manifest of hrs.jar. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"hrs " + Objects.requireNonNullElse(version, "(not run from its jar)")};
        }
    }
}
