package io.hrs.spark.internal.sql;

import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.jspecify.annotations.Nullable;

/** Rows in order. */
interface Run {
    Run EMPTY = () -> null;

    /** Returns the next row, which is valid until the next call; null at the end. */
    @Nullable
    UnsafeRow next();
}
