/** The one sort for keys longer than a word: several columns, strings, bytes, records and objects. */
@NullMarked
package io.hrs.internal.rows;

import org.jspecify.annotations.NullMarked;
