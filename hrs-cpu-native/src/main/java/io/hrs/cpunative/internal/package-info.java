/** Loads the C++ kernels and calls them. Not public API; it may change in any release. */
@NullMarked
package io.hrs.cpunative.internal;

import org.jspecify.annotations.NullMarked;
