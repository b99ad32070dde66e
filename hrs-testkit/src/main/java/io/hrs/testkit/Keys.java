package io.hrs.testkit;

import io.hrs.Column;
import io.hrs.ElementType;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;

/** Hand-built inputs for the contract. */
final class Keys {
    static final List<ElementType> WIDE_TYPES =
            List.of(ElementType.INT, ElementType.LONG, ElementType.FLOAT, ElementType.DOUBLE);
    static final List<ElementType> INTEGER_TYPES = List.of(ElementType.INT, ElementType.LONG);
    static final List<ElementType> FLOATING_TYPES = List.of(ElementType.FLOAT, ElementType.DOUBLE);

    private Keys() {}

    static Column of(ElementType type, int length, IntToLongFunction bitsAt) {
        Column column = Column.allocateArray(type, length);
        for (int i = 0; i < length; i++) {
            column.setBits(i, bitsAt.applyAsLong(i));
        }
        return column;
    }

    /** Random bit patterns, half of them replaced by {@link #edges}. */
    static Column awkward(ElementType type, int length) {
        long[] edges = edges(type);
        return of(type, length, i -> {
            long random = Distribution.mix(31L * length + i);
            return random < 0 ? edges[Math.floorMod(random, edges.length)] : Distribution.mix(random);
        });
    }

    /**
     * Keys that invite a sorter to guess from a sample: up to five fields among constant bits, perhaps sparse, perhaps of both
     * signs, and perhaps with some keys that break the pattern.
     */
    static Column packedFields(ElementType type, int length, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        long fields = random.ints(1 + random.nextInt(5), 0, type.bits())
                .mapToLong(from -> ((2L << random.nextInt(13)) - 1) << from)
                .reduce(0, (a, b) -> a | b);
        long constant = random.nextBoolean() ? 0 : random.nextLong() & ~fields;
        boolean sparse = random.nextInt(3) == 0;
        boolean bothSigns = random.nextInt(3) == 0;
        double strays = new double[] {0, 0, 2.0 / length, 0.01, 0.2}[random.nextInt(5)];
        return of(type, length, i -> {
            long key = constant
                    | (fields & random.nextLong() & (sparse ? random.longs(2).reduce(-1, (a, b) -> a & b) : -1));
            key ^= random.nextDouble() < strays ? 1L << random.nextInt(type.bits()) : 0;
            long negated = type.isFloatingPoint() ? key ^ (1L << (type.bits() - 1)) : ~key;
            return bothSigns && random.nextBoolean() ? negated : key;
        });
    }

    /**
     * Where bit mappings go wrong, with either sign: zero, the smallest and largest magnitudes, and for floating-point
     * types infinity and NaNs, signalling and quiet.
     */
    static long[] edges(ElementType type) {
        long sign = 1L << (type.bits() - 1);
        long infinity = type == ElementType.FLOAT ? 0x7F800000L : 0x7FF0000000000000L;
        long quietNan = infinity | (infinity >> 1);
        long[] magnitudes = type.isFloatingPoint()
                ? new long[] {0, 1, infinity - 1, infinity, infinity + 1, quietNan, quietNan + 77, sign - 1}
                : new long[] {0, 1, sign - 2, sign - 1};
        long[] edges = new long[2 * magnitudes.length];
        for (int i = 0; i < edges.length; i++) {
            edges[i] = magnitudes[i / 2] | (i % 2 * sign);
        }
        return edges;
    }

    static long[] bits(Column column) {
        long[] bits = new long[Math.toIntExact(column.length())];
        for (int i = 0; i < bits.length; i++) {
            bits[i] = column.getBits(i);
        }
        return bits;
    }

    static Column copy(Column column) {
        Column copy = Column.allocateArray(column.type(), Math.toIntExact(column.length()));
        column.copyTo(copy);
        return like(column, copy);
    }

    /** Returns a view of a column that compares as the model does. */
    static Column like(Column model, Column column) {
        if (model.isFloat16() || model.isBFloat16()) {
            return model.isFloat16() ? column.asFloat16() : column.asBFloat16();
        }
        return model.isUnsigned() ? column.asUnsigned() : column;
    }
}
