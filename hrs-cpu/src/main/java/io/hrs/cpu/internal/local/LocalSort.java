package io.hrs.cpu.internal.local;

/** The paper's local sort (4.1): one thread finishes a bucket of the columns that it is bound to. */
public interface LocalSort {
    void sort(long from, int count);
}
