package io.hrs.internal.operations;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.SortOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RankingTest {
    @Test
    void floatsRankInBulkAsTheyDoOneByOne() {
        LongStream edges = LongStream.of(0, 1, 0x7F800000L, 0x7FFFFFFFL, 0x7FF0L << 48, Long.MAX_VALUE)
                .flatMap(bits -> LongStream.of(bits - 1, bits, bits + 1))
                .flatMap(bits -> LongStream.of(bits, bits ^ (1L << 31), bits ^ Long.MIN_VALUE));
        long[] keys = LongStream.concat(edges, new Random(1).longs(5000)).toArray();
        for (Column type : List.of(Column.of(new float[0]), Column.of(new double[0]))) {
            for (SortOptions options :
                    List.of(SortOptions.defaults(), SortOptions.defaults().descending())) {
                Ranking ranking = Ranking.of(type, options);
                long[] ranks = new long[keys.length];
                ranking.rank(keys, ranks, keys.length);
                assertThat(ranks)
                        .isEqualTo(Arrays.stream(keys).map(ranking::rank).toArray());
            }
        }
    }
}
