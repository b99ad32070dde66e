package io.hrs.spark;

import io.hrs.spark.internal.SparkVersion;
import io.hrs.spark.internal.files.SortFilesCommand;
import java.io.PrintWriter;
import java.nio.charset.Charset;

/**
 * The {@code spark-submit} entry point, which sorts files of raw numbers or fixed-size records into a folder of ordered
 * part files. Run it from the jar with the classifier {@code all}; {@code --help} lists the arguments.
 */
public final class SortFiles {
    private SortFiles() {}

    /** Returns when the output is complete. After any error it exits with code 2. */
    public static void main(String[] arguments) {
        try {
            SparkVersion.check();
        } catch (IllegalStateException tooOld) {
            System.err.println("hrs: " + tooOld.getMessage());
            System.exit(2);
        }
        Charset charset = Charset.defaultCharset();
        int code = SortFilesCommand.run(
                new PrintWriter(System.out, true, charset), new PrintWriter(System.err, true, charset), arguments);
        // A cluster manager may host the driver in a JVM of its own, so success only returns.
        if (code != 0) {
            System.exit(code);
        }
    }
}
