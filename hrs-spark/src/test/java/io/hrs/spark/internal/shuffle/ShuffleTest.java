package io.hrs.spark.internal.shuffle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.spark.internal.Bits;
import io.hrs.spark.internal.RowFormat;
import io.hrs.testkit.Distribution;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.apache.spark.serializer.SerializerInstance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import scala.reflect.ClassTag;

class ShuffleTest {
    private static final RowFormat LONGS = new RowFormat(8, 0, 8, ElementType.LONG, false, 0, false, false);

    @ParameterizedTest
    @EnumSource
    void everyDistributionIsCutIntoOrderedPartitionsOfLikeSize(Distribution distribution) {
        int rows = 200_000;
        int partitions = 37;
        Column keys = distribution.generate(ElementType.LONG, rows, 3);
        byte[] batch = new byte[rows * 8];
        for (int row = 0; row < rows; row++) {
            Bits.write(batch, row * 8, 8, keys.getBits(row));
        }
        var sample = Sampling.reservoir(List.of(batch).iterator(), 8, Sampling.sampleSize(LONGS, partitions), 0);
        Splitters.Search search = Splitters.choose(LONGS, List.of(sample), partitions).new Search(0);

        LongSummaryStatistics[] ranges = new LongSummaryStatistics[partitions];
        Arrays.setAll(ranges, partition -> new LongSummaryStatistics());
        for (int row = 0; row < rows; row++) {
            ranges[search.partition(batch, row * 8)].accept(keys.getBits(row));
        }
        assertThat(ranges).allMatch(range -> range.getCount() < 1.3 * rows / partitions);
        for (int partition = 1; partition < partitions; partition++) {
            assertThat(ranges[partition].getMin()).isGreaterThanOrEqualTo(ranges[partition - 1].getMax());
        }
    }

    @Test
    void thePartitionsFollowTheInputsSizeWithinBounds() {
        assertThat(Sampling.partitions(Sampling.AUTOMATIC, 0, 8)).isEqualTo(8);
        assertThat(Sampling.partitions(Sampling.AUTOMATIC, 4800L << 20, 8)).isEqualTo(100);
        assertThat(Sampling.partitions(Sampling.AUTOMATIC, 100L << 40, 8)).isEqualTo(10_000);
    }

    @Test
    @EnabledIf("io.hrs.spark.LocalSpark#hasChecksums")
    void theChecksumTellsRowsApartButNotTheirOrderOrTheirBlocks() {
        // A block holds its keys, then its values.
        long checksum = checksum(0, new long[] {1, 2, 2, 10, 20, 20});
        assertThat(checksum(0, new long[] {2, 20}, new long[] {2, 1, 20, 10})).isEqualTo(checksum);
        assertThat(List.of(
                        checksum,
                        checksum(0, new long[] {1, 2, 2, 20, 10, 20}),
                        checksum(0, new long[] {1, 2, 3, 10, 20, 20}),
                        checksum(0, new long[] {1, 10}),
                        checksum(RowFormat.NULL_VALUE, new long[] {1, 2, 2, 10, 20, 20})))
                .doesNotHaveDuplicates();
    }

    private static long checksum(int address, long[]... blocks) {
        BlockChecksum checksum = new BlockChecksum(new RowFormat(8, 0, 8, ElementType.LONG, false, 8, true, false));
        for (long[] words : blocks) {
            ByteBuffer block = ByteBuffer.allocate(words.length * Long.BYTES);
            block.asLongBuffer().put(words);
            checksum.update(address, block.array());
        }
        return checksum.getValue();
    }

    @Test
    void aTruncatedBlockIsAnErrorAndNotTheEndOfTheShuffle() {
        SerializerInstance serializer = new BlockSerializer().newInstance();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        serializer
                .serializeStream(bytes)
                .writeKey(5, ClassTag.Any())
                .writeValue(new byte[16], ClassTag.Any())
                .close();
        var blocks = serializer
                .deserializeStream(new ByteArrayInputStream(bytes.toByteArray(), 0, bytes.size() - 1))
                .asKeyValueIterator();
        assertThatThrownBy(blocks::hasNext).hasMessageContaining("ends within a block");
    }
}
