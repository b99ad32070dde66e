package io.hrs.cpu.internal.loops;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Each vector loop at every length around its width. scripts/test runs this with 256- and 512-bit vectors. */
@EnabledIfSystemProperty(named = "hrs.cpu.forceVectorBits", matches = "\\d+")
class VectorLoopsTest {
    private static final int MAX_LENGTH = 70;
    private final LongVectorSteps longs = LongVectorSteps.load();
    private final IntVectorSteps ints = IntVectorSteps.load();
    private final Random random = new Random(1);

    @Test
    void theWidthIsTheOneAskedFor() {
        assertThat(ints.windowLength() * Integer.SIZE / Vectors.WINDOW)
                .isEqualTo(Integer.getInteger("hrs.cpu.forceVectorBits"));
    }

    @Test
    void scansStopAtTheFirstWordOutOfOrder() {
        for (int length = 2; length < MAX_LENGTH; length++) {
            for (int step = 1; step <= length; step++) {
                int[] words = new int[length];
                Arrays.fill(words, step, length, Integer.MIN_VALUE);
                assertThat(ints.nextFall(words, 1, length)).isEqualTo(step);
                assertThat(ints.nextRise(words, 1, length)).isEqualTo(length);
                long[] rising =
                        Arrays.stream(words).mapToLong(word -> -(long) word).toArray();
                assertThat(longs.nextRise(rising, 1, length)).isEqualTo(step);
                assertThat(longs.nextFall(rising, 1, length)).isEqualTo(length);
            }
        }
    }

    @Test
    void boundsAreExact() {
        for (int length = 1; length < MAX_LENGTH; length++) {
            long[] words = random.longs(length).toArray();
            long[] bounds = {words[0], words[0]};
            longs.widen(bounds, words, 0, length);
            Arrays.sort(words);
            assertThat(bounds).containsExactly(words[0], words[length - 1]);
        }
    }

    @Test
    void aPartitionKeepsEveryWordAndWhatFollows() {
        for (int length = 1; length < MAX_LENGTH; length++) {
            int[] before = random.ints(length, -9, 9).toArray();
            int[] words = Arrays.copyOf(before, 3 * MAX_LENGTH);
            Arrays.fill(words, length, length + 16, 99);
            int split = ints.partition(words, 0, length, 0, words.length);
            assertThat(split)
                    .isEqualTo(Arrays.stream(before).filter(word -> word < 0).count());
            assertThat(Arrays.stream(words, 0, split)).allMatch(word -> word < 0);
            assertThat(Arrays.copyOf(words, length)).containsExactlyInAnyOrder(before);
            assertThat(Arrays.copyOfRange(words, length, length + 16)).containsOnly(99);
        }
    }

    @Test
    void theNetworkSortsEachWindow() {
        int window = longs.windowLength();
        for (int distinct : new int[] {2, 2, 2, 5, 1 << 30}) {
            long[] words = random.longs(4L * window, 0, distinct)
                    .map(word -> word * 0x9E3779B97F4A7C15L)
                    .toArray();
            long[] expected = Arrays.copyOf(words, 2 * window);
            Arrays.sort(expected, 0, window);
            Arrays.sort(expected, window, 2 * window);
            longs.sortWindows(words, new int[] {0, window}, 2, 2 * window, new long[2 * window]);
            assertThat(Arrays.copyOfRange(words, 2 * window, 4 * window)).isEqualTo(expected);
        }
    }

    @Test
    void shortSegmentsAreSortedEndToEndWhereverTheyLie() {
        int lanes = ints.vectorLength();
        int[] words = random.ints(lanes + 3).toArray();
        for (int length = 1; length <= lanes; length++) {
            for (int start = 0; start + length <= words.length; start++) {
                int[] starts = {start, 0, start};
                int[] ends = {start + length, 2, start + length};
                for (int count = 1; count <= starts.length; count++) {
                    int[] expected = IntStream.range(0, count)
                            .flatMap(i ->
                                    Arrays.stream(words, starts[i], ends[i]).sorted())
                            .toArray();
                    int[] target = new int[4 * lanes];
                    ints.sortEachVector(words, starts, ends, count, target);
                    assertThat(target).startsWith(expected);
                }
            }
        }
    }
}
