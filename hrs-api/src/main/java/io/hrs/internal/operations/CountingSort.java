package io.hrs.internal.operations;

import io.hrs.Column;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.internal.StackReserve;
import io.hrs.internal.memory.Batch;
import io.hrs.internal.threads.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;

/** Sorts 8- and 16-bit keys alone by counting each value and writing its copies anew. No backend could do with less. */
final class CountingSort {
    /** With fewer keys than a quarter of their possible values, the tables cost more than the keys. */
    private static final int VALUES_PER_KEY = 4;

    private static final int KEYS_PER_THREAD = 1 << 19;
    private static final int STEP = 1 << 17;

    /** Each thread counts in ints, so longer columns take several rounds. */
    private static final long ROUND = 1 << 30;

    private final Column keys;
    private final Workers workers;

    /** The keys' possible bits, in the order asked for. */
    private final char[] values;

    /** Where the copies of each of the values end. */
    private final long[] ends;

    private CountingSort(Engine engine, Column keys, SortOptions options, long memoryLimit) {
        this.keys = keys;
        workers = engine.workers()
                .worthWaking(keys.length(), KEYS_PER_THREAD, keys)
                .atMost(memoryLimit / bytesPerThread(keys));
        values = listValues(keys, options);
        ends = new long[values.length];
        for (long from = 0; from < keys.length(); from += ROUND) {
            count(from, Math.min(keys.length(), from + ROUND));
        }
    }

    /** NaNs tie, and so may keys outside a bit range, which a count cannot keep in order. */
    static boolean suits(Column keys, SortOptions options, long memoryLimit) {
        return ColumnSort.isNarrow(keys)
                && keys.length() * VALUES_PER_KEY >= 1 << keys.type().bits()
                && !options.hasBitRange()
                && !(options.isStable() && Ranking.isHalf(keys))
                && memoryLimit >= bytesPerThread(keys);
    }

    /** An upper bound, since the first thread's share includes the tables that all use. */
    private static long bytesPerThread(Column keys) {
        return (long) tableLength(keys) * (Character.BYTES + Long.BYTES + Integer.BYTES);
    }

    private static int tableLength(Column keys) {
        return 1 << keys.type().bits();
    }

    static SortStats sort(Engine engine, Column keys, SortOptions options, long memoryLimit) {
        SortStats.Builder report = engine.report();
        CountingSort sort = new CountingSort(engine, keys, options, memoryLimit);
        SortStats stats = report.countingPasses(1)
                .bytesMoved(2 * keys.length() * keys.type().bytes())
                .scratchBytes(sort.workers.count() * bytesPerThread(keys))
                .build();
        sort.write(keys);
        return stats;
    }

    /** Fills {@code target} with the keys that a sort would put first. */
    static void first(Engine engine, Column keys, SortOptions options, long memoryLimit, Column target) {
        new CountingSort(engine, keys, options, memoryLimit).write(target);
    }

    private static char[] listValues(Column keys, SortOptions options) {
        char[] values = new char[1 << keys.type().bits()];
        Ranking ranking = Ranking.of(keys, options);
        long nan = Ranking.isHalf(keys) ? ranking.nanRank() : -1;
        int nans = 0;
        // NaNs have one rank, at one end, and take the ranks that no number has from there on.
        int nansOfASign = keys.isFloat16() ? (1 << 10) - 1 : keys.isBFloat16() ? (1 << 7) - 1 : 0;
        int shift = options.isDescending() ? nansOfASign : -nansOfASign;
        for (int bits = 0; bits < values.length; bits++) {
            long rank = ranking.rank(bits);
            values[(int) (rank == nan ? nan ^ nans++ : rank + shift)] = (char) bits;
        }
        return values;
    }

    private void count(long from, long to) {
        List<int[]> tables = Collections.synchronizedList(new ArrayList<>());
        workers.forRanges(from, to, STEP, () -> {
            int[] counts = new int[tableLength(keys)];
            tables.add(counts);
            Batch batch = new Batch(keys.hasArray() ? 0 : keys.length());
            return (start, end) -> count(start, end, counts, batch);
        });
        for (int[] counts : tables) {
            long sum = 0;
            for (int i = 0; i < values.length; i++) {
                sum += counts[values[i]];
                ends[i] += sum;
            }
        }
    }

    private void count(long from, long to, int[] counts, Batch batch) {
        Object array = keys.hasArray() ? keys.array() : null;
        int start = array == null ? 0 : keys.arrayOffset() + (int) from;
        int end = start + (int) (to - from);
        // An index masked by its array's own length needs no bounds check.
        int mask = counts.length - 1;
        if (array instanceof byte[] bytes) {
            countBytes(bytes, start, end, counts);
        } else if (array instanceof short[] shorts) {
            for (int i = start; i < end; i++) {
                counts[shorts[i] & mask]++;
            }
        } else if (array instanceof char[] chars) {
            for (int i = start; i < end; i++) {
                counts[chars[i] & mask]++;
            }
        } else {
            for (long at = from; at < to; at += Batch.LENGTH) {
                int count = (int) Math.min(Batch.LENGTH, to - at);
                batch.read(keys, at, count);
                for (int i = 0; i < count; i++) {
                    counts[(int) batch.words[i] & mask]++;
                }
            }
        }
    }

    /** A table whose length the compiler can see needs no bounds check. Written just so, the loop compiles to code that is a third faster. */
    private static void countBytes(byte[] bytes, int from, int to, int[] counts) {
        int[] table = new int[1 << Byte.SIZE];
        for (int i = to; i > from; ) {
            table[bytes[--i] & 0xFF]++;
        }
        for (int value = 0; value < table.length; value++) {
            counts[value] += table[value];
        }
    }

    /** Once it has begun, some keys exist only as counts, so it allocates nothing and runs to its end. */
    private void write(Column target) {
        int size = workers.worthWaking(target.length(), KEYS_PER_THREAD).count();
        IntConsumer stripes =
                stripe -> write(target, target.length() * stripe / size, target.length() * (stripe + 1) / size);
        StackReserve.require(StackReserve.FOR_A_PHASE);
        workers.team().run(size, stripes);
    }

    private void write(Column target, long from, long to) {
        Object array = target.hasArray() ? target.array() : null;
        int offset = array == null ? 0 : target.arrayOffset();
        long at = from;
        for (int i = 0; at < to; i++) {
            long end = Math.min(to, ends[i]);
            if (end <= at) {
                continue;
            }
            if (array instanceof byte[] bytes) {
                Arrays.fill(bytes, offset + (int) at, offset + (int) end, (byte) values[i]);
            } else if (array instanceof short[] shorts) {
                Arrays.fill(shorts, offset + (int) at, offset + (int) end, (short) values[i]);
            } else if (array instanceof char[] chars) {
                Arrays.fill(chars, offset + (int) at, offset + (int) end, values[i]);
            } else {
                for (long place = at; place < end; place++) {
                    target.setBits(place, values[i]);
                }
            }
            at = end;
        }
    }
}
