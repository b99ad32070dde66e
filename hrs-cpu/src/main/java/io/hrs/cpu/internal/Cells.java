package io.hrs.cpu.internal;

import java.util.Arrays;

/** A way to cut the range of codes into numbered cells. A greater code never falls in a lower cell. */
sealed interface Cells permits Digit, Logarithm {
    int count();

    int cellOf(long code);

    /** Returns where a table holds the entry of a code's cell. */
    default int indexOf(long code) {
        return cellOf(code);
    }

    /** Sets the entries of a range of cells in such a table. */
    default void fill(short[] table, int fromCell, int toCell, short value) {
        Arrays.fill(table, fromCell, toCell, value);
    }
}
