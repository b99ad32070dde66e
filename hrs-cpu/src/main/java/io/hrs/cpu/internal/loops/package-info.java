/** The innermost loops over arrays of words, scalar and vector, and the choice between the two. */
@NullMarked
package io.hrs.cpu.internal.loops;

import org.jspecify.annotations.NullMarked;
