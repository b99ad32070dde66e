/** Sorts more keys or rows than fit in memory. Start at {@link io.hrs.external.ExternalSorter}. */
@NullMarked
package io.hrs.external;

import org.jspecify.annotations.NullMarked;
