/** Rows of bytes: a run in memory, runs on disk, and their merge. */
@NullMarked
package io.hrs.external.internal.rows;

import org.jspecify.annotations.NullMarked;
