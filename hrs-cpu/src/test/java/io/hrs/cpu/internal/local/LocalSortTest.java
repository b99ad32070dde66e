package io.hrs.cpu.internal.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.cpu.internal.loops.IntFloatCodes;
import io.hrs.cpu.internal.loops.LongFloatCodes;
import io.hrs.cpu.internal.plan.Plan;
import java.util.Arrays;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each way through the local sort, on words shaped to take it or to mislead it, at every digit width. */
class LocalSortTest {
    private static final int TRIES = 400;
    private static final int MARGIN = 3;

    private static long codeOf(double value) {
        return LongFloatCodes.encode(Double.doubleToRawLongBits(value));
    }

    enum Kind {
        RANDOM_BITS_WITH_GAPS,
        UNALIGNED_RANGE,
        SPARSE_BITS,
        TAILS_ON_BOTH_SIDES,
        MEASUREMENTS,
        FEW_VALUES,
        ONE_FREQUENT_VALUE,
        ONLY_THE_PROBES_TIE,
        STRAYS,
        ONLY_THE_START_IS_SORTED,
        RUNS,
        REPEATED_RUNS;

        long[] words(Random random, int length) {
            long base = random.nextBoolean() ? random.nextLong() : Long.MIN_VALUE >> random.nextInt(Long.SIZE);
            long mask = random.nextLong() << random.nextInt(Long.SIZE) >>> random.nextInt(Long.SIZE);
            int shift = random.nextInt(Long.SIZE);
            long[] values = random.longs(1 + random.nextInt(40)).toArray();
            LongSupplier word = switch (this) {
                case RANDOM_BITS_WITH_GAPS -> () -> base ^ (random.nextLong() & mask);
                case UNALIGNED_RANGE -> () -> base + (random.nextLong() >> shift);
                case SPARSE_BITS -> () -> random.longs(2 + shift % 5).reduce(-1, (a, b) -> a & b);
                case TAILS_ON_BOTH_SIDES -> () -> base + (random.nextLong() >> random.nextInt(shift / 2, Long.SIZE));
                case MEASUREMENTS ->
                    () -> codeOf(
                            random.nextInt(40_000) == 0
                                    ? Double.longBitsToDouble(-1L << 52 | mask)
                                    : Math.scalb(random.nextGaussian(), 34 * shift - 1100));
                case FEW_VALUES -> () -> values[random.nextInt(values.length)] ^ (random.nextInt(99) == 0 ? 1 : 0);
                case ONE_FREQUENT_VALUE -> () -> random.nextInt(Long.SIZE) < shift ? base : random.nextLong();
                default -> () -> random.nextLong() >> shift;
            };
            long[] words = new long[length];
            Arrays.setAll(words, i -> word.getAsLong());
            return words;
        }

        private void arrangeInRuns(long[] words, Random random) {
            int longest = 1 + words.length / random.nextInt(1, 9);
            long[] unsorted = words.clone();
            for (int start = 0; start < words.length; ) {
                int length = Math.min(words.length - start, this == RUNS ? random.nextInt(1, longest + 1) : longest);
                int first = this == RUNS ? start : 0;
                long[] run =
                        Arrays.stream(unsorted, first, first + length).sorted().toArray();
                boolean falling = random.nextBoolean();
                for (int i = 0; i < length; i++) {
                    words[start++] = run[falling ? length - 1 - i : i];
                }
            }
        }

        void arrange(long[] words, Random random) {
            if (this == ONLY_THE_PROBES_TIE) {
                for (int probe = 0; probe < 8; probe++) {
                    words[words.length / 8 * probe] = words[0];
                }
            } else if (this == STRAYS) {
                long[] unsorted = words.clone();
                Arrays.sort(words);
                random.ints(1 + words.length / (4 + random.nextInt(200)), 0, words.length)
                        .forEach(i -> words[i] = unsorted[i]);
            } else if (this == ONLY_THE_START_IS_SORTED) {
                Arrays.sort(words, 0, random.nextInt(words.length));
            } else if (this == RUNS || this == REPEATED_RUNS) {
                arrangeInRuns(words, random);
            }
        }
    }

    private static int length(Random random) {
        return 2 + random.nextInt(1 << random.nextInt(4, 14));
    }

    /** Sorts within a longer array, whose other words must stay as they are. */
    private static void assertSorts(long[] words, int sortedBits, int digitBits) {
        long[] actual = new long[words.length + 2 * MARGIN];
        Arrays.fill(actual, 7);
        System.arraycopy(words, 0, actual, MARGIN, words.length);
        long[] expected = actual.clone();
        Arrays.sort(expected, MARGIN, MARGIN + words.length);
        new LongWordSort(new long[words.length], digitBits).sort(actual, MARGIN, MARGIN + words.length, sortedBits);
        assertThat(Arrays.mismatch(actual, expected)).isEqualTo(-1);
    }

    @ParameterizedTest
    @EnumSource
    void sortsLongs(Kind kind) {
        Random random = new Random(kind.name().hashCode());
        for (int i = 0; i < TRIES; i++) {
            long[] words = kind.words(random, length(random));
            kind.arrange(words, random);
            assertSorts(words, 0, random.nextInt(2, 12));
        }
    }

    @ParameterizedTest
    @EnumSource
    void sortsWordsThatEndInRowNumbers(Kind kind) {
        Random random = new Random(kind.name().hashCode());
        for (int i = 0; i < TRIES; i++) {
            long[] words = kind.words(random, length(random));
            kind.arrange(words, random);
            int rowBits = Plan.bitsFor(words.length);
            long min = Arrays.stream(words).min().orElseThrow();
            Arrays.setAll(words, row -> ((words[row] - min) >>> (rowBits + 1) << rowBits) | row);
            assertSorts(words, rowBits, random.nextInt(2, 12));
        }
    }

    @ParameterizedTest
    @EnumSource
    void sortsInts(Kind kind) {
        Random random = new Random(kind.name().hashCode());
        for (int i = 0; i < TRIES; i++) {
            int half = random.nextBoolean() ? Integer.SIZE : 0;
            long[] words = Arrays.stream(kind.words(random, length(random)))
                    .map(word -> (int) (word >> half))
                    .toArray();
            kind.arrange(words, random);
            int[] actual = Arrays.stream(words).mapToInt(Math::toIntExact).toArray();
            int[] expected = Arrays.stream(actual).sorted().toArray();
            new IntWordSort(new int[actual.length], random.nextInt(2, 12)).sort(actual, 0, actual.length, 0);
            assertThat(Arrays.mismatch(actual, expected)).isEqualTo(-1);
        }
    }

    @Test
    void sortsTheCodesOfFloatsOfAnyMagnitude() {
        Random random = new Random(1);
        for (int exponent = -155; exponent < 130; exponent += 3) {
            int scale = exponent;
            int[] actual = IntStream.generate(() -> IntFloatCodes.encode(
                            Float.floatToRawIntBits((float) Math.scalb(random.nextGaussian(), scale))))
                    .limit(length(random))
                    .toArray();
            int[] expected = Arrays.stream(actual).sorted().toArray();
            new IntWordSort(new int[actual.length], 11).sort(actual, 0, actual.length, 0);
            assertThat(Arrays.mismatch(actual, expected)).isEqualTo(-1);
        }
    }
}
