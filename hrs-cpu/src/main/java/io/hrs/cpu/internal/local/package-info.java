/** Local sorts: one thread finishes a bucket that fits in cache. Start reading at {@code LongWordSort}. */
@NullMarked
package io.hrs.cpu.internal.local;

import org.jspecify.annotations.NullMarked;
