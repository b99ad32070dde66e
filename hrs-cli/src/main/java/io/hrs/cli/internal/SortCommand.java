package io.hrs.cli.internal;

import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import io.hrs.cli.internal.io.CliException;
import io.hrs.cli.internal.io.Format;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.io.Output;
import io.hrs.cli.internal.io.Outputs;
import io.hrs.cli.internal.sort.Memory;
import io.hrs.cli.internal.sort.SortJob;
import io.hrs.cli.internal.sort.Totals;
import io.hrs.cli.internal.table.TableOptions;
import io.hrs.external.SpillFile;
import io.hrs.internal.threads.Workers;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "sort",
        description = "Sort a table, or a .npy, raw, text or record file.",
        footer = {
            "  hrs sort sales.csv -k region -k price:desc -o sorted.csv",
            "  hrs sort prices.npy -o sorted.npy",
            "  hrs sort prices.npy -o order.npy --argsort --stable",
            "  hrs sort keys.bin -o keys.bin --type u64 --values ids.bin --values-out ids.bin",
            "  cut -d, -f3 table.csv | hrs sort -r",
            "  hrs sort input.dat -o output.dat --format records",
            "  hrs sort huge.npy -o sorted.npy --memory 2g --spill-folder /mnt/scratch"
        })
final class SortCommand implements Callable<Integer> {
    /** An input this large takes long enough for a progress bar. */
    private static final long LONG_SORT_BYTES = 1 << 29;

    private final Console console;

    @Parameters(paramLabel = "IN", description = "The files to sort, as one. Default, or -: standard input.")
    private @Nullable List<String> named;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description = "The file to write, which may be IN. It appears only when complete. Without it, text goes to"
                    + " standard output.")
    private @Nullable String outputFile;

    @Option(
            names = {"-r", "--reverse"},
            description = "Largest first.")
    private boolean reverse;

    @Option(
            names = {"-s", "--stable"},
            description = "Keep equal keys in input order. The rows of a table always are.")
    private boolean stable;

    @Option(
            names = {"-u", "--unique"},
            description = "Keep only the first row with each key.")
    private boolean unique;

    @Option(names = "--argsort", description = "Write the int64 indexes, from 0, that would sort the keys.")
    private boolean argsort;

    @Option(names = "--values", paramLabel = "V", description = "A file with one value for each key, to move with it.")
    private @Nullable String valuesFile;

    @Option(names = "--values-out", paramLabel = "VOUT", description = "Where the moved values go.")
    private @Nullable String valuesOutputFile;

    @Option(
            names = "--values-format",
            paramLabel = "FORMAT",
            description = "npy, raw or text: the format of V and VOUT. Default: by V's name, else by its content.")
    private @Nullable Format valuesFormat;

    @Mixin
    private final FormatOptions formats = new FormatOptions();

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            description = "A name from hrs backends. Default: HRS_BACKEND, else auto.")
    private @Nullable String backend;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            converter = ByteSize.class,
            description = "The most memory for data and scratch, such as 512m or 4g. A larger input is sorted through"
                    + " spill files. Default: what the heap allows.")
    private long memoryLimit = Long.MAX_VALUE;

    @Option(
            names = {"-S", "--buffer-size"},
            paramLabel = "SIZE",
            converter = ByteSize.OfSort.class,
            description = "--memory as sort takes it: a bare number is KiB.")
    private long bufferSize = Long.MAX_VALUE;

    @Option(
            names = {"--spill-folder", "-T", "--temporary-directory"},
            paramLabel = "DIR",
            description = "Where spill files go. Default: TMPDIR, else the system's temporary folder.")
    private @Nullable Path spillFolder;

    @Option(
            names = {"--threads", "--parallel"},
            paramLabel = "N",
            description = "Threads to use. Default: one for each processor.")
    private @Nullable Integer threads;

    @Option(names = "--stats", description = "Report the backend, its work and the times on standard error.")
    private boolean stats;

    SortCommand(Console console) {
        this.console = console;
    }

    SortCommand(Console console, PlainArguments arguments) {
        this(console);
        named = arguments.files().isEmpty() ? null : arguments.files();
        outputFile = arguments.output();
        reverse = arguments.switches().contains("-r");
        stable = arguments.switches().contains("-s");
        unique = arguments.switches().contains("-u");
        formats.table = TableOptions.of(arguments.keys(), arguments.switches().contains("-n"));
    }

    private List<String> files() {
        return named == null ? List.of("-") : named;
    }

    @Override
    public Integer call() {
        checkFlags();
        SorterConfig config = config().withMemoryLimit(Memory.limit(Math.min(memoryLimit, bufferSize)));
        Path folder = spillFolder == null ? SpillFile.defaultFolder() : spillFolder;
        try (Inputs opened = new Inputs(console.in(), folder, config.memoryLimit());
                Outputs outputs = new Outputs(console.out())) {
            List<Input> inputs = opened.open(files());
            Input values =
                    valuesFile == null ? null : opened.open(List.of(valuesFile)).get(0);
            Format format = formats.formatOf(files(), inputs);
            // Outputs are opened first, so that one that cannot be written fails before the work.
            Destination sorted = destination(outputs, format);
            SortRun.Moved moved = null;
            if (values != null && valuesFile != null && valuesOutputFile != null) {
                // A program that feeds two pipes may not start on the values until its keys have been taken.
                inputs.get(0).remaining();
                moved = movedValues(valuesFile, values, outputs, valuesOutputFile);
            }
            SortRun run = new SortRun(formats, inputs, format, sorted, moved, argsort);
            Totals totals = new Totals();
            long count;
            try (Workers workers = Workers.of(config);
                    ProgressBar bar = new ProgressBar(
                            showsBar(inputs, config) ? console.messages() : new PrintWriter(Writer.nullWriter()))) {
                SortJob job = new SortJob(workers.lend(config), options(), unique, folder, totals, bar);
                count = format == Format.TEXT && !formats.table.hasKeys()
                        ? formats.adviseOnTables("hrs sort", files(), inputs, () -> run.run(job))
                        : run.run(job);
            }
            outputs.commit();
            totals.endPhase("write");
            if (stats) {
                totals.lines(count, config.backend()).forEach(console.messages()::println);
            }
        }
        return Main.DONE;
    }

    /** Sorted lines on the terminal would run into the bar. */
    private boolean showsBar(List<Input> inputs, SorterConfig config) {
        return inputs.stream().mapToLong(Input::knownSize).sum() > Math.min(LONG_SORT_BYTES, config.memoryLimit() / 2)
                && !keysGoToStandardOutput()
                && console.isTerminal().getAsBoolean();
    }

    private SortRun.Moved movedValues(String file, Input values, Outputs outputs, String output) {
        if (valuesFormat != null) {
            return new SortRun.Moved(values, valuesFormat, new Destination(outputs.create(output), valuesFormat));
        }
        Format format = FormatOptions.formatOfValues(file, values);
        return new SortRun.Moved(values, format, Destination.open(outputs, output, format));
    }

    private void checkFlags() {
        if (spillFolder != null && !Files.isDirectory(spillFolder)) {
            throw new CliException(spillFolder + ": is not a folder; create it, or name another with --spill-folder");
        }
        if ((valuesFile == null) != (valuesOutputFile == null)) {
            throw new CliException("--values and --values-out go together; give both");
        }
        if (valuesFormat != null && (valuesFile == null || valuesFormat == Format.RECORDS)) {
            throw new CliException("--values-format goes with --values, and is npy, raw or text");
        }
        if (unique && (argsort || valuesFile != null)) {
            throw new CliException("-u leaves rows out, so it goes with neither --argsort nor --values");
        }
        if (valuesFile == null || valuesOutputFile == null) {
            return;
        }
        if (argsort) {
            throw new CliException("--argsort writes indexes and moves no values; leave out it or --values");
        }
        if (files().size() > 1 || formats.table.hasKeys()) {
            throw new CliException(
                    "--values goes with one input that is no table; join the files, or make the values a column");
        }
        if (Input.isStandard(files().get(0)) && Input.isStandard(valuesFile)) {
            throw new CliException("keys and values cannot both come from standard input; name a file for one");
        }
        if (keysGoToStandardOutput() && Output.isStandard(valuesOutputFile)) {
            throw new CliException("keys and values cannot both go to standard output; name a file for one");
        }
    }

    private boolean keysGoToStandardOutput() {
        return outputFile == null || Output.isStandard(outputFile);
    }

    private SorterConfig config() {
        SorterConfig config = SorterConfig.defaults();
        try {
            config = backend == null ? config : config.withBackend(backend);
            if (!console.isOutPrivate()
                    && config.backend().equals("auto")
                    && (keysGoToStandardOutput()
                            || (valuesOutputFile != null && Output.isStandard(valuesOutputFile)))) {
                // Looking for a GPU loads drivers, and nothing here could keep what they print out of the data.
                config = config.withBackend("cpu");
            }
            return threads == null ? config : config.withThreads(threads);
        } catch (IllegalArgumentException e) {
            throw new CliException(String.valueOf(e.getMessage()));
        }
    }

    private SortOptions options() {
        SortOptions options = reverse ? SortOptions.defaults().descending() : SortOptions.defaults();
        return stable ? options.stable() : options;
    }

    private Destination destination(Outputs outputs, Format format) {
        if (outputFile == null && format != Format.TEXT) {
            throw new CliException(files().get(0) + ": is read as " + format + ", and only text goes to standard output"
                    + " unasked; name the output with -o, or pass --format text");
        }
        String file = outputFile == null ? "-" : outputFile;
        if (argsort) {
            Format indexes = Format.byExtension(file, format == Format.RECORDS ? Format.RAW : format);
            return new Destination(outputs.create(file), indexes);
        }
        // --format exists for files whose extensions mislead, and records have no extension of their own.
        return formats.isFormatNamed() || format == Format.RECORDS
                ? new Destination(outputs.create(file), format)
                : Destination.open(outputs, file, format);
    }
}
