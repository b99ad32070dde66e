/** The operators that take the place of Spark SQL's sort, and the rules that put them in a plan. */
@NullMarked
package io.hrs.spark.internal.sql;

import org.jspecify.annotations.NullMarked;
