/** Matches: one task, timed in turns for HRS and for a peer, with every result of ours verified. */
@NullMarked
package io.hrs.bench.match;

import org.jspecify.annotations.NullMarked;
