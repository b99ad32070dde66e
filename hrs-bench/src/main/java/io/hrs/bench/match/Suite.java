package io.hrs.bench.match;

import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The matches of one table, and the sorters and the NumPy that they share. */
final class Suite implements AutoCloseable {
    /** A match is made when its turn comes, since its data can be large. */
    record Entry(String task, String peer, Supplier<Match> match) {}

    final Sorter one = open(1);
    final Sorter two = open(2);
    final NumPy numPy = new NumPy();
    final List<Entry> entries = new ArrayList<>();

    private static Sorter open(int threads) {
        return Sorters.open(SorterConfig.defaults().withBackend("cpu").withThreads(threads));
    }

    void add(String task, String peer, Supplier<Match> match) {
        entries.add(new Entry(task, peer, match));
    }

    @Override
    public void close() {
        one.close();
        two.close();
        numPy.close();
    }
}
