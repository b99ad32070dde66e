package io.hrs.spark.internal.sql;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.TryEval;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** The keys by which an exchange deals rows into ranges. */
final class RangeKeys {
    private RangeKeys() {}

    /**
     * An exchange computes every key of the rows that it samples, and {@code withPartitions} adds one where {@code orderBy} may have
     * none. So a later key that fails counts as null here. That misplaces no row whose earlier keys decide.
     */
    static Seq<SortOrder> of(Seq<SortOrder> order) {
        List<SortOrder> keys = new ArrayList<>();
        for (SortOrder key : CollectionConverters.asJava(order)) {
            keys.add(
                    keys.isEmpty() || key.child() instanceof Attribute
                            ? key
                            : key.copy(
                                    new TryEval(key.child()),
                                    key.direction(),
                                    key.nullOrdering(),
                                    key.sameOrderExpressions()));
        }
        return CollectionConverters.asScala(keys).toSeq();
    }
}
