package io.hrs.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sort that has failed may have lost rows, so it refuses to go on, even once the cause is gone. */
class FailedSortTest {
    private static final Column KEYS = Column.of(new Random(1).longs(1000).toArray());

    @TempDir
    Path folder;

    private static ExternalSorter sorter(Path spills, int threads) {
        return ExternalSorter.of(
                        SorterConfig.defaults().withThreads(threads).withMemoryLimit(ExternalSorter.MIN_MEMORY))
                .withSpillFolder(spills);
    }

    private static KeySort longs(ExternalSorter sorter) {
        return sorter.sortKeys(ElementType.LONG, false, null, SortOptions.defaults());
    }

    private static RowBatch batch() {
        RowBatch batch = new RowBatch();
        for (int row = 0; row < KEYS.length(); row++) {
            batch.addKey(KEYS.getBits(row), false).addPayload(new byte[8], 0, 8).endRow();
        }
        return batch;
    }

    private static void repeat(Runnable add) {
        for (int i = 0; i < 200; i++) {
            add.run();
        }
    }

    private static void assertOnlyCloses(RowSort sort) {
        RowBatch batch = batch();
        for (Runnable call : List.<Runnable>of(sort::next, () -> sort.add(batch))) {
            assertThatIllegalStateException().isThrownBy(call::run).withMessageContaining("has failed");
        }
        assertThat(batch.size()).isEqualTo(KEYS.length());
    }

    private static void assertOnlyCloses(KeySort sort) {
        for (Runnable call : List.<Runnable>of(sort::next, sort::keys, () -> sort.add(KEYS))) {
            assertThatIllegalStateException().isThrownBy(call::run).withMessageContaining("has failed");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void afterASpillFails(int threads) throws IOException {
        Path missing = folder.resolve("missing");
        try (RowSort rows = sorter(missing, threads).sortRows();
                KeySort keys = longs(sorter(missing, threads))) {
            assertThatThrownBy(() -> repeat(() -> rows.add(batch()))).isInstanceOf(SortException.class);
            assertThatThrownBy(() -> repeat(() -> keys.add(KEYS))).isInstanceOf(SortException.class);
            Files.createDirectory(missing);
            assertOnlyCloses(rows);
            assertOnlyCloses(keys);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3})
    void afterAnInterruptWhileReading(int batchesRead) {
        try (RowSort rows = sorter(folder, 2).sortRows();
                KeySort keys = longs(sorter(folder, 2))) {
            repeat(() -> rows.add(batch()));
            repeat(() -> keys.add(KEYS));
            for (int i = 0; i < batchesRead; i++) {
                assertThat(rows.next().size()).isPositive();
                assertThat(keys.next()).isTrue();
            }
            Thread.currentThread().interrupt();
            assertThatThrownBy(rows::next).isInstanceOf(SortException.class);
            assertThatThrownBy(keys::next).isInstanceOf(SortException.class);
            assertThat(Thread.interrupted()).isTrue();
            assertOnlyCloses(rows);
            assertOnlyCloses(keys);
        }
    }

    @Test
    void afterTheListenerThrowsAnError() {
        try (KeySort keys = longs(sorter(folder, 2).withListener(stats -> {
            throw new LinkageError("staged");
        }))) {
            keys.add(KEYS);
            assertThatThrownBy(keys::next).hasMessage("staged");
            assertOnlyCloses(keys);
        }
    }

    @Test
    void aRefusedArgumentIsNoFailure() {
        try (RowSort rows = sorter(folder, 1).sortRows();
                KeySort keys = longs(sorter(folder, 1))) {
            assertThatIllegalArgumentException().isThrownBy(() -> rows.add(batch().addKey(1, false)));
            assertThatIllegalArgumentException().isThrownBy(() -> keys.add(Column.of(new int[1])));
            rows.add(batch());
            keys.add(KEYS);
            assertThat(rows.next().size()).isPositive();
            assertThat(keys.next()).isTrue();
        }
    }
}
