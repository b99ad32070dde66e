package io.hrs.spark;

import io.hrs.spark.internal.SparkVersion;
import io.hrs.spark.internal.sql.SortRules;
import org.apache.spark.sql.SparkSessionExtensions;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/**
 * Puts HRS in place of Spark SQL's sort wherever it is faster, with no change to queries. Start Spark with {@code --conf
 * spark.sql.extensions=io.hrs.spark.HrsExtensions}. Setting {@code spark.hrs.sort.enabled} to false turns it off for a session.
 */
public final class HrsExtensions extends AbstractFunction1<SparkSessionExtensions, BoxedUnit> {
    /** For Spark. */
    public HrsExtensions() {}

    @Override
    public BoxedUnit apply(SparkSessionExtensions extensions) {
        SparkVersion.check();
        SortRules.addTo(extensions);
        return BoxedUnit.UNIT;
    }
}
