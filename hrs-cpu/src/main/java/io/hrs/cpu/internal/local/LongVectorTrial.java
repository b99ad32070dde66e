package io.hrs.cpu.internal.local;

import io.hrs.cpu.internal.loops.LongFloatCodes;
import io.hrs.cpu.internal.loops.LongLoops;
import io.hrs.cpu.internal.loops.LongVectorSteps;
import io.hrs.cpu.internal.loops.Vectors;
import io.hrs.cpu.internal.loops.Word;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.cpu.internal.plan.SortKind;
import io.hrs.internal.Log;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Finds out where vectors are faster in this process. That depends on the processor, and until C2 has compiled them they are
 * a hundred times slower. So no sort waits: a daemon thread times local sorts with and without vectors, switches them on
 * for each {@link Spread} on which they win, and ends. The state is static because compiled code is.
 */
public final class LongVectorTrial {
    /** A program that sorts fewer words than this would not live to gain from the compiler's work. */
    private static final long MIN_WORDS = 1 << 22;

    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);
    /** Vector code counts as compiled when it is within this factor of scalar code. */
    private static final int COMPILED = 4;
    /** Vectors that lose get another chance after a pause, since the compiler may have been busy with other code. */
    private static final int ATTEMPTS = 4;

    private static final long PAUSE_MILLIS = 500;

    /** The best of this many rounds decides. */
    private static final int ROUNDS = 300;
    /** Vectors must take less than this share of the time, since a close result could be noise. */
    private static final double WIN = 0.95;

    private static final int LENGTH = 1 << 15;

    /** A sparse word is the AND of this many random ones. */
    private static final int SPARSE_WORDS = 4;

    /** The spreads that vectors sort. */
    private static volatile Map<Spread, LongVectorSteps> winners = new EnumMap<>(Spread.class);

    private static volatile boolean started;
    private static long expected;

    static {
        if (Vectors.areForced()) {
            started = true;
            LongVectorSteps vectors = LongVectorSteps.load();
            for (Spread spread : Spread.values()) {
                winners.put(spread, vectors);
            }
            LongLoops.adopt(vectors);
        }
    }

    private final LongVectorSteps vectors = LongVectorSteps.load();
    private final SplittableRandom random = new SplittableRandom(1);
    private final @Word long[] forScalar = new @Word long[LENGTH];
    private final @Word long[] forVectors = new @Word long[LENGTH];
    private final @Word double[] numbers = new @Word double[LENGTH];
    private final LongWordSort wordSort;

    private LongVectorTrial() {
        Plan plan = Plan.local(new SortKind(Long.BYTES, 0, false, true), LENGTH);
        wordSort = new LongWordSort(new @Word long[plan.spareLength()], plan.digitBits());
    }

    static @Nullable LongVectorSteps vectorsFor(Spread spread) {
        return winners.get(spread);
    }

    /** Announces a sort of this many words. */
    public static void expect(long words) {
        if (!started && Vectors.areEnabled()) {
            count(words);
        }
    }

    private static synchronized void count(long words) {
        expected += words;
        if (!started && expected >= MIN_WORDS) {
            started = true;
            try {
                Thread thread = new Thread(null, LongVectorTrial::runQuietly, "hrs-vector-trial", 0, false);
                thread.setDaemon(true);
                thread.setContextClassLoader(null);
                thread.start();
            } catch (OutOfMemoryError | SecurityException noThread) {
                Log.of(Vectors.class).debug("Staying with scalar loops", noThread);
            }
        }
    }

    private static void runQuietly() {
        try {
            new LongVectorTrial().run();
        } catch (InterruptedException | RuntimeException | LinkageError | VirtualMachineError e) {
            Log.of(Vectors.class).debug("Staying with scalar loops", e);
        }
    }

    private void run() throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE_NANOS;
        for (Spread spread : Spread.values()) {
            while (timeRatio(spread, LENGTH / 32, ROUNDS / 8) > COMPILED) {
                if (System.nanoTime() - deadline > 0) {
                    throw new IllegalStateException("vector code is not being compiled");
                }
            }
        }
        for (int attempt = 0; attempt < ATTEMPTS && winners.size() < Spread.values().length; attempt++) {
            Thread.sleep(attempt * PAUSE_MILLIS);
            tryTheLosers();
            LongLoops.adopt(vectors);
        }
    }

    private void tryTheLosers() {
        Map<Spread, LongVectorSteps> found = new EnumMap<>(Spread.class);
        found.putAll(winners);
        for (Spread spread : Spread.values()) {
            if (found.containsKey(spread)) {
                continue;
            }
            double ratio = timeRatio(spread, LENGTH, ROUNDS);
            if (ratio < WIN) {
                found.put(spread, vectors);
            }
            Log.of(Vectors.class)
                    .debug("{} {}-bit keys take {} times as long with vectors", spread, Long.SIZE, (float) ratio);
        }
        winners = found;
    }

    /** Returns the best time with vectors over the best without. */
    private double timeRatio(Spread spread, int length, int rounds) {
        double bestScalar = Double.MAX_VALUE;
        double bestVector = Double.MAX_VALUE;
        for (int round = 0; round < rounds; round++) {
            for (int i = 0; i < length; i++) {
                forScalar[i] = draw(spread);
                forVectors[i] = forScalar[i];
            }
            long start = System.nanoTime();
            wordSort.sortWith(null, forScalar, length);
            long middle = System.nanoTime();
            wordSort.sortWith(vectors, forVectors, length);
            bestVector = Math.min(bestVector, (double) (System.nanoTime() - middle));
            bestScalar = Math.min(bestScalar, (double) (middle - start));
            if (!Arrays.equals(forScalar, forVectors)
                    || !copiesAgree(length)
                    || !exchangesAgree(length)
                    || !segmentsAgree()
                    || !scansAgree(length)) {
                throw new IllegalStateException("vector code gave a wrong result");
            }
        }
        return bestVector / bestScalar;
    }

    /** This also has the copies compiled before any sort uses them. */
    private boolean copiesAgree(int length) {
        for (int count = 1; count <= length; count += 1 + count) {
            if (vectors.tryWrite(forVectors, 0, numbers, 0, count)) {
                vectors.tryRead(numbers, 0, forVectors, 0, count);
            }
        }
        return Arrays.equals(forScalar, forVectors);
    }

    private boolean exchangesAgree(int length) {
        byte[] pairs = Networks.COMPARATORS[Networks.SIZES[16]];
        for (int i = 0; i < 16 * LongLoops.MATRIX_COLUMNS; i++) {
            forScalar[i] = draw(Spread.EVEN);
            forVectors[i] = forScalar[i];
        }
        LongLoops.SCALAR.exchangeRows(forScalar, pairs, LongLoops.MATRIX_COLUMNS);
        for (int again = 0; again < 16; again++) {
            vectors.exchangeRows(forVectors, pairs, LongLoops.MATRIX_COLUMNS);
        }
        return Arrays.equals(forScalar, 0, length, forVectors, 0, length);
    }

    /** Some segments touch the end of the words, and their number may be odd. */
    private boolean segmentsAgree() {
        int count = 1 + random.nextInt(LongLoops.MATRIX_COLUMNS);
        int[] ends = random.ints(count, vectors.vectorLength(), LENGTH + 1).toArray();
        ends[0] = LENGTH;
        int[] starts = Arrays.stream(ends)
                .map(end -> end - 1 - random.nextInt(vectors.vectorLength()))
                .toArray();
        @Word long[] expected = new @Word long[count * vectors.vectorLength()];
        LongLoops.SCALAR.sortEachVector(forScalar, starts, ends, count, expected);
        vectors.sortEachVector(forScalar, starts, ends, count, forVectors);
        int length = Arrays.stream(ends).sum() - Arrays.stream(starts).sum();
        return Arrays.equals(expected, 0, length, forVectors, 0, length);
    }

    /** This also has the scans compiled before any sort uses them. */
    private boolean scansAgree(int length) {
        int changed = random.nextInt(length);
        Arrays.fill(forVectors, 0, changed, forVectors[changed]);
        forVectors[random.nextInt(length)] = forVectors[changed];
        for (int from = 1; from < length; from += 1 + from) {
            int to = from + random.nextInt(length - from);
            if (vectors.nextFall(forVectors, from, to) != LongLoops.SCALAR.nextFall(forVectors, from, to)
                    || vectors.nextRise(forVectors, from, to) != LongLoops.SCALAR.nextRise(forVectors, from, to)) {
                return false;
            }
        }
        return true;
    }

    private @Word long draw(Spread spread) {
        return switch (spread) {
            case EVEN -> (@Word long) random.nextLong();
            case CROWDED -> LongFloatCodes.codeOf(random.nextGaussian());
            case SPARSE -> (@Word long) sparseBits();
        };
    }

    private long sparseBits() {
        long bits = -1;
        for (int i = 0; i < SPARSE_WORDS; i++) {
            bits &= random.nextLong();
        }
        return bits;
    }
}
