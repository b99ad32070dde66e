package io.hrs.cpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.Sorters;
import io.hrs.testkit.Distribution;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which loops a JVM gets, and that sorts are right while its trial of vectors runs and after. */
@Tag("slow")
class VectorChoiceTest {
    private static final String FLAG = "--add-modules=jdk.incubator.vector";
    private static final boolean IS_RECENT = Runtime.version().feature() >= 25;

    @TempDir
    Path folder;

    /** Prints what the backend says of itself. With an argument, it sorts until the trial has ended, and once more. */
    public static void main(String[] args) {
        System.out.println(new CpuProvider().probe("").detail());
        try (Sorter sorter = Sorters.open("cpu")) {
            for (boolean again = args.length > 0; again; ) {
                again = isTrialRunning() || sorts++ == 0;
                int[] keys = (int[]) Distribution.AND_1
                        .generate(ElementType.INT, 1 << 22, sorts)
                        .array();
                long sum = Arrays.stream(keys).asLongStream().sum();
                sorter.sort(Column.of(keys), SortOptions.defaults());
                assertThat(keys).isSorted();
                assertThat(Arrays.stream(keys).asLongStream().sum()).isEqualTo(sum);
            }
        }
        System.out.println("done");
    }

    private static int sorts;

    private static boolean isTrialRunning() {
        return Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().equals("hrs-vector-trial"));
    }

    @Test
    void withoutTheFlagTheLoopsAreScalar() throws Exception {
        assertThat(OwnJvm.run(folder, getClass().getName()))
                .contains(IS_RECENT ? "scalar (vectors need --add-modules" : "scalar (vectors need JDK 25)");
    }

    @ParameterizedTest
    @CsvSource({"-XX:TieredStopAtLevel=1, C2", "-Xint, C2", "-XX:MaxVectorSize=16, too narrow"})
    void vectorsThatWouldBeSlowerAreNotUsed(String option, String reason) throws Exception {
        assertThat(OwnJvm.run(folder, FLAG, option, getClass().getName()))
                .contains("scalar (", IS_RECENT ? reason : "JDK 25");
    }

    @Test
    void sortsAreRightDuringTheTrialAndAfterIt() throws Exception {
        assumeTrue(IS_RECENT);
        String output = OwnJvm.run(folder, FLAG, getClass().getName(), "sort");
        assumeTrue(!output.contains("too narrow"));
        assertThat(output).contains("-bit vectors where they prove faster", "done");
    }
}
