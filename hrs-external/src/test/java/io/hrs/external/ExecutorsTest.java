package io.hrs.external;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import io.hrs.testkit.internal.AwkwardExecutor;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ExecutorsTest {
    /** Its runs of keys are long enough for threads to share, so jobs run parallel loops. */
    private static final SorterConfig CONFIG =
            SorterConfig.defaults().withThreads(4).withMemoryLimit(24 << 20);

    private static final long[] KEYS = new Random(1).longs(2_500_000).toArray();
    private static final long[] SORTED = Arrays.stream(KEYS).sorted().toArray();
    private static final int ROWS = 600_000;

    @TempDir
    Path folder;

    private void sortKeys(ExternalSorter sorter) {
        LongBuffer sorted = LongBuffer.allocate(KEYS.length);
        try (KeySort sort =
                sorter.withSpillFolder(folder).sortKeys(ElementType.LONG, false, null, SortOptions.defaults())) {
            sort.add(Column.of(KEYS));
            while (sort.next()) {
                sorted.put(sort.keys().toLongArray());
            }
        }
        assertThat(Arrays.mismatch(sorted.array(), SORTED)).isEqualTo(-1);
    }

    private RowSort filledRowSort(SorterConfig config) {
        RowSort sort = ExternalSorter.of(config).withSpillFolder(folder).sortRows();
        ByteBuffer payload = ByteBuffer.allocate(Long.BYTES);
        for (int from = 0; from < ROWS; from += 5000) {
            RowBatch batch = new RowBatch();
            for (int row = from; row < from + 5000; row++) {
                batch.addKey(KEYS[row], false)
                        .addPayload(payload.putLong(0, KEYS[row]).array(), 0, Long.BYTES)
                        .endRow();
            }
            sort.add(batch);
        }
        return sort;
    }

    @ParameterizedTest
    @EnumSource
    void keysAndRowsSpillWhateverTheExecutorDoes(AwkwardExecutor kind) {
        SorterConfig config = CONFIG.withExecutor(kind.create());
        sortKeys(ExternalSorter.of(config));

        ByteBuffer sorted = ByteBuffer.allocate(ROWS * Long.BYTES);
        try (RowSort sort = filledRowSort(config)) {
            for (RowBatch rows = sort.next(); rows.size() > 0; rows = sort.next()) {
                sorted.put(rows.payloads(), 0, rows.payloadStart(rows.size()));
            }
        }
        assertThat(Arrays.mismatch(
                        Column.of(sorted.flip(), ElementType.LONG).toLongArray(),
                        Arrays.stream(KEYS, 0, ROWS).sorted().toArray()))
                .isEqualTo(-1);
    }

    @Test
    void aStalledExecutorKeepsNoRowsAlive() {
        List<WeakReference<byte[]>> read = new ArrayList<>();
        try (RowSort sort = filledRowSort(CONFIG.withExecutor(AwkwardExecutor.STALLED.create()))) {
            for (RowBatch rows = sort.next(); rows.size() > 0; rows = sort.next()) {
                read.add(new WeakReference<>(rows.payloads()));
            }
            System.gc();
            // The sort keeps the last, to compare the next with it.
            assertThat(read)
                    .hasSizeGreaterThan(5)
                    .filteredOn(rows -> !rows.refersTo(null))
                    .hasSizeLessThan(2);
        }
    }

    @Test
    void sortingWritingAndMergingShareOneSetOfThreads() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        AtomicLong most = new AtomicLong();
        sortKeys(ExternalSorter.of(CONFIG)
                .withListener(stats -> most.accumulateAndGet(threadsBeyond(before), Math::max)));
        assertThat(most).hasValueBetween(1, 3);
        assertThat(threadsBeyond(before)).isZero();
    }

    private static long threadsBeyond(Set<Thread> before) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread) && thread.getName().startsWith("hrs-"))
                .count();
    }
}
