package io.hrs.cli.internal;

import io.hrs.cli.internal.array.ArrayCheck;
import io.hrs.cli.internal.io.Format;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.records.RecordCheck;
import io.hrs.cli.internal.sort.Verdict;
import io.hrs.cli.internal.table.Table;
import io.hrs.cli.internal.table.TableCheck;
import io.hrs.cli.internal.text.TextCheck;
import io.hrs.external.SpillFile;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = "Tell whether files are sorted, and print a checksum that sorting does not change.",
        footer = {
            "  hrs check sorted.npy",
            "  hrs check sorted.csv -k region -k price:desc",
            "  hrs check --format records output/part-*",
            "",
            "Exit codes: 0 sorted, 1 not sorted, 2 any error."
        })
final class CheckCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(paramLabel = "FILE", description = "Files, checked as one sequence. Default, or -: standard input.")
    private @Nullable List<String> named;

    @Option(
            names = {"-r", "--reverse"},
            description = "Expect the largest first.")
    private boolean reverse;

    @Mixin
    private FormatOptions formats;

    CheckCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        List<String> files = named == null ? List.of("-") : named;
        Verdict verdict = new Verdict(reverse && !formats.table.hasKeys());
        try (Inputs opened = new Inputs(console.in(), SpillFile.defaultFolder(), 0)) {
            List<Input> inputs = opened.open(files);
            Format format = formats.formatOf(files, inputs);
            if (formats.table.hasKeys()) {
                Table.open(inputs, formats.table, reverse, formats.emptyCells(false))
                        .forEach(new TableCheck(verdict)::add);
            } else {
                check(files, inputs, format, verdict);
            }
        }
        verdict.print(console.report());
        return verdict.isSorted() ? Main.DONE : Main.DISORDER;
    }

    private void check(List<String> files, List<Input> inputs, Format format, Verdict verdict) {
        ArrayCheck arrays = new ArrayCheck(verdict);
        TextCheck text = new TextCheck(verdict, formats.emptyCells(false));
        RecordCheck records = new RecordCheck(verdict);
        for (Input input : inputs) {
            if (inputs.size() > 1 && format != Format.NPY && input.isEmpty()) {
                continue;
            }
            input.readOnce();
            switch (format) {
                case NPY, RAW -> arrays.add(input, formats.openArray(input, format));
                case RECORDS -> records.add(input, formats.recordLayout());
                case TEXT ->
                    formats.adviseOnTables("hrs check", files, inputs, () -> {
                        text.add(input);
                        return verdict;
                    });
            }
        }
    }
}
