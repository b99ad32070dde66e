package io.hrs.bench.match;

import io.hrs.Sorter;
import io.hrs.arrow.ArrowSorter;
import io.hrs.arrow.VectorKey;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.arrow.algorithm.sort.DefaultVectorComparators;
import org.apache.arrow.algorithm.sort.IndexSorter;
import org.apache.arrow.algorithm.sort.VectorValueComparator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.IntVector;

/** The order of an Arrow vector with nulls. Its memory lasts as long as the process. */
final class ArrowMatch {
    private static final int LENGTH = 1 << 22;

    /** The peer's time grows with the square of the number of equal keys, so with more nulls it takes many minutes. */
    private static final int ROWS_PER_NULL = 1000;

    private ArrowMatch() {}

    static Match of(Sorter sorter) {
        RootAllocator allocator = new RootAllocator();
        BigIntVector keys = new BigIntVector("keys", allocator);
        IntVector indexes = new IntVector("indexes", allocator);
        keys.allocateNew(LENGTH);
        indexes.allocateNew(LENGTH);
        SplittableRandom random = new SplittableRandom(1);
        for (int row = 0; row < LENGTH; row++) {
            keys.set(row, random.nextInt(ROWS_PER_NULL) == 0 ? 0 : 1, random.nextLong());
        }
        keys.setValueCount(LENGTH);
        indexes.setValueCount(LENGTH);
        VectorValueComparator<BigIntVector> comparator = DefaultVectorComparators.createDefaultComparator(keys);
        comparator.attachVector(keys);
        Predicate<IntUnaryOperator> isSorted = order -> IntStream.range(1, LENGTH)
                .allMatch(i -> comparator.compare(order.applyAsInt(i - 1), order.applyAsInt(i)) <= 0);
        return new Match(
                LENGTH,
                Side.of(
                        () -> ArrowSorter.of(sorter)
                                .argsort(List.of(VectorKey.ascending(keys).nullsFirst())),
                        order -> isSorted.test(i -> order[i])),
                Side.of(
                        () -> {},
                        () -> new IndexSorter<BigIntVector>().sort(keys, indexes, comparator),
                        () -> isSorted.test(indexes::get)));
    }
}
