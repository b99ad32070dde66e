package io.hrs.external.internal.rows;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One task of a merge, with one comparison a level for each row. Most compare only the keys' first eight bytes. */
final class LoserTree {
    /** Rows {@code [from, to)} of a block. */
    record Slice(Block block, int from, int to) {}

    private LoserTree() {}

    /** Takes each run's slices, none of them empty. Of equal keys, those of an earlier run come first. */
    static Block merge(List<List<Slice>> runs) {
        int rows = 0;
        int keyBytes = 0;
        int payloadBytes = 0;
        Cursor[] losers = new Cursor[runs.size()];
        Cursor winner = null;
        for (int run = 0; run < losers.length; run++) {
            for (Slice slice : runs.get(run)) {
                rows += slice.to - slice.from;
                keyBytes +=
                        slice.block.keys().start(slice.to) - slice.block.keys().start(slice.from);
                payloadBytes += slice.block.payloads().start(slice.to)
                        - slice.block.payloads().start(slice.from);
            }
            winner = play(losers, new Cursor(run, runs.get(run).iterator()));
        }
        Block merged = new Block(new ByteStrings(rows, keyBytes), new ByteStrings(rows, payloadBytes));
        while (winner != null && !winner.exhausted) {
            merged.add(winner.slice.block, winner.row);
            winner.advance();
            winner = play(losers, winner);
        }
        return merged;
    }

    /** Plays a cursor up the tree. Returns the winner, or null while the tree is still filling. */
    private static @Nullable Cursor play(Cursor[] losers, Cursor moved) {
        Cursor winner = moved;
        for (int node = (losers.length + moved.run) / 2; node > 0; node /= 2) {
            Cursor waiting = losers[node];
            if (waiting == null) {
                losers[node] = winner;
                return null;
            }
            if (waiting.precedes(winner)) {
                losers[node] = winner;
                winner = waiting;
            }
        }
        return winner;
    }

    private static final class Cursor {
        private final int run;
        private final Iterator<Slice> slices;
        private Slice slice;
        private int row;
        private long prefix;
        private boolean exhausted;

        Cursor(int run, Iterator<Slice> slices) {
            this.run = run;
            this.slices = slices;
            slice = slices.next();
            row = slice.from;
            prefix = slice.block.keys().prefix(row);
        }

        void advance() {
            if (++row == slice.to) {
                exhausted = !slices.hasNext();
                slice = exhausted ? slice : slices.next();
                row = slice.from;
            }
            prefix = exhausted ? Long.MAX_VALUE : slice.block.keys().prefix(row);
        }

        boolean precedes(Cursor other) {
            if (prefix != other.prefix) {
                return prefix < other.prefix;
            }
            if (exhausted || other.exhausted) {
                return !exhausted;
            }
            int order = slice.block.keys().compare(row, other.slice.block.keys(), other.row);
            return order == 0 ? run < other.run : order < 0;
        }
    }
}
