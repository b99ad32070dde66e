/** The parallel multiway merge of runs of numbers in memory. */
@NullMarked
package io.hrs.external.internal.merge;

import org.jspecify.annotations.NullMarked;
