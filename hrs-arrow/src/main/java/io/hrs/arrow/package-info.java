/** Sorts Apache Arrow vectors and tables. Start at {@link io.hrs.arrow.ArrowSorter}. */
@NullMarked
package io.hrs.arrow;

import org.jspecify.annotations.NullMarked;
