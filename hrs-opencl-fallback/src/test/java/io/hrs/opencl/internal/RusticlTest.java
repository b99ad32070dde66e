package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.Sorters;
import io.hrs.testkit.Distribution;
import io.hrs.testkit.Prerequisite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A second real driver: Mesa's Rusticl on llvmpipe. It poses as a GPU, and so gets a GPU's key layout. */
@Tag("release")
class RusticlTest {
    private static final Path ICD = Path.of("/etc/OpenCL/vendors/rusticl.icd");

    @TempDir
    Path folder;

    @Test
    void sortsKeys() throws Exception {
        assertThat(run("INT")).containsPattern("llvmpipe.*GPU, ").contains("sorted INT");
    }

    @Test
    @Tag("large")
    void sortsEveryOtherCombinationOfWidths() throws Exception {
        assertThat(run("LONG", "FLOAT,INT", "INT,LONG", "DOUBLE,INT", "LONG,LONG"))
                .contains("sorted LONG,LONG");
    }

    /** Rusticl shows llvmpipe only under these variables, so that the other tests never get it. */
    private String run(String... types) throws Exception {
        Prerequisite.require(Files.exists(ICD), ICD + " is missing; install mesa-opencl-icd");
        Path vendors = Files.createDirectory(folder.resolve("vendors"));
        Files.copy(ICD, vendors.resolve(ICD.getFileName()));
        Map<String, String> environment = Map.of(
                "OCL_ICD_VENDORS", vendors.toString(),
                "LP_CL", "1",
                "RUSTICL_ENABLE", "llvmpipe",
                "RUSTICL_DEVICE_TYPE", "gpu");
        return ChildJvm.run(folder, environment, Sorts.class, types);
    }

    /** Each argument names the type of the keys and, after a comma, that of the values. */
    static final class Sorts {
        private static final SortOptions PLAIN = SortOptions.defaults();

        private Sorts() {}

        public static void main(String[] arguments) {
            System.out.println(new OpenClProvider().probe("").detail());
            try (Sorter sorter = Sorters.open("opencl");
                    Sorter oracle = Sorters.open("reference")) {
                for (String argument : arguments) {
                    String[] types = argument.split(",", -1);
                    for (int length : new int[] {50, 700, 3000, 100_000}) {
                        for (Distribution distribution : List.of(Distribution.UNIFORM, Distribution.AND_3)) {
                            for (SortOptions options : List.of(PLAIN, PLAIN.descending())) {
                                assertThat(sorted(sorter, types, distribution, length, options))
                                        .as("%d %s keys, %s, %s", length, argument, distribution, options)
                                        .isEqualTo(sorted(oracle, types, distribution, length, options));
                            }
                        }
                    }
                    System.out.println("sorted " + argument);
                }
            }
        }

        /** Returns the keys and then the values. Pairs are sorted stably, so that there is one right result. */
        private static long[] sorted(
                Sorter sorter, String[] types, Distribution distribution, int length, SortOptions options) {
            Column keys = distribution.generate(ElementType.valueOf(types[0]), length, 1);
            if (types.length == 1) {
                sorter.sort(keys, options);
                return bits(keys).toArray();
            }
            Column values = Distribution.UNIFORM.generate(ElementType.valueOf(types[1]), length, 2);
            sorter.sort(keys, values, options.stable());
            return LongStream.concat(bits(keys), bits(values)).toArray();
        }

        private static LongStream bits(Column column) {
            return IntStream.range(0, (int) column.length()).mapToLong(column::getBits);
        }
    }
}
