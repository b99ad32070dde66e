package io.hrs.internal.rows;

/** One part of the rows' encoded key, with its direction folded in. Rows compare by their fields in turn. */
sealed interface Field permits NumberField, TextField {
    int compare(int row, int other);
}
