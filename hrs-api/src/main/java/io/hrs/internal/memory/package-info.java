/** What lies behind a {@link io.hrs.Column}: arrays, buffers and segments, and the checks on them. */
@NullMarked
package io.hrs.internal.memory;

import org.jspecify.annotations.NullMarked;
