package io.hrs.spark.internal.sql;

import java.util.Locale;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.ColumnarRule;
import org.apache.spark.sql.execution.SortExec;
import org.apache.spark.sql.execution.SortPrefixUtils;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.internal.SQLConf;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** Decides which sorts HRS takes, and for the extension puts {@link HrsSortExec} in their place. */
public final class SortRules {
    private static final String ENABLED = "spark.hrs.sort.enabled";

    private SortRules() {}

    /** A columnar rule runs after those that add and remove sorts, and for each stage of an adaptive plan. */
    public static void addTo(SparkSessionExtensions extensions) {
        extensions.injectColumnar(session -> new ColumnarRule() {
            @Override
            public Rule<SparkPlan> preColumnarTransitions() {
                return new ReplaceSorts();
            }
        });
    }

    /** Spark has a radix sort of its own for one key that fits a long. */
    static boolean takes(Seq<SortOrder> order) {
        SQLConf settings = SQLConf.get();
        String enabled = settings.getConfString(ENABLED, "true").strip().toLowerCase(Locale.ROOT);
        if (!enabled.equals("true") && !enabled.equals("false")) {
            throw new IllegalArgumentException(ENABLED + " must be true or false, but is " + enabled);
        }
        boolean isRadixSorted =
                order.size() == 1 && settings.enableRadixSort() && SortPrefixUtils.canSortFullyWithPrefix(order.head());
        return enabled.equals("true")
                && order.nonEmpty()
                && !isRadixSorted
                && CollectionConverters.asJava(order).stream()
                        .allMatch(key -> key.deterministic() && KeyColumn.canEncode(key.dataType()));
    }

    private static final class ReplaceSorts extends Rule<SparkPlan> {
        @Override
        public SparkPlan apply(SparkPlan plan) {
            SparkPlan below = plan.mapChildren(this::apply);
            if (below instanceof SortExec sort && takes(sort.sortOrder())) {
                HrsSortExec replacement = new HrsSortExec(sort.sortOrder(), sort.global(), sort.child());
                replacement.copyTagsFrom(sort);
                return replacement;
            }
            return below;
        }
    }
}
