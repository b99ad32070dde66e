package io.hrs.cpu.internal;

/** A way to cut the range of codes into numbered cells. A greater code never falls in a lower cell. */
sealed interface Cells permits Digit, Logarithm {
    int count();

    int cellOf(long code);
}
