package io.hrs.cpu.internal.plan;

/** How a counting pass sends key codes to buckets. A greater code never goes to a lower bucket. */
public sealed interface Classifier permits Digit, MergedDigit {
    int buckets();

    int bucketOf(long code);

    /** Returns whether all keys of a bucket are known to tie. */
    boolean holdsOneKey(int bucket);
}
