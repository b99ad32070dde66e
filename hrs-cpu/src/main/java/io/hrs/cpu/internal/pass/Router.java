package io.hrs.cpu.internal.pass;

import io.hrs.cpu.internal.plan.Classifier;

/** Sends the codes of a worker's loaded batch to their buckets' blocks, whatever their width. */
interface Router {
    /**
     * Adds the codes from {@code from} on to the blocks in the keys' buffer. It stops before a code that is beyond the
     * classifier's range or whose cursor says so, and returns that code's index, or else {@code to}.
     */
    int route(Classifier classifier, int from, int to);
}
