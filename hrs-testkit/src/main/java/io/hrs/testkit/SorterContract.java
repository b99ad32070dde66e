package io.hrs.testkit;

import static io.hrs.ElementType.INT;
import static io.hrs.ElementType.LONG;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The tests that every backend passes. Extend it and implement {@link #open}:
 *
 * <pre>{@code
 * class MyBackendTest extends SorterContract {
 *     protected Sorter open(SorterConfig config) {
 *         return Sorters.open(config.withBackend("mine"));
 *     }
 * }
 * }</pre>
 *
 * <p>Results are compared with the backend {@code reference}. All inputs are seeded, and a failing property is shrunk.
 * Inputs of many gigabytes are in {@link LargeSorterContract}.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(600)
public abstract class SorterContract {
    private static final SortOptions ASCENDING = SortOptions.defaults();
    private static final SortOptions STABLE = ASCENDING.stable();
    private static final List<SortOptions> ALL_ORDERS =
            List.of(ASCENDING, ASCENDING.descending(), STABLE, STABLE.descending());
    private static final String SEED = "2017";

    private @Nullable Sorter sorter;

    /** For subclasses. */
    protected SorterContract() {}

    /**
     * Opens the sorter under test. Add the backend's name to {@code config}; keep its threads and executor, and raise none of its limits.
     * Call {@link Prerequisite#require} here to skip the contract where the backend cannot run.
     */
    protected abstract Sorter open(SorterConfig config);

    /** Returns the lengths at which the backend changes its method. Each is tried with one key fewer and one more. */
    protected int[] thresholds() {
        return new int[0];
    }

    /** Returns the length of the longest inputs: 2<sup>20</sup>. Most are a 32nd of it. Lower it for a slow emulator, as far as 1,024. */
    protected int longestInput() {
        return 1 << 20;
    }

    private int usualLength() {
        return longestInput() / 32 + 11;
    }

    private IntStream lengthsAroundThresholds() {
        IntStream powersOfTwo = IntStream.iterate(1, n -> n <= Math.min(4096, longestInput() - 1), n -> 2 * n);
        return IntStream.concat(powersOfTwo, Arrays.stream(thresholds()))
                .flatMap(n -> IntStream.of(n - 1, n, n + 1))
                .distinct();
    }

    private Sorter sorter() {
        if (sorter == null) {
            sorter = open(SorterConfig.defaults());
        }
        return sorter;
    }

    @BeforeEach
    final void openSorter() {
        sorter();
    }

    @AfterAll
    @AfterProperty
    final void closeSorter() {
        if (sorter != null) {
            sorter.close();
            sorter = null;
        }
    }

    private void check(Column keys, @Nullable ElementType valueType, SortOptions options) {
        new Trial(keys, valueType, options).check(sorter());
    }

    @Provide
    final Arbitrary<SortCase> cases() {
        // Every property starts here. jqwik skips one whose prerequisite fails here, but not in a life-cycle method.
        openSorter();
        return SortCase.any();
    }

    @Provide
    final Arbitrary<List<Long>> bits() {
        return SortCase.anyBits();
    }

    @Property(seed = SEED, tries = 300)
    final void agreesWithTheOracleOnAnyShortInput(@ForAll("cases") SortCase sort, @ForAll("bits") List<Long> bits) {
        sort.on(Keys.of(sort.keyType(), bits.size(), bits::get)).check(sorter());
    }

    @Property(seed = SEED, tries = 60)
    final void agreesWithTheOracleOnAnyDistribution(
            @ForAll("cases") SortCase sort,
            @ForAll Distribution distribution,
            @ForAll @IntRange(max = 200) int percentOfUsualLength,
            @ForAll long seed) {
        int length = (int) ((long) usualLength() * percentOfUsualLength / 100);
        sort.on(distribution.generate(sort.keyType(), length, seed)).check(sorter());
    }

    @Property(seed = SEED, tries = 40)
    final void agreesWithTheOracleOnPackedFields(@ForAll("cases") SortCase sort, @ForAll long seed) {
        sort.on(Keys.packedFields(sort.keyType(), usualLength(), seed)).check(sorter());
    }

    @ParameterizedTest
    @EnumSource
    final void sortsEveryDistribution(Distribution distribution) {
        for (ElementType type : Keys.WIDE_TYPES) {
            Column keys = distribution.generate(type, usualLength(), 1);
            check(keys, null, ASCENDING);
            check(keys, type.isFloatingPoint() ? LONG : INT, type.bytes() == Long.BYTES ? STABLE : ASCENDING);
        }
    }

    @Test
    final void sortsEveryWidthInEveryOrder() {
        for (ElementType type : Keys.WIDE_TYPES) {
            Column keys = Keys.awkward(type, usualLength());
            for (SortOptions options : ALL_ORDERS) {
                check(keys, null, options);
                check(keys, INT, options);
                check(keys, LONG, options);
            }
        }
    }

    @Test
    final void sortsArraysAsTheJdkDoes() {
        for (int length : new int[] {0, 1, 2, 10, 100, 200, Math.min(3000, longestInput())}) {
            int[] ints = (int[]) Keys.awkward(INT, length).array();
            long[] longs = (long[]) Keys.awkward(LONG, length).array();
            float[] floats = (float[]) Keys.awkward(ElementType.FLOAT, length).array();
            double[] doubles =
                    (double[]) Keys.awkward(ElementType.DOUBLE, length).array();
            Object[] expected = {ints.clone(), longs.clone(), floats.clone(), doubles.clone()};
            Arrays.sort((int[]) expected[0]);
            Arrays.sort((long[]) expected[1]);
            Arrays.sort((float[]) expected[2]);
            Arrays.sort((double[]) expected[3]);
            sorter().sort(ints);
            sorter().sort(longs);
            sorter().sort(floats);
            sorter().sort(doubles);
            assertArrayEquals(expected, new Object[] {ints, longs, floats, doubles});
        }
    }

    @ParameterizedTest
    @EnumSource
    final void sortsEveryKindOfColumn(Layout layout) {
        for (ElementType type : Keys.WIDE_TYPES) {
            Column keys = Keys.awkward(type, usualLength());
            new Trial(keys, null, ASCENDING, layout).check(sorter());
            new Trial(keys, type, STABLE.descending(), layout).check(sorter());
        }
    }

    @Test
    final void sortsAMappedFileInPlace(@TempDir Path folder) throws IOException {
        long[] expected = (long[]) Keys.awkward(LONG, usualLength()).array();
        ByteBuffer bytes = ByteBuffer.allocate(expected.length * Long.BYTES);
        bytes.asLongBuffer().put(expected);
        Path file = Files.write(folder.resolve("keys"), bytes.array());
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            sorter().sort(Column.of(channel.map(FileChannel.MapMode.READ_WRITE, 0, channel.size()), LONG));
        }
        Arrays.sort(expected);
        assertArrayEquals(expected, Keys.bits(Column.of(ByteBuffer.wrap(Files.readAllBytes(file)), LONG)));
    }

    @Test
    final void sortsNarrowKeysAndValues() {
        int length = Math.min(5000, longestInput());
        for (ElementType narrow : List.of(ElementType.BYTE, ElementType.SHORT, ElementType.CHAR)) {
            Column keys = Keys.awkward(narrow, length);
            check(keys, null, ASCENDING);
            check(keys.asUnsigned(), LONG, ASCENDING.descending());
            check(keys, narrow, STABLE.bits(2, 8));
            check(Keys.awkward(LONG, length), narrow, STABLE);
            Trial.checkArgsort(sorter(), keys, STABLE);
        }
    }

    @Test
    final void argsortLeavesTheKeysAsTheyAre() {
        for (ElementType type : Keys.WIDE_TYPES) {
            Trial.checkArgsort(sorter(), Keys.awkward(type, 0), ASCENDING);
            Trial.checkArgsort(sorter(), Keys.awkward(type, usualLength()), ASCENDING);
            Trial.checkArgsort(sorter(), Keys.awkward(type, usualLength()), STABLE.descending());
        }
    }

    @Test
    final void nansComeLastWithTheirBitsAtEverySize() {
        lengthsAroundThresholds().forEach(length -> {
            for (ElementType type : Keys.FLOATING_TYPES) {
                check(Keys.awkward(type, length), null, ASCENDING);
                check(Keys.awkward(type, length), INT, length % 2 == 0 ? STABLE : STABLE.descending());
            }
        });
    }

    @Test
    final void negativeZeroComesFirstAndEachGroupKeepsItsOrder() {
        for (ElementType type : Keys.FLOATING_TYPES) {
            check(Keys.of(type, usualLength(), i -> Distribution.mix(i) << (type.bits() - 1)), INT, STABLE);
        }
    }

    @Test
    final void paddingNeverDisplacesTheLargestKey() {
        lengthsAroundThresholds().forEach(length -> {
            for (ElementType type : Keys.INTEGER_TYPES) {
                Column keys = Keys.awkward(type, length);
                check(keys, type, ASCENDING);
                check(keys.asUnsigned(), type, length % 2 == 0 ? ASCENDING.descending() : STABLE);
            }
        });
    }

    @Test
    final void descendingStablePairsKeepTiesInInputOrder() {
        int length = usualLength();
        check(Distribution.FEW_DISTINCT.generate(INT, length, 2), INT, STABLE.descending());
        check(Keys.of(LONG, length, i -> i / 5), INT, STABLE.descending());
        check(Keys.of(LONG, length, i -> -i / 3000), LONG, STABLE);
    }

    @Test
    final void oneKeyOutOfPlaceIsFound() {
        int length = usualLength();
        for (int stray : new int[] {0, 1, length / 2 - 1, length / 2, length - 2, length - 1}) {
            for (SortOptions options : List.of(ASCENDING, STABLE.descending())) {
                check(Keys.of(LONG, length, i -> i == stray ? length / 3 : i), INT, options);
                check(Keys.of(INT, length, i -> i == stray ? 6 : 7), null, options);
            }
        }
    }

    @Test
    final void anEmptyBitRangeMovesNothing() {
        for (int bit : new int[] {0, 17, Long.SIZE}) {
            Column keys = Keys.awkward(LONG, usualLength());
            long[] before = Keys.bits(keys);
            sorter().sort(keys, STABLE.bits(bit, bit));
            assertArrayEquals(before, Keys.bits(keys));
        }
    }

    @Test
    final void aBitRangeOrdersByThoseBitsAlone() {
        for (ElementType type : Keys.INTEGER_TYPES) {
            int width = type.bits();
            Column keys = Keys.awkward(type, usualLength());
            for (int[] range : new int[][] {{0, width}, {0, 1}, {width - 1, width}, {3, 14}, {5, width - 2}}) {
                check(keys, null, STABLE.bits(range[0], range[1]));
                check(keys, INT, ASCENDING.descending().bits(range[0], range[1]));
            }
        }
    }

    @Test
    final void aBitRangeCanEndAtTheTopOfALongInput() {
        check(Distribution.UNIFORM.generate(LONG, longestInput(), 3), null, ASCENDING.bits(21, Long.SIZE));
    }

    @Test
    final void manyKeysSharingADigitOverflowNoCounter() {
        int length = Math.min(longestInput(), 140_000);
        check(Keys.of(INT, length, i -> Distribution.mix(i) & 0xFF00FF00L), null, ASCENDING);
        check(Keys.of(LONG, length, i -> i % 50 == 0 ? Distribution.mix(i) : 1L << 40), INT, STABLE);
    }

    @Test
    final void unsignedKeysCrossTheSignBit() {
        for (ElementType type : Keys.INTEGER_TYPES) {
            long sign = 1L << (type.bits() - 1);
            Column keys = Keys.of(type, usualLength(), i -> sign + Distribution.mix(i) % 1000);
            check(keys.asUnsigned(), null, ASCENDING);
            check(keys, null, ASCENDING);
        }
    }

    @Test
    final void ordersRowsBySeveralKeysAndPermutesColumns() {
        OperationChecks.severalKeys(sorter(), usualLength() / 4);
    }

    @Test
    final void sortsSegmentsAndRefusesBadOffsets() {
        OperationChecks.segments(sorter(), usualLength() / 4);
    }

    @Test
    final void sortsManySegmentsOfEveryLength() {
        OperationChecks.manySegments(sorter(), usualLength());
    }

    @Test
    final void selectsInPlace() {
        OperationChecks.selection(sorter(), usualLength());
    }

    @Test
    final void sortsNarrowKeysAndHalfPrecisionFloats() {
        OperationChecks.narrowKeys(sorter(), 50);
        OperationChecks.narrowKeys(sorter(), usualLength() / 2);
    }

    @Test
    final void sortsStringsAndObjectsByStrings() {
        RowChecks.stringsAndObjects(sorter(), usualLength() / 4);
    }

    @Test
    final void ordersRowsByStringsBytesAndNulls() {
        RowChecks.keysWithNulls(sorter(), usualLength() / 8);
    }

    @Test
    final void findsTheTopKeys() {
        OperationChecks.topK(sorter(), usualLength() / 2);
    }

    @Test
    final void sortsRecordsByBytesOrNumbers() {
        OperationChecks.records(sorter(), usualLength() / 4);
    }

    @Test
    final void sortsObjectsCallingTheKeyFunctionOnce() {
        OperationChecks.objects(sorter(), usualLength() / 4);
    }

    @Test
    final void badArgumentsAreRefusedBeforeAnythingChanges() {
        for (Layout layout : Layout.values()) {
            Column all = layout.allocate(INT, 200);
            Distribution.UNIFORM.fill(all, 4);
            long[] before = Keys.bits(all);
            Column keys = all.slice(0, 100);
            assertThrows(IllegalArgumentException.class, () -> sorter().sort(keys, keys, ASCENDING));
            assertThrows(IllegalArgumentException.class, () -> sorter().sort(keys, all.slice(99, 199), ASCENDING));
            assertThrows(IllegalArgumentException.class, () -> sorter().sort(keys, all.slice(100, 199), ASCENDING));
            assertThrows(IllegalArgumentException.class, () -> sorter().sort(keys, ASCENDING.bits(0, 33)));
            assertArrayEquals(before, Keys.bits(all));
        }
    }

    @Test
    final void statsDescribeTheSort() {
        Column keys = Distribution.UNIFORM.generate(LONG, usualLength(), 5);
        SortStats stats = new Trial(keys, null, ASCENDING).check(sorter());
        assertFalse(stats.backend().isBlank());
        assertNotEquals("auto", stats.backend());
        assertTrue(
                stats.bytesMoved() == 0 || stats.bytesMoved() >= 2 * keys.length() * Long.BYTES,
                "bytesMoved is 0 if it is not counted, and else at least one read and one write of random keys: "
                        + stats);
    }

    @Test
    final void closingTwiceIsHarmlessAndEndsSorting() {
        Sorter closed = open(SorterConfig.defaults());
        new Trial(Keys.awkward(INT, 1000), null, ASCENDING).check(closed);
        closed.close();
        closed.close();
        int[] keys = {2, 1};
        assertThrows(IllegalStateException.class, () -> closed.sort(keys));
        assertEquals(2, keys[0]);
    }

    @Test
    final void tooLittleMemoryGivesTheRightResultOrAnExceptionAndIntactInput() {
        ResourceChecks.memoryLimits(this::open, usualLength());
    }

    @Test
    final void threadsOtherThanTheOpenerCanShareTheSorter() throws Exception {
        ResourceChecks.sharing(sorter(), usualLength());
    }

    @Test
    final void theCallersExecutorAndThreadLimitAreHonoured() {
        ResourceChecks.callersExecutor(this::open, longestInput() / 4);
    }

    @Test
    final void aBusyOrRefusingExecutorDoesNotStopTheSort() {
        ResourceChecks.unhelpfulExecutors(this::open, longestInput() / 4);
    }

    @Test
    final void sortsMemoryThatIsConfinedToTheCallingThread() throws Exception {
        ConfinedChecks.keysValuesAndPieces(this::open, longestInput() / 4);
    }

    @Test
    final void anInterruptLosesNothingAndIsNotSwallowed() {
        ResourceChecks.interrupts(sorter(), longestInput() / 4);
    }
}
