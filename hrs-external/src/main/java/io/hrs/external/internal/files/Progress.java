package io.hrs.external.internal.files;

import java.util.function.DoubleConsumer;

/** Counts the rows of a sort as they go in and come out, and reports each new thousandth of the way. */
final class Progress {
    private static final int STEPS = 1000;

    private final DoubleConsumer listener;
    private final long total;
    private long done;
    private long nextReport;

    Progress(DoubleConsumer listener, long rows) {
        this.listener = listener;
        total = 2 * rows;
    }

    /** Never reports 1, which is for when the output is in place. */
    void advance(long rows) {
        done += rows;
        if (done >= nextReport && done < total) {
            nextReport = done + total / STEPS;
            listener.accept((double) done / total);
        }
    }
}
