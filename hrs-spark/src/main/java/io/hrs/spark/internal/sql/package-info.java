/** The operator that takes the place of Spark SQL's sort, and the rules that put it in a plan. */
@NullMarked
package io.hrs.spark.internal.sql;

import org.jspecify.annotations.NullMarked;
