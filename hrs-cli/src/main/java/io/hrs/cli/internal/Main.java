package io.hrs.cli.internal;

import io.hrs.SortException;
import io.hrs.cli.internal.io.CliException;
import io.hrs.cli.internal.io.Format;
import io.hrs.cli.internal.sort.Memory;
import io.hrs.cli.internal.table.TableOptions;
import io.hrs.cli.internal.text.EmptyCells;
import io.hrs.testkit.Distribution;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The {@code hrs} command: chooses a subcommand, and turns every failure into one line and exit code 2. */
@Command(
        name = "hrs",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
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
public final class Main implements Callable<Integer> {
    static final int DONE = 0;
    static final int DISORDER = 1;
    static final int FAILED = 2;

    private Main() {}

    public static void main(String[] arguments) {
        AtomicBoolean ended = new AtomicBoolean();
        int exitCode = FAILED;
        try {
            Console console = Console.ofProcess();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> reportSignal(ended, console), "hrs-signal"));
            exitCode = run(console, arguments);
        } catch (RuntimeException | Error e) {
            System.err.println("hrs: " + e);
        } finally {
            // Whatever escapes from main gives exit code 1, which means disorder.
            ended.set(true);
            System.exit(exitCode);
        }
    }

    /** Only a signal shuts the JVM down before the command has ended. */
    private static void reportSignal(AtomicBoolean ended, Console console) {
        if (!ended.get()) {
            if (console.isTerminal().getAsBoolean()) {
                // The line holds the terminal's echo of the key, and perhaps a progress bar.
                console.messages().println();
            }
            console.error("interrupted; no unfinished file was kept");
        }
    }

    static int run(Console console, String... arguments) {
        CommandLine commands = commands(console, arguments);
        try {
            CommandLine.ParseResult parsed = commands.parseArgs(detachSeparators(arguments));
            SortCommand.refuseOtherMeanings(parsed);
            int exitCode = new CommandLine.RunLast().execute(parsed);
            console.checkReport();
            return exitCode;
        } catch (ParameterException e) {
            String command = e.getCommandLine().getCommandSpec().qualifiedName();
            console.error(e.getMessage() + "; see " + command + " --help");
        } catch (ExecutionException e) {
            report(Objects.requireNonNullElse(e.getCause(), e), console);
        } catch (RuntimeException | Error e) {
            report(e, console);
        }
        return FAILED;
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

    private static CommandLine commands(Console console, String... arguments) {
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
        CommandLine commands = new CommandLine(new Main());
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
                        + choices.stream().map(Main::spelling).collect(Collectors.joining(", "))));
    }

    private static String spelling(Object choice) {
        return choice.toString().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static void report(Throwable failure, Console console) {
        if (failure instanceof CliException known && known.isBrokenPipe()) {
            return;
        }
        if (failure instanceof CliException || failure instanceof SortException) {
            console.error(String.valueOf(failure.getMessage()));
        } else if (failure instanceof InvalidPathException path) {
            console.error(path.getInput() + ": is not a file name in this locale; set LC_ALL=C.UTF-8");
        } else if (failure instanceof OutOfMemoryError) {
            console.error(Memory.heapIsFull());
        } else {
            String place = Arrays.stream(failure.getStackTrace())
                    .findFirst()
                    .map(frame -> " in " + frame)
                    .orElse("");
            console.error("internal error, please report it: " + failure + place);
        }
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
