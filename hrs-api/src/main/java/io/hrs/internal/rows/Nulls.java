package io.hrs.internal.rows;

import io.hrs.internal.memory.Bytes;
import org.jspecify.annotations.Nullable;

/** Tells which rows of a key have no value: by a bitmap in which their bits are clear, by null strings, or by both. */
final class Nulls {
    private final @Nullable Bytes validity;
    private final @Nullable String @Nullable [] strings;

    Nulls(@Nullable Bytes validity, @Nullable String @Nullable [] strings) {
        this.validity = validity;
        this.strings = strings;
    }

    /** Returns 1 for a row without a value, and 0 for any other. */
    int flag(int row) {
        int flag = validity == null ? 0 : (~validity.get(row >>> 3) >>> (row & 7)) & 1;
        return strings != null && strings[row] == null ? 1 : flag;
    }

    boolean has(int row) {
        return flag(row) != 0;
    }
}
