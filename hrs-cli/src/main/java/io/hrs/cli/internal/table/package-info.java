/** Tables in CSV and its kin: their dialect and header, the keys of their cells, and their rows. */
@NullMarked
package io.hrs.cli.internal.table;

import org.jspecify.annotations.NullMarked;
