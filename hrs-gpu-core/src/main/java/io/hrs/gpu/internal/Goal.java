package io.hrs.gpu.internal;

/** What a run of the passes is to achieve. */
public sealed interface Goal {
    Goal SORT = new Select(-1);

    /** Brings one key to its place, by following the bucket that holds that index. */
    record Select(long index) implements Goal {}

    /**
     * Sorts the segments between neighbouring offsets, which count keys from the start of the input.
     *
     * @param offsets holds one more offset than there are segments
     * @param offsetBytes 4 or 8
     */
    record Segments(Device.Buffer offsets, int offsetBytes, int count) implements Goal {}
}
