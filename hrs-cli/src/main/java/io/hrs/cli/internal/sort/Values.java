package io.hrs.cli.internal.sort;

import io.hrs.external.RowBatch;

/** The values that move with rows, one at a time, each as the bytes that it has in the output. */
public interface Values {
    /** What {@link #addNext} returns at the end. */
    int END = -1;

    /** Returns the bytes that go before the first value. */
    byte[] header();

    /** Adds the next value to the payload of the batch's open row, and returns its length or {@link #END}. */
    int addNext(RowBatch batch);
}
