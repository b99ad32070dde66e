/** The innermost loops over arrays of words. */
@NullMarked
package io.hrs.cpu.internal.loops;

import org.jspecify.annotations.NullMarked;
