/**
 * The one way in which work reaches other threads. {@link io.hrs.internal.threads.Workers} offers it in three shapes: a
 * parallel loop ({@code Team}), a {@code Job} in the background, and an ordered {@code JobStream}. All three are tasks on one
 * {@code Scheduler}.
 */
@NullMarked
package io.hrs.internal.threads;

import org.jspecify.annotations.NullMarked;
