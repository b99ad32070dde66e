package io.hrs.cpu.internal.loops;

import static io.hrs.cpu.internal.loops.LongFloatCodes.NAN_COUNT;
import static io.hrs.cpu.internal.loops.LongVectorNetwork.INTS_PER_WORD;
import static io.hrs.cpu.internal.loops.LongVectorNetwork.LANES;
import static io.hrs.cpu.internal.loops.LongVectorNetwork.SPECIES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops written with the Vector API. They use only what JDK 17's incubator module has. No other class names this
 * one, so a JVM without the module never loads it.
 */
final class LongVectorLoops extends LongVectorSteps {
    /** A partition looks up a shuffle for each outcome of a comparison, and 16 lanes would have too many. */
    private static final VectorSpecies<Long> PART = LANES <= Byte.SIZE ? SPECIES : LongVector.SPECIES_256;

    private static final VectorSpecies<Integer> PART_AS_INTS = PART.withLanes(int.class);
    private static final int PART_LANES = PART.length();
    private static final int[] LESSER_FIRST = listShuffles();

    private static final DoubleVector REAL =
            DoubleVector.zero(DoubleVector.SPECIES_256.withShape(SPECIES.vectorShape()));

    /** Added to a small number, this leaves it rounded in the low bits of the sum. */
    private static final @Word double ROUNDER = Long.SIZE == Double.SIZE ? 0x1.8p52f : 0x1.8p23f;

    private static final @Word long[] LANE_NUMBERS =
            LongVector.zero(SPECIES).addIndex(1).toArray();

    LongVectorLoops() {}

    /** For each mask, the shuffle that puts the lanes which are set first, and keeps the order within both kinds. */
    private static int[] listShuffles() {
        int[] shuffles = new int[PART_AS_INTS.length() << PART_LANES];
        int at = 0;
        for (int mask = 0; mask < 1 << PART_LANES; mask++) {
            for (int set = 1; set >= 0; set--) {
                for (int index = 0; index < PART_AS_INTS.length(); index++) {
                    if (((mask >> (index / INTS_PER_WORD)) & 1) == set) {
                        shuffles[at++] = index;
                    }
                }
            }
        }
        return shuffles;
    }

    @Override
    public int windowLength() {
        return Vectors.WINDOW * LANES;
    }

    @Override
    public int nextFall(@Word long[] words, int from, int to) {
        return super.nextFall(words, skipOrdered(words, from, to, 0), to);
    }

    @Override
    public int nextRise(@Word long[] words, int from, int to) {
        return super.nextRise(words, skipOrdered(words, from, to, 1), to);
    }

    /** Skips whole vectors in which no word falls, or if {@code falling} is 1, in which none rises. */
    private static int skipOrdered(@Word long[] words, int from, int to, int falling) {
        int i = from;
        while (i < to - LANES
                && !LongVector.fromArray(SPECIES, words, i - falling)
                        .lt(LongVector.fromArray(SPECIES, words, i - 1 + falling))
                        .anyTrue()) {
            i += LANES;
        }
        return i;
    }

    @Override
    public void widen(@Word long[] bounds, @Word long[] words, int from, int to) {
        LongVector min = LongVector.broadcast(SPECIES, bounds[0]);
        LongVector max = LongVector.broadcast(SPECIES, bounds[1]);
        int i = from;
        for (; i < to - 2 * LANES; i += 2 * LANES) {
            LongVector first = LongVector.fromArray(SPECIES, words, i);
            LongVector second = LongVector.fromArray(SPECIES, words, i + LANES);
            min = min.min(first.min(second));
            max = max.max(first.max(second));
        }
        bounds[0] = min.reduceLanes(VectorOperators.MIN);
        bounds[1] = max.reduceLanes(VectorOperators.MAX);
        super.widen(bounds, words, i, to);
    }

    /** The compiler does not vectorise a copy between types. The last vector overlaps the one before it. */
    @Override
    public boolean tryRead(@Word double[] numbers, int from, @Word long[] words, int to, int count) {
        try {
            for (int i = 0; i < count - LANES; i += LANES) {
                read(numbers, from + i, words, to + i);
            }
            if (count >= LANES) {
                read(numbers, from + count - LANES, words, to + count - LANES);
            }
            return count >= LANES;
        } catch (VirtualMachineError notCompiledAndShortOfMemory) {
            return false;
        }
    }

    private static void read(@Word double[] numbers, int from, @Word long[] words, int to) {
        DoubleVector.fromArray(REAL.species(), numbers, from)
                .reinterpretAsLongs()
                .intoArray(words, to);
    }

    @Override
    public boolean tryWrite(@Word long[] words, int from, @Word double[] numbers, int to, int count) {
        try {
            for (int i = 0; i < count - LANES; i += LANES) {
                write(words, from + i, numbers, to + i);
            }
            if (count >= LANES) {
                write(words, from + count - LANES, numbers, to + count - LANES);
            }
            return count >= LANES;
        } catch (VirtualMachineError notCompiledAndShortOfMemory) {
            return false;
        }
    }

    private static void write(@Word long[] words, int from, @Word double[] numbers, int to) {
        LongVector.fromArray(SPECIES, words, from).reinterpretAsDoubles().intoArray(numbers, to);
    }

    @Override
    public void listDigits(
            @Word long[] words, int from, int to, @Word double low, @Word double scale, @Word long[] digits, int at) {
        for (int next = from; next < to; next += LANES) {
            int i = Math.min(next, to - LANES);
            LongVector ordered = LongVector.fromArray(SPECIES, words, i).add(NAN_COUNT);
            LongVector bits = ordered.lanewise(
                    VectorOperators.XOR,
                    ordered.lanewise(VectorOperators.ASHR, Long.SIZE - 1).and(Long.MAX_VALUE));
            bits.reinterpretAsDoubles()
                    .sub(low)
                    .mul(scale)
                    .add(ROUNDER)
                    .reinterpretAsLongs()
                    .intoArray(digits, at + i - from);
        }
    }

    @Override
    public int vectorLength() {
        return LANES;
    }

    @Override
    public void sortEachVector(@Word long[] words, int[] starts, int[] ends, int count, @Word long[] target) {
        LongVector lanes = LongVector.fromArray(SPECIES, LANE_NUMBERS, 0);
        LongVector greatest = LongVector.broadcast(SPECIES, Long.MAX_VALUE);
        for (int i = 0; i < count; i++) {
            int from = Math.min(starts[i], words.length - LANES);
            greatest.blend(LongVector.fromArray(SPECIES, words, from), lanes.lt(ends[i] - from))
                    .blend(greatest, lanes.lt(starts[i] - from))
                    .intoArray(target, i * LANES);
        }
        for (int i = 0; i < count; i += 4) {
            LongVectorNetwork.sortFourRows(target, i * LANES);
        }
        for (int i = 0, at = 0; i < count; i++) {
            LongVector.fromArray(SPECIES, target, i * LANES).intoArray(target, at);
            at += ends[i] - starts[i];
        }
    }

    @Override
    public int longestNetwork() {
        return LANES < Byte.SIZE ? 64 : 128;
    }

    @Override
    public void exchangeRows(@Word long[] matrix, byte[] pairs, int columns) {
        for (int column = 0; column < columns; column += 2 * LANES) {
            for (int pair = 0; pair < pairs.length; pair += 2) {
                int low = pairs[pair] * MATRIX_COLUMNS + column;
                int high = pairs[pair + 1] * MATRIX_COLUMNS + column;
                LongVector a = LongVector.fromArray(SPECIES, matrix, low);
                LongVector b = LongVector.fromArray(SPECIES, matrix, high);
                LongVector c = LongVector.fromArray(SPECIES, matrix, low + LANES);
                LongVector d = LongVector.fromArray(SPECIES, matrix, high + LANES);
                a.min(b).intoArray(matrix, low);
                c.min(d).intoArray(matrix, low + LANES);
                a.max(b).intoArray(matrix, high);
                c.max(d).intoArray(matrix, high + LANES);
            }
        }
    }

    /** Each vector is shuffled once and stored twice: behind the lesser words so far, and before the greater ones. */
    @Override
    public int partition(@Word long[] words, int from, int to, @Word long pivot, int spareEnd) {
        LongVector pivots = LongVector.broadcast(PART, pivot);
        LongVector following = LongVector.fromArray(PART, words, to);
        int lesserEnd = from;
        int i = from;
        while (true) {
            LongVector vector = LongVector.fromArray(PART, words, i);
            int lesser = (int) vector.lt(pivots).toLong();
            vector = IntVector.fromArray(PART_AS_INTS, LESSER_FIRST, lesser * PART_AS_INTS.length())
                    .selectFrom(vector.reinterpretAsInts())
                    .reinterpretAsLongs();
            vector.intoArray(words, lesserEnd);
            int greater = i - lesserEnd;
            lesserEnd += Integer.bitCount(lesser);
            if (i >= to - PART_LANES) {
                // The last vector's greater words are in place, followed by any that it read past the end.
                following.intoArray(words, to);
                System.arraycopy(words, spareEnd - greater, words, to - greater, greater);
                return lesserEnd;
            }
            i += PART_LANES;
            vector.intoArray(words, spareEnd - greater - PART_LANES);
        }
    }

    @Override
    public void sortWindows(@Word long[] words, int[] starts, int count, int shift, @Word long[] room) {
        LongVectorNetwork.sort(words, starts, count, shift, room);
    }
}
