package io.hrs.cli.internal;

import io.hrs.Column;
import io.hrs.cli.internal.array.ArrayWriter;
import io.hrs.cli.internal.array.NumberType;
import io.hrs.cli.internal.array.Shape;
import io.hrs.cli.internal.io.CliException;
import io.hrs.cli.internal.io.Format;
import io.hrs.cli.internal.io.Output;
import io.hrs.cli.internal.io.Outputs;
import io.hrs.testkit.Distribution;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "generate",
        description = "Write keys to try sorting on. The same flags give the same keys.",
        footer = {
            "  hrs generate keys.npy --type i64 --count 10000000",
            "  hrs generate - --type f64 --count 5 --distribution gaussian --seed 7"
        })
final class GenerateCommand implements Callable<Integer> {
    private static final int PIECE_LENGTH = 1 << 15;

    private final Console console;

    @Parameters(paramLabel = "OUT", description = "A .npy file; .txt, .csv or - for text; else a raw file.")
    private String file;

    @Option(names = "--type", required = true, paramLabel = "TYPE", description = "i32, u32, i64, u64, f32 or f64.")
    private KeyType keyType;

    @Option(names = "--count", required = true, paramLabel = "N", description = "How many keys.")
    private long count;

    @Option(
            names = "--distribution",
            paramLabel = "D",
            description = "uniform (the default), and-1 to and-10, constant, zipf, sorted, reversed, nearly-sorted,"
                    + " few-distinct, gaussian, timestamps, small-ids, heavy-tailed, composite or outliers.")
    private Distribution distribution = Distribution.UNIFORM;

    @Option(names = "--seed", paramLabel = "S", description = "Any 64-bit integer (default: 0).")
    private long seed;

    GenerateCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        if (count < 0) {
            throw new CliException("--count must not be negative, but is " + count);
        }
        NumberType type = keyType.numberType();
        Format format = Output.isStandard(file) ? Format.TEXT : Format.byExtension(file, Format.RAW);
        Column buffer = Column.allocateArray(type.element(), PIECE_LENGTH);
        try (Outputs outputs = new Outputs(console.out())) {
            ArrayWriter writer = new ArrayWriter(outputs.create(file), format, type, Shape.of(count));
            for (long done = 0; done < count; ) {
                Column piece = buffer.slice(0, Math.min(PIECE_LENGTH, count - done));
                distribution.fill(piece, done, count, seed);
                if (type.code() == 'u' && isOrdered()) {
                    // These ascend as signed numbers; with the top bit flipped they ascend as unsigned ones.
                    for (long i = 0; i < piece.length(); i++) {
                        piece.setBits(
                                i, piece.getBits(i) ^ (1L << (type.element().bits() - 1)));
                    }
                }
                writer.write(piece);
                done += piece.length();
            }
            outputs.commit();
        }
        return Main.DONE;
    }

    private boolean isOrdered() {
        return distribution == Distribution.SORTED
                || distribution == Distribution.REVERSED
                || distribution == Distribution.NEARLY_SORTED;
    }
}
