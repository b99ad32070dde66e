package io.hrs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.spi.Backend;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SorterTest {
    private static final SortOptions ASCENDING = SortOptions.defaults();

    private final FakeProvider provider = new FakeProvider();
    private final Sorter sorter = Sorters.open(provider, SorterConfig.defaults().withMemoryLimit(1000));

    @Test
    void badArgumentsNeverReachTheBackend() {
        provider.onSort = request -> {
            throw new AssertionError(request);
        };
        Column ints = Column.of(new int[4]);
        Column readOnly = Column.of(ByteBuffer.allocate(16).asReadOnlyBuffer(), ElementType.INT);
        assertThatIllegalArgumentException().isThrownBy(() -> sorter.sort(readOnly));
        assertThatIllegalArgumentException().isThrownBy(() -> sorter.sort(ints, readOnly));
        assertThatIllegalArgumentException().isThrownBy(() -> sorter.sort(Column.concat(ints, ints)));
        assertThatIllegalArgumentException().isThrownBy(() -> sorter.sort(ints, null, ASCENDING));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sorter.sort(Column.of(new float[4]), ASCENDING.bits(0, 8)));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> sorter.sort(Column.of(new byte[4]), ASCENDING.bits(0, 9)));
        assertThatIllegalArgumentException().isThrownBy(() -> ASCENDING.bits(5, 4));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SorterConfig.defaults().withThreads(0));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SorterConfig.defaults().withMemoryLimit(-1));
    }

    @Test
    void argsortChargesItsCopyToTheMemoryLimit() {
        List<Long> limits = new ArrayList<>();
        provider.onSort = request -> limits.add(request.memoryLimit());
        sorter.argsort(Column.of(ByteBuffer.allocate(800).asReadOnlyBuffer(), ElementType.LONG));
        assertThat(limits).containsExactly(200L);
        assertThatThrownBy(() -> sorter.argsort(Column.of(new long[126])))
                .isInstanceOf(SortException.class)
                .hasMessageContaining("memory limit");
    }

    @Test
    void narrowKeysFollowTheirValuesAfterAFailure() {
        provider.onSort = request -> {
            for (Column column : List.of(request.keys(), request.values())) {
                column.writeBits(0, new int[] {(int) column.getBits(1), (int) column.getBits(0)}, 0, 2);
            }
            throw new OutOfMemoryError();
        };
        byte[] keys = {2, 1};
        int[] values = {20, 10};
        assertThatThrownBy(() -> sorter.sort(Column.of(keys), Column.of(values)))
                .isInstanceOf(SortException.class);
        assertThat(keys).containsExactly(1, 2);
        assertThat(values).containsExactly(10, 20);
    }

    @Test
    void closeWaitsForARunningSort() throws InterruptedException {
        CompletableFuture<Void> started = new CompletableFuture<>();
        CompletableFuture<Void> mayFinish = new CompletableFuture<>();
        provider.onSort = request -> {
            started.complete(null);
            mayFinish.join();
            provider.events.add("sorted");
        };
        new Thread(() -> sorter.sort(new int[2])).start();
        started.join();
        Thread closer = new Thread(sorter::close);
        closer.start();
        while (closer.isAlive() && closer.getState() != Thread.State.WAITING) {
            Thread.onSpinWait();
        }
        mayFinish.complete(null);
        closer.join();
        sorter.close();
        assertThat(provider.events).containsExactly("probe", "open", "sorted", "close");
    }

    /** Each makes several requests, between which a close could slip. */
    static Stream<Named<Consumer<Sorter>>> operations() {
        String[] strings = Stream.iterate(300, i -> i > 0, i -> i - 1)
                .map(i -> i % 2 + " shared by many " + i)
                .toArray(String[]::new);
        Column keys = Column.of(new long[40]);
        return Stream.of(
                Named.of("strings", sorter -> sorter.sort(strings.clone())),
                Named.of("objects", sorter -> sorter.sortByString(strings.clone(), text -> text, ASCENDING)),
                Named.of("rows", sorter -> sorter.argsort(List.of(SortKey.ascendingStrings(strings)))),
                Named.of("segments", sorter -> sorter.sortSegments(keys, Column.of(new int[] {0, 20, 40}), ASCENDING)));
    }

    @ParameterizedTest
    @MethodSource("operations")
    @Timeout(60)
    void closeWaitsForAWholeOperation(Consumer<Sorter> operation) throws InterruptedException {
        Sorter roomy = Sorters.open(provider, SorterConfig.defaults());
        Thread closer = new Thread(roomy::close);
        provider.onSort = request -> {
            startAndAwaitItsWait(closer);
            if (request.keys().array() instanceof long[] words) {
                int from = request.keys().arrayOffset();
                Arrays.sort(words, from, from + (int) request.length());
            }
            provider.events.add("sorted");
        };
        operation.accept(roomy);
        closer.join();
        assertThat(provider.events).endsWith("sorted", "sorted", "close");
    }

    private static void startAndAwaitItsWait(Thread thread) {
        if (thread.getState() == Thread.State.NEW) {
            thread.start();
        }
        while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
            Thread.onSpinWait();
        }
    }

    @Test
    @Timeout(60)
    void closeWaitsForAKeyFunctionWhichMaySortButNotClose() throws InterruptedException {
        Thread closer = new Thread(sorter::close);
        provider.onSort = request -> provider.events.add("sorted");
        sorter.sortByLong(
                new Integer[] {1, 2},
                item -> {
                    startAndAwaitItsWait(closer);
                    sorter.sort(new int[2]);
                    assertThatThrownBy(sorter::close).isInstanceOf(IllegalStateException.class);
                    return item;
                },
                ASCENDING);
        closer.join();
        assertThat(provider.events).containsExactly("probe", "open", "sorted", "sorted", "sorted", "close");
    }

    @Test
    void anotherPartysBackendSeesTheConfigurationThatTheUserGave() {
        List<SorterConfig> seen = new ArrayList<>();
        FakeProvider watching = new FakeProvider() {
            @Override
            public Backend open(String selector, SorterConfig config) {
                seen.add(config);
                return super.open(selector, config);
            }
        };
        Executor executor = task -> {};
        SorterConfig given =
                SorterConfig.defaults().withThreads(5).withMemoryLimit(7).withDeviceMemoryLimit(9);
        Sorters.open(watching, given).close();
        Sorters.open(watching, given.withExecutor(executor)).close();
        assertThat(seen).extracting(SorterConfig::executor).containsExactly(Optional.empty(), Optional.of(executor));
        assertThat(seen.get(0)).hasToString(given.toString());
    }

    @Test
    void theOrderCannotBeAPieceOfAColumnThatItPermutes() {
        int[] order = {1, 2, 0};
        Column joined = Column.concat(Column.of(order).slice(0, 2), Column.of(new int[] {7}));
        try (Sorter sorter = Sorters.open(new FakeProvider(), SorterConfig.defaults())) {
            assertThatThrownBy(() -> sorter.permute(order, joined)).hasMessageContaining("pass a copy");
        }
        assertThat(order).containsExactly(1, 2, 0);
    }
}
