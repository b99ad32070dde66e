package io.hrs.cpu.internal;

import static io.hrs.ElementType.DOUBLE;
import static io.hrs.ElementType.FLOAT;
import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.cpu.internal.plan.SortKind;
import io.hrs.spi.SortRequest;
import io.hrs.testkit.Distribution;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is left to the JDK's vectorised sort, whether or not this JVM has one. */
class JdkSortTest {
    private static final SortOptions PLAIN = SortOptions.defaults();

    private static boolean canSort(Column keys, Column values, SortOptions options, long budget) {
        SortRequest request = SortRequest.of(keys, values, options, budget);
        return JdkSort.canSort(request, SortKind.of(request, false), budget);
    }

    @Test
    void itGetsOnlyPlainSortsOfArraysThatItHasRoomToCopy() {
        Column keys = Column.of(new long[1000]);
        assertThat(canSort(keys, null, PLAIN, 10_000)).isTrue();
        assertThat(canSort(keys, null, PLAIN, 8000)).isFalse();
        assertThat(canSort(keys, null, PLAIN.descending(), 10_000)).isFalse();
        assertThat(canSort(keys, null, PLAIN.bits(0, 63), 10_000)).isFalse();
        assertThat(canSort(keys.asUnsigned(), null, PLAIN, 10_000)).isFalse();
        assertThat(canSort(keys, Column.of(new int[1000]), PLAIN, 20_000)).isFalse();
        assertThat(canSort(Column.allocate(LONG, 1000), null, PLAIN, 10_000)).isFalse();
        assertThat(canSort(Column.of(new double[1000]), null, PLAIN, 10_000)).isTrue();
        assertThat(canSort(Column.of(new double[1000]), null, PLAIN.stable(), 10_000))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "UNIFORM, INT, 1000, true",
        "UNIFORM, LONG, 1000, false",
        "AND_3, LONG, 1000, true",
        "GAUSSIAN, DOUBLE, 1000, true",
        "GAUSSIAN, DOUBLE, 40000, false",
        "FEW_DISTINCT, FLOAT, 40000, true",
        "UNIFORM, INT, 40000, false",
        "TIMESTAMPS, LONG, 40000, false",
        "AND_2, INT, 40000, true",
        "FEW_DISTINCT, LONG, 40000, true",
        "AND_2, INT, 1000000, false",
        "AND_6, INT, 1000000, true",
        "AND_6, LONG, 1100000, false"
    })
    void itIsFasterOnShortSparseOrRepeatingKeys(Distribution kind, ElementType type, int length, boolean faster) {
        assertThat(JdkSort.isFaster(kind.generate(type, length, 1), 8)).isEqualTo(faster);
    }

    @Test
    void itBeatsTwoThreadsOnLongerSparseKeys() {
        assertThat(JdkSort.isFaster(Distribution.AND_3.generate(LONG, 1 << 19, 1), 2))
                .isTrue();
        assertThat(JdkSort.isFaster(Distribution.AND_3.generate(LONG, 1 << 19, 1), 3))
                .isFalse();
        assertThat(JdkSort.isFaster(Distribution.AND_3.generate(LONG, 1 << 20, 1), 2))
                .isFalse();
        assertThat(JdkSort.isFaster(Distribution.UNIFORM.generate(LONG, 1 << 19, 1), 2))
                .isFalse();
    }

    @Test
    void itSortsOnlyTheSlice() {
        for (ElementType type : List.of(INT, LONG, FLOAT, DOUBLE)) {
            Column keys = Column.allocateArray(type, 5);
            for (int i = 0; i < 5; i++) {
                keys.setBits(i, 5 - i);
            }
            JdkSort.sort(keys.slice(1, 4));
            assertThat(List.of(0, 1, 2, 3, 4)).map(keys::getBits).containsExactly(5L, 2L, 3L, 4L, 1L);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "26, fpu avx2 avx512dq avx512_vnni, 8",
        "6, fpu avx2 avx512dq avx512_vnni avx512_bf16, 8",
        "25, fpu avx2 avx512dq avx512_vnni, 4",
        "6, fpu avx2 avx512dq, 4",
        "6, fpu avx, 0"
    })
    void theProcessorDecidesWhichKeysAreVectorised(int family, String flags, int keyBytes) throws IOException {
        assertThat(vectorisedBytes("processor\t: 0\ncpu family\t: " + family + "\nflags\t\t: " + flags))
                .isEqualTo(keyBytes);
    }

    @Test
    void noKeysAreVectorisedOnArm() throws IOException {
        assertThat(vectorisedBytes("processor\t: 0\nFeatures\t: fp asimd sve\n"))
                .isZero();
    }

    private static int vectorisedBytes(String cpuinfo) throws IOException {
        return JdkVectors.keyBytes(new BufferedReader(new StringReader(cpuinfo)));
    }
}
