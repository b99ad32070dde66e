/** Bulk access to columns of any kind, and the mapping of keys to codes that sort as signed words. */
@NullMarked
package io.hrs.cpu.internal.columns;

import org.jspecify.annotations.NullMarked;
