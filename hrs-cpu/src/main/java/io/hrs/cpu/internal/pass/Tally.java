package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.plan.FrequentKeys;

/** One worker's part in a {@link TallyPass}, whatever the keys' width. It allocates nothing. */
interface Tally {
    /**
     * Adds a range's copies of the repeated keys to their counts, which threads may share. It brings the other keys to the
     * range's start, and returns their number. If there is one repeated key, the rest of the range then holds its copies.
     */
    long gatherOthers(long from, long to, FrequentKeys frequent, long[] counts);

    /** Sets a range to the key that has this code. */
    void fill(long from, long to, long code);
}
