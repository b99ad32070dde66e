/** Runs of numbers on disk, and their merge. */
@NullMarked
package io.hrs.external.internal.keys;

import org.jspecify.annotations.NullMarked;
