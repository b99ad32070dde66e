/** Decisions: how many threads, how large their buffers, and from a sample, how to split a bucket. */
@NullMarked
package io.hrs.cpu.internal.plan;

import org.jspecify.annotations.NullMarked;
