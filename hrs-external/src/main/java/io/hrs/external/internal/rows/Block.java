package io.hrs.external.internal.rows;

import org.jspecify.annotations.Nullable;

/** Some rows. Those on their way to the caller may have no keys. */
public record Block(ByteStrings keys, ByteStrings payloads) {
    public int size() {
        return payloads.count();
    }

    /** Returns the bytes of rows {@code [from, to)} with their offsets. */
    int bytes(int from, int to) {
        return keys.start(to)
                - keys.start(from)
                + payloads.start(to)
                - payloads.start(from)
                + 2 * Integer.BYTES * (to - from);
    }

    void add(Block source, int row) {
        keys.add(source.keys, row);
        payloads.add(source.payloads, row);
    }

    /** Returns the rows whose keys differ from the one before, which for the first is the last of {@code previous}. */
    public Block distinct(@Nullable Block previous) {
        Block kept =
                new Block(new ByteStrings(size(), keys.start(size())), new ByteStrings(size(), payloads.start(size())));
        for (int row = 0; row < size(); row++) {
            boolean repeats = row > 0
                    ? keys.compare(row, keys, row - 1) == 0
                    : previous != null && keys.compare(0, previous.keys, previous.size() - 1) == 0;
            if (!repeats) {
                kept.add(this, row);
            }
        }
        return kept;
    }
}
