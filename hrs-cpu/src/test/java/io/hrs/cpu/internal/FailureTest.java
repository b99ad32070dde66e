package io.hrs.cpu.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.testkit.Distribution;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever is thrown, on any thread, at any step of cpu, the reference or a derived operation, no row is lost. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class FailureTest {
    private static IntConsumer sweep;

    @BeforeAll
    static void loadAFaultyCopy() throws ReflectiveOperationException {
        sweep = (IntConsumer) new FaultyLoader()
                .loadClass(FailureSweep.class.getName())
                .getConstructor()
                .newInstance();
    }

    @AfterAll
    static void endItsThreads() throws Exception {
        ((AutoCloseable) sweep).close();
    }

    static Stream<Named<Integer>> cases() {
        List<FailureCase> cases = FailureCase.all();
        return IntStream.range(0, cases.size()).mapToObj(i -> named(cases.get(i).name(), i));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void failingEachStepLosesNothing(int index) {
        sweep.accept(index);
    }

    /** The worst case for a reserve: its probe is compiled to small frames, and all else is interpreted in large ones. */
    @Test
    void overflowingTheStackAtEachDepthLosesNothing(@TempDir Path folder) throws Exception {
        String report = OwnJvm.run(
                folder,
                "-Xbatch",
                "-XX:-TieredCompilation",
                "-XX:MaxJavaStackTraceDepth=8",
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=compileonly,io.hrs.internal.StackReserve::descend",
                "-XX:CompileCommand=compileonly,io.hrs.cpu.internal.FailureCase::rows",
                StackSweep.class.getName());
        assertThat(report.lines())
                .containsAll(FailureCase.all().stream()
                        .map(subject -> subject + ": whole")
                        .toList());
    }

    @Test
    void anExecutorThatThrowsAfterLendingAHelperOnlySlowsTheSort() {
        Column keys = Distribution.UNIFORM.generate(ElementType.LONG, 1 << 19, 1);
        long[] contents = FailureCase.contents(keys);
        AtomicInteger asked = new AtomicInteger();
        Executor breaks = task -> {
            new Thread(task).start();
            if (asked.incrementAndGet() == 2) {
                throw new IllegalStateException("broken");
            }
        };
        try (Sorter sorter = Sorters.open(
                new CpuProvider(), SorterConfig.defaults().withThreads(4).withExecutor(breaks))) {
            sorter.sort(keys);
            assertThat(asked).hasValueGreaterThanOrEqualTo(2);
            assertThat(Arrays.mismatch(FailureCase.rows(keys), contents)).isEqualTo(-1);
        }
    }
}
