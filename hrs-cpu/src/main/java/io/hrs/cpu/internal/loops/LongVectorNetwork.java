package io.hrs.cpu.internal.loops;

import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * A bitonic sorting network for eight vectors of any width. The vectors are the rows of a matrix whose words are ranked
 * column by column, so that most comparisons are between whole rows and need no shuffle.
 *
 * <p>Each step takes its rows from memory and puts them back: a vector that crosses a call is boxed, and HotSpot fails to
 * compile the whole network as one method. Lanes are shuffled as ints, which takes one instruction with AVX2.
 */
final class LongVectorNetwork {
    static final VectorSpecies<Long> SPECIES = LongVector.SPECIES_256.withShape(VectorShape.forBitSize(Vectors.BITS));
    static final int LANES = SPECIES.length();
    static final int INTS_PER_WORD = Long.SIZE / Float.SIZE;

    private static final int WINDOW_LENGTH = Vectors.WINDOW * LANES;
    private static final VectorSpecies<Integer> AS_INTS = SPECIES.withLanes(int.class);
    private static final int[] IDENTITY = IntVector.zero(AS_INTS).addIndex(1).toArray();

    private static final int[] PARTNERS = listPartners();

    private LongVectorNetwork() {}

    /** The shuffles of the bitonic network within one vector, whose first step in each round compares mirror images. */
    private static int[] listPartners() {
        IntStream.Builder steps = IntStream.builder();
        for (int half = 1; half < LANES; half *= 2) {
            steps.add(2 * half - 1);
            for (int distance = half / 2; distance > 0; distance /= 2) {
                steps.add(distance);
            }
        }
        return steps.build()
                .flatMap(bits -> Arrays.stream(IDENTITY).map(lane -> lane ^ (bits * INTS_PER_WORD)))
                .toArray();
    }

    /** Each step takes all the windows in turn, so that the processor can overlap them. */
    static void sort(@Word long[] words, int[] starts, int count, int shift, @Word long[] rows) {
        int end = count * WINDOW_LENGTH;
        for (int window = 0; window < count; window++) {
            sortColumns(words, starts[window], rows, window * WINDOW_LENGTH);
        }
        for (int half = 1; half < LANES; half *= 2) {
            exchangeMirrored(rows, end, 2 * half - 1);
            for (int distance = half / 2; distance > 0; distance /= 2) {
                exchangeColumns(rows, end, distance);
            }
            mergeRows(rows, end);
        }
        for (int window = 0; window < count; window++) {
            transpose(rows, window * WINDOW_LENGTH, words, starts[window] + shift);
        }
    }

    /** Sorts each of four vectors on its own. Side by side they hide each other's latency. */
    static void sortFourRows(@Word long[] rows, int at) {
        IntVector own = IntVector.fromArray(AS_INTS, IDENTITY, 0);
        LongVector a = LongVector.fromArray(SPECIES, rows, at);
        LongVector b = LongVector.fromArray(SPECIES, rows, at + LANES);
        LongVector c = LongVector.fromArray(SPECIES, rows, at + 2 * LANES);
        LongVector d = LongVector.fromArray(SPECIES, rows, at + 3 * LANES);
        for (int step = 0; step < PARTNERS.length; step += IDENTITY.length) {
            IntVector partners = IntVector.fromArray(AS_INTS, PARTNERS, step);
            VectorMask<Long> lower = own.reinterpretAsLongs().lt(partners.reinterpretAsLongs());
            LongVector p = partners.selectFrom(a.reinterpretAsInts()).reinterpretAsLongs();
            LongVector q = partners.selectFrom(b.reinterpretAsInts()).reinterpretAsLongs();
            LongVector r = partners.selectFrom(c.reinterpretAsInts()).reinterpretAsLongs();
            LongVector s = partners.selectFrom(d.reinterpretAsInts()).reinterpretAsLongs();
            a = a.max(p).blend(a.min(p), lower);
            b = b.max(q).blend(b.min(q), lower);
            c = c.max(r).blend(c.min(r), lower);
            d = d.max(s).blend(d.min(s), lower);
        }
        a.intoArray(rows, at);
        b.intoArray(rows, at + LANES);
        c.intoArray(rows, at + 2 * LANES);
        d.intoArray(rows, at + 3 * LANES);
    }

    /** The 19 comparators that eight words need. */
    private static void sortColumns(@Word long[] words, int source, @Word long[] rows, int at) {
        LongVector a0 = LongVector.fromArray(SPECIES, words, source);
        LongVector a1 = LongVector.fromArray(SPECIES, words, source + LANES);
        LongVector a2 = LongVector.fromArray(SPECIES, words, source + 2 * LANES);
        LongVector a3 = LongVector.fromArray(SPECIES, words, source + 3 * LANES);
        LongVector a4 = LongVector.fromArray(SPECIES, words, source + 4 * LANES);
        LongVector a5 = LongVector.fromArray(SPECIES, words, source + 5 * LANES);
        LongVector a6 = LongVector.fromArray(SPECIES, words, source + 6 * LANES);
        LongVector a7 = LongVector.fromArray(SPECIES, words, source + 7 * LANES);
        LongVector b0 = a0.min(a2);
        LongVector b2 = a0.max(a2);
        LongVector b1 = a1.min(a3);
        LongVector b3 = a1.max(a3);
        LongVector b4 = a4.min(a6);
        LongVector b6 = a4.max(a6);
        LongVector b5 = a5.min(a7);
        LongVector b7 = a5.max(a7);
        a0 = b0.min(b4);
        a4 = b0.max(b4);
        a1 = b1.min(b5);
        a5 = b1.max(b5);
        a2 = b2.min(b6);
        a6 = b2.max(b6);
        a3 = b3.min(b7);
        a7 = b3.max(b7);
        b0 = a0.min(a1);
        b1 = a0.max(a1);
        b2 = a2.min(a3);
        b3 = a2.max(a3);
        b4 = a4.min(a5);
        b5 = a4.max(a5);
        b6 = a6.min(a7);
        b7 = a6.max(a7);
        a2 = b2.min(b4);
        a4 = b2.max(b4);
        a3 = b3.min(b5);
        a5 = b3.max(b5);
        a1 = b1.min(a4);
        b4 = b1.max(a4);
        b3 = a3.min(b6);
        a6 = a3.max(b6);
        b1 = a1.min(a2);
        b2 = a1.max(a2);
        a3 = b3.min(b4);
        a4 = b3.max(b4);
        b5 = a5.min(a6);
        b6 = a5.max(a6);
        b0.intoArray(rows, at);
        b1.intoArray(rows, at + LANES);
        b2.intoArray(rows, at + 2 * LANES);
        a3.intoArray(rows, at + 3 * LANES);
        a4.intoArray(rows, at + 4 * LANES);
        b5.intoArray(rows, at + 5 * LANES);
        b6.intoArray(rows, at + 6 * LANES);
        b7.intoArray(rows, at + 7 * LANES);
    }

    /** Compares each word with its mirror image in the block of columns whose numbers differ only in {@code bits}. */
    private static void exchangeMirrored(@Word long[] rows, int end, int bits) {
        IntVector own = IntVector.fromArray(AS_INTS, IDENTITY, 0);
        IntVector partners = own.lanewise(XOR, bits * INTS_PER_WORD);
        VectorMask<Long> lower = own.reinterpretAsLongs().lt(partners.reinterpretAsLongs());
        for (int at = 0; at < end; at += WINDOW_LENGTH) {
            for (int row = 0; row < Vectors.WINDOW / 2; row++) {
                int mirror = at + (Vectors.WINDOW - 1 - row) * LANES;
                LongVector a = LongVector.fromArray(SPECIES, rows, at + row * LANES);
                LongVector b = partners.selectFrom(
                                LongVector.fromArray(SPECIES, rows, mirror).reinterpretAsInts())
                        .reinterpretAsLongs();
                VectorMask<Long> swap = b.lt(a).eq(lower);
                a.blend(b, swap).intoArray(rows, at + row * LANES);
                partners.selectFrom(b.blend(a, swap).reinterpretAsInts())
                        .reinterpretAsLongs()
                        .intoArray(rows, mirror);
            }
        }
    }

    /** Compares the words of each row whose columns differ in just the bits of {@code distance}. */
    private static void exchangeColumns(@Word long[] rows, int end, int distance) {
        IntVector own = IntVector.fromArray(AS_INTS, IDENTITY, 0);
        IntVector partners = own.lanewise(XOR, distance * INTS_PER_WORD);
        VectorMask<Long> lower = own.reinterpretAsLongs().lt(partners.reinterpretAsLongs());
        for (int at = 0; at < end; at += LANES) {
            LongVector a = LongVector.fromArray(SPECIES, rows, at);
            LongVector b = partners.selectFrom(a.reinterpretAsInts()).reinterpretAsLongs();
            a.blend(b, b.lt(a).eq(lower)).intoArray(rows, at);
        }
    }

    /** Compares rows that are 4, 2 and 1 apart. */
    private static void mergeRows(@Word long[] rows, int end) {
        for (int at = 0; at < end; at += WINDOW_LENGTH) {
            LongVector a0 = LongVector.fromArray(SPECIES, rows, at);
            LongVector a1 = LongVector.fromArray(SPECIES, rows, at + LANES);
            LongVector a2 = LongVector.fromArray(SPECIES, rows, at + 2 * LANES);
            LongVector a3 = LongVector.fromArray(SPECIES, rows, at + 3 * LANES);
            LongVector a4 = LongVector.fromArray(SPECIES, rows, at + 4 * LANES);
            LongVector a5 = LongVector.fromArray(SPECIES, rows, at + 5 * LANES);
            LongVector a6 = LongVector.fromArray(SPECIES, rows, at + 6 * LANES);
            LongVector a7 = LongVector.fromArray(SPECIES, rows, at + 7 * LANES);
            LongVector b0 = a0.min(a4);
            LongVector b4 = a0.max(a4);
            LongVector b1 = a1.min(a5);
            LongVector b5 = a1.max(a5);
            LongVector b2 = a2.min(a6);
            LongVector b6 = a2.max(a6);
            LongVector b3 = a3.min(a7);
            LongVector b7 = a3.max(a7);
            a0 = b0.min(b2);
            a2 = b0.max(b2);
            a1 = b1.min(b3);
            a3 = b1.max(b3);
            a4 = b4.min(b6);
            a6 = b4.max(b6);
            a5 = b5.min(b7);
            a7 = b5.max(b7);
            b0 = a0.min(a1);
            b1 = a0.max(a1);
            b2 = a2.min(a3);
            b3 = a2.max(a3);
            b4 = a4.min(a5);
            b5 = a4.max(a5);
            b6 = a6.min(a7);
            b7 = a6.max(a7);
            b0.intoArray(rows, at);
            b1.intoArray(rows, at + LANES);
            b2.intoArray(rows, at + 2 * LANES);
            b3.intoArray(rows, at + 3 * LANES);
            b4.intoArray(rows, at + 4 * LANES);
            b5.intoArray(rows, at + 5 * LANES);
            b6.intoArray(rows, at + 6 * LANES);
            b7.intoArray(rows, at + 7 * LANES);
        }
    }

    /** Each round trades the lowest bit of a word's row number for one bit of its column number. */
    private static void transpose(@Word long[] rows, int at, @Word long[] words, int target) {
        LongVector a0 = LongVector.fromArray(SPECIES, rows, at);
        LongVector a1 = LongVector.fromArray(SPECIES, rows, at + LANES);
        LongVector a2 = LongVector.fromArray(SPECIES, rows, at + 2 * LANES);
        LongVector a3 = LongVector.fromArray(SPECIES, rows, at + 3 * LANES);
        LongVector a4 = LongVector.fromArray(SPECIES, rows, at + 4 * LANES);
        LongVector a5 = LongVector.fromArray(SPECIES, rows, at + 5 * LANES);
        LongVector a6 = LongVector.fromArray(SPECIES, rows, at + 6 * LANES);
        LongVector a7 = LongVector.fromArray(SPECIES, rows, at + 7 * LANES);
        IntVector own = IntVector.fromArray(AS_INTS, IDENTITY, 0);
        for (int distance = 1; distance < LANES; distance *= 2) {
            IntVector partners = own.lanewise(XOR, distance * INTS_PER_WORD);
            VectorMask<Long> upper = partners.reinterpretAsLongs().lt(own.reinterpretAsLongs());
            LongVector b0 =
                    partners.selectFrom(a1.blend(a0, upper).reinterpretAsInts()).reinterpretAsLongs();
            LongVector b1 =
                    partners.selectFrom(a3.blend(a2, upper).reinterpretAsInts()).reinterpretAsLongs();
            LongVector b2 =
                    partners.selectFrom(a5.blend(a4, upper).reinterpretAsInts()).reinterpretAsLongs();
            LongVector b3 =
                    partners.selectFrom(a7.blend(a6, upper).reinterpretAsInts()).reinterpretAsLongs();
            LongVector c0 = b0.blend(a1, upper);
            LongVector c1 = b1.blend(a3, upper);
            a0 = a0.blend(b0, upper);
            a1 = a2.blend(b1, upper);
            a2 = a4.blend(b2, upper);
            a3 = a6.blend(b3, upper);
            a6 = b2.blend(a5, upper);
            a7 = b3.blend(a7, upper);
            a4 = c0;
            a5 = c1;
        }
        a0.intoArray(words, target);
        a1.intoArray(words, target + LANES);
        a2.intoArray(words, target + 2 * LANES);
        a3.intoArray(words, target + 3 * LANES);
        a4.intoArray(words, target + 4 * LANES);
        a5.intoArray(words, target + 5 * LANES);
        a6.intoArray(words, target + 6 * LANES);
        a7.intoArray(words, target + 7 * LANES);
    }
}
