package io.hrs.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.Sorter;
import io.hrs.Sorters;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One sort of a copy of some keys, judged against the oracle. The columns are slices between guard elements. */
final class Trial {
    private static final int GUARD_LENGTH = 3;
    private static final long GUARD_BITS = 0x5A;
    /** A value is its row times this odd number, which uses every bit of the value and can be undone. */
    private static final long SCRAMBLE = 0x9E3779B97F4A7C15L;
    /** The inverse of {@link #SCRAMBLE} modulo 2^64. */
    private static final long UNSCRAMBLE = 0xF1DE83E19937733DL;

    private static final Sorter ORACLE = Sorters.open("reference");

    /** Where a column lies. */
    interface Memory {
        Column allocate(ElementType type, int length);
    }

    private final Column input;
    private final SortOptions options;
    private final Memory keyMemory;
    private final Column guardedKeys;
    private final @Nullable Column guardedValues;

    Trial(Column input, @Nullable ElementType valueType, SortOptions options) {
        this(input, valueType, options, Layout.ARRAY);
    }

    Trial(Column input, @Nullable ElementType valueType, SortOptions options, Layout layout) {
        this(input, valueType, options, layout, layout);
    }

    Trial(Column input, @Nullable ElementType valueType, SortOptions options, Memory keyMemory, Memory valueMemory) {
        this.input = input;
        this.options = options;
        this.keyMemory = keyMemory;
        guardedKeys = guard(input, keyMemory);
        guardedValues = valueType == null ? null : guard(values(valueType), valueMemory);
    }

    private Column values(ElementType type) {
        return Keys.of(type, (int) input.length(), row -> row * SCRAMBLE);
    }

    private static Column guard(Column content, Memory memory) {
        Column guarded = memory.allocate(content.type(), (int) content.length() + 2 * GUARD_LENGTH);
        for (int i = 0; i < GUARD_LENGTH; i++) {
            guarded.setBits(i, GUARD_BITS);
            guarded.setBits(guarded.length() - 1 - i, GUARD_BITS);
        }
        content.copyTo(inside(guarded));
        return content.isUnsigned() ? guarded.asUnsigned() : guarded;
    }

    private static Column inside(Column guarded) {
        return guarded.slice(GUARD_LENGTH, guarded.length() - GUARD_LENGTH);
    }

    /** Sorts and checks the result. */
    SortStats check(Sorter sorter) {
        SortStats stats = run(sorter);
        assertSorted();
        return stats;
    }

    SortStats run(Sorter sorter) {
        return guardedValues == null
                ? sorter.sort(inside(guardedKeys), options)
                : sorter.sort(inside(guardedKeys), inside(guardedValues), options);
    }

    /** Runs another operation on the keys and values. */
    void apply(BiConsumer<Column, Column> operation) {
        operation.accept(inside(guardedKeys), inside(Objects.requireNonNull(guardedValues)));
    }

    void assertSorted() {
        Column keys = inside(guardedKeys);
        if (options.isStable()) {
            assertGuards();
            Column expectedKeys = Keys.copy(input);
            if (guardedValues == null) {
                ORACLE.sort(expectedKeys, options);
            } else {
                Column expectedValues = values(guardedValues.type());
                ORACLE.sort(expectedKeys, expectedValues, options);
                assertSame(expectedValues, inside(guardedValues), "values");
            }
            assertSame(expectedKeys, keys, "keys");
        } else {
            assertNothingLost();
            // The oracle is stable, so it leaves keys as they are exactly if they are in order.
            Column expectedKeys = Keys.copy(keys);
            ORACLE.sort(expectedKeys, options.stable());
            assertSame(expectedKeys, keys, "keys");
        }
    }

    /** Asserts that every key is still there with its own value, in any order. Values must be 32 bits or wider. */
    void assertNothingLost() {
        assertGuards();
        long[] before = Keys.bits(input);
        long[] after = Keys.bits(inside(guardedKeys));
        if (guardedValues == null) {
            Arrays.sort(before);
            Arrays.sort(after);
            assertArrayEquals(before, after, () -> "keys were lost or changed: " + this);
            return;
        }
        Column values = inside(guardedValues);
        long valueMask = -1L >>> (Long.SIZE - values.type().bits());
        BitSet seen = new BitSet();
        for (int i = 0; i < after.length; i++) {
            long row = (values.getBits(i) * UNSCRAMBLE) & valueMask;
            if (row < 0 || row >= before.length || seen.get((int) row)) {
                fail("the value at index " + i + " is made up or repeated: " + this);
            }
            if (before[(int) row] != after[i]) {
                fail("the key at index " + i + " is not the one its value came with: " + this);
            }
            seen.set((int) row);
        }
    }

    private void assertSame(Column expected, Column actual, String what) {
        assertArrayEquals(Keys.bits(expected), Keys.bits(actual), () -> what + " differ from the oracle's: " + this);
    }

    private void assertGuards() {
        assertGuards(guardedKeys);
        if (guardedValues != null) {
            assertGuards(guardedValues);
        }
    }

    private void assertGuards(Column guarded) {
        for (int i = 0; i < GUARD_LENGTH; i++) {
            assertEquals(GUARD_BITS, guarded.getBits(i), () -> "written before the slice: " + this);
            assertEquals(
                    GUARD_BITS, guarded.getBits(guarded.length() - 1 - i), () -> "written past the slice: " + this);
        }
    }

    /** Checks an argsort by treating the indexes as the values of a pair sort. */
    static void checkArgsort(Sorter sorter, Column input, SortOptions options) {
        Column keys = Keys.copy(input);
        int[] order = sorter.argsort(keys, options);
        assertArrayEquals(Keys.bits(input), Keys.bits(keys), "argsort changed the keys");
        assertEquals(input.length(), order.length, "the number of indexes");
        Trial trial = new Trial(input, ElementType.INT, options);
        Keys.of(input.type(), order.length, i -> input.getBits(order[i])).copyTo(inside(trial.guardedKeys));
        Keys.of(ElementType.INT, order.length, i -> order[i] * SCRAMBLE)
                .copyTo(inside(Objects.requireNonNull(trial.guardedValues)));
        trial.assertSorted();
    }

    @Override
    public String toString() {
        return input + (guardedValues == null ? "" : " with " + guardedValues.type() + " values") + " in "
                + (keyMemory instanceof Layout ? keyMemory : "confined memory") + ", " + options;
    }
}
