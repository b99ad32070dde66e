package io.hrs.spark.internal.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;
import org.apache.spark.sql.execution.ColumnarRule;
import org.apache.spark.sql.execution.SortExec;
import org.apache.spark.sql.execution.SortPrefixUtils;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import org.apache.spark.sql.internal.SQLConf;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** Decides which sorts HRS takes, and puts {@link HrsSortExec} in their place. */
public final class SortRules {
    private static final String ENABLED = "spark.hrs.sort.enabled";

    /** Marks a sort that {@link io.hrs.spark.SparkSorter} asked for. */
    private static final TreeNodeTag<Boolean> REQUESTED = new TreeNodeTag<>("hrs.sort");

    private static final SparkStrategy PLAN_REQUESTED = new PlanRequested();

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

    /** Has HRS take the sort at the top of a Dataset's plan, also in a session without the extension. */
    public static <T> Dataset<T> request(org.apache.spark.sql.classic.SparkSession session, Dataset<T> sorted) {
        synchronized (session.experimental()) {
            List<SparkStrategy> strategies = new ArrayList<>(
                    CollectionConverters.asJava(session.experimental().extraStrategies()));
            if (!strategies.contains(PLAN_REQUESTED)) {
                strategies.add(PLAN_REQUESTED);
                session.experimental()
                        .extraStrategies_$eq(
                                CollectionConverters.asScala(strategies).toSeq());
            }
        }
        LogicalPlan plan = sorted.queryExecution().analyzed();
        // A key that is no column of the result has a projection above its sort.
        while (!(plan instanceof Sort) && plan.children().size() == 1) {
            plan = plan.children().head();
        }
        plan.setTagValue(REQUESTED, true);
        return sorted;
    }

    /** Spark has a radix sort of its own for one key that fits a long. */
    private static boolean takes(Seq<SortOrder> order) {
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
                && CollectionConverters.asJava(order).stream().allMatch(key -> KeyColumn.canEncode(key.dataType()));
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

    private static final class PlanRequested extends SparkStrategy {
        @Override
        public Seq<SparkPlan> apply(LogicalPlan plan) {
            List<SparkPlan> plans =
                    plan instanceof Sort sort && sort.getTagValue(REQUESTED).isDefined() && takes(sort.order())
                            ? List.of(new HrsSortExec(sort.order(), sort.global(), planLater(sort.child())))
                            : List.of();
            return CollectionConverters.asScala(plans).toSeq();
        }
    }
}
