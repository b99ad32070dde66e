package io.hrs.spark.internal.sql;

import io.hrs.spark.internal.shuffle.Sampling;
import io.hrs.spark.internal.table.TableSort;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.RepartitionByExpression$;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.execution.SortExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import org.apache.spark.sql.execution.adaptive.LogicalQueryStage;
import scala.Option;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Sorts Datasets, in a session with or without the extension. The logical plan is that of {@code orderBy} with a tag on its sort,
 * so Spark optimises it, and all that follows it, in the same way. Only the operators that run the sort differ.
 */
public final class DatasetSort {
    private record Request(int partitions, boolean mayPack) {}

    private static final TreeNodeTag<Request> REQUEST = new TreeNodeTag<>("hrs.sort");
    private static final SparkStrategy PLAN_REQUESTS = new PlanRequests();

    private DatasetSort() {}

    public static <T> Dataset<T> byName(Dataset<T> rows, String keyColumn, boolean descending, int partitions) {
        SparkSession session = sessionOf(rows);
        String name = find(
                rows.schema().fieldNames(),
                keyColumn,
                session.sessionState().conf().caseSensitiveAnalysis());
        Column key = rows.col("`" + name.replace("`", "``") + "`");
        Request request = new Request(partitions, TableSort.canPack(rows.schema()));
        return tag(session, rows.orderBy(descending ? key.desc() : key.asc()), request);
    }

    public static <T> Dataset<T> byKeys(Dataset<T> rows, Column[] keys, int partitions) {
        return tag(sessionOf(rows), rows.orderBy(keys), new Request(partitions, false));
    }

    private static SparkSession sessionOf(Dataset<?> rows) {
        if (!(rows.sparkSession() instanceof SparkSession session)) {
            throw new IllegalArgumentException(
                    "HRS runs on RDDs, which Spark Connect does not have; start the application with spark-submit");
        }
        if (rows.isStreaming()) {
            throw new IllegalArgumentException("a stream cannot be sorted; sort each batch within foreachBatch");
        }
        return session;
    }

    private static String find(String[] names, String name, boolean caseSensitive) {
        int[] matches = IntStream.range(0, names.length)
                .filter(i -> caseSensitive ? names[i].equals(name) : names[i].equalsIgnoreCase(name))
                .toArray();
        if (matches.length != 1) {
            throw new IllegalArgumentException(
                    "the key \"" + name + "\" must name exactly one of the columns " + List.of(names));
        }
        return names[matches[0]];
    }

    private static <T> Dataset<T> tag(SparkSession session, Dataset<T> sorted, Request request) {
        synchronized (session.experimental()) {
            List<SparkStrategy> strategies = new ArrayList<>(
                    CollectionConverters.asJava(session.experimental().extraStrategies()));
            if (!strategies.contains(PLAN_REQUESTS)) {
                strategies.add(PLAN_REQUESTS);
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
        plan.setTagValue(REQUEST, request);
        return sorted;
    }

    private static final class PlanRequests extends SparkStrategy {
        @Override
        public Seq<SparkPlan> apply(LogicalPlan plan) {
            // Spark hands a node's tags to whatever replaces it, so a tag says nothing of the node's shape.
            Option<Request> request = plan.getTagValue(REQUEST);
            List<SparkPlan> plans = plan instanceof Sort sort && sort.global() && request.isDefined()
                    ? List.of(plan(sort, request.get()))
                    : List.of();
            return CollectionConverters.asScala(plans).toSeq();
        }

        /**
         * Spark's rules know a sort by its class, and one of them restores its order after the shuffle that a limit or an offset
         * needs. So Spark's own sort is planned above ours, until a later rule finds its input sorted and removes it.
         */
        private SparkPlan plan(Sort sort, Request request) {
            return new SortExec(sort.order(), true, below(sort, request), 0);
        }

        private SparkPlan below(Sort sort, Request request) {
            Seq<SortOrder> order = sort.order();
            if (request.mayPack && canPack(sort)) {
                return new HrsPackedSortExec(order.head(), request.partitions, planLater(sort.child()));
            }
            boolean isOurs = SortRules.takes(order);
            boolean isAutomatic = request.partitions == Sampling.AUTOMATIC;
            SparkPlan input = isAutomatic
                    ? planLater(sort.child())
                    : inRanges(sort.child(), isOurs ? RangeKeys.of(order) : order, request.partitions);
            return isOurs ? new HrsSortExec(order, isAutomatic, input) : input;
        }

        /** Spark's planner makes the exchange, whose constructor differs between versions. */
        private SparkPlan inRanges(LogicalPlan rows, Seq<SortOrder> keys, int partitions) {
            Seq<Expression> expressions = CollectionConverters.asScala(
                            List.<Expression>copyOf(CollectionConverters.asJava(keys)))
                    .toSeq();
            SparkPlan exchange = SparkSession.active()
                    .sessionState()
                    .planner()
                    .BasicOperators()
                    .apply(RepartitionByExpression$.MODULE$.apply(expressions, rows, partitions))
                    .head();
            // Adaptive execution plans again with the finished exchange in place of the node that it is linked to. The
            // sort must stay.
            if (rows instanceof LogicalQueryStage stage
                    && stage.physicalPlan().outputPartitioning().equals(exchange.outputPartitioning())) {
                return planLater(rows);
            }
            exchange.setLogicalLink(rows);
            return exchange;
        }

        private static boolean canPack(Sort sort) {
            SortOrder key = sort.order().head();
            return sort.order().size() == 1
                    && KeyReader.ordinal(key, sort.output()) >= 0
                    && key.nullOrdering().equals(key.direction().defaultNullOrdering())
                    && TableSort.canPack(sort.schema());
        }
    }
}
