package io.hrs.spark.internal.sql;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.physical.Distribution;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.catalyst.plans.physical.RangePartitioning;
import org.apache.spark.sql.execution.SortExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.collection.immutable.IndexedSeq;
import scala.collection.immutable.Map;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction1;

/**
 * The operator that stands for a {@link SortExec}, with its requirements and its metrics. Spark treats nodes as Scala case
 * classes: it copies one by calling its constructor with the elements of its product.
 */
public final class HrsSortExec extends SparkPlan {
    private static final long serialVersionUID = 1;

    private final Seq<SortOrder> sortOrder;
    private final boolean global;
    private final SparkPlan child;
    private @Nullable Map<String, SQLMetric> metrics;

    /** The sort of the task that this copy of the plan was sent to. */
    private transient @Nullable PartitionSort running;

    public HrsSortExec(Seq<SortOrder> sortOrder, boolean global, SparkPlan child) {
        this.sortOrder = sortOrder;
        this.global = global;
        this.child = child;
    }

    private SortExec standsFor() {
        return new SortExec(sortOrder, global, child, 0);
    }

    @Override
    public Seq<SparkPlan> children() {
        return CollectionConverters.asScala(List.of(child)).toSeq();
    }

    @Override
    public SparkPlan withNewChildrenInternal(IndexedSeq<SparkPlan> children) {
        return new HrsSortExec(sortOrder, global, children.head());
    }

    @Override
    public Seq<Attribute> output() {
        return child.output();
    }

    @Override
    public Seq<SortOrder> outputOrdering() {
        return sortOrder;
    }

    @Override
    public Partitioning outputPartitioning() {
        Partitioning input = child.outputPartitioning();
        return input instanceof RangePartitioning ranges && ranges.ordering().equals(RangeKeys.of(sortOrder))
                ? new RangePartitioning(sortOrder, ranges.numPartitions())
                : input;
    }

    @Override
    public Seq<Distribution> requiredChildDistribution() {
        return standsFor().requiredChildDistribution();
    }

    @Override
    public synchronized Map<String, SQLMetric> metrics() {
        if (metrics == null) {
            metrics = session().withActive(() -> standsFor().metrics());
        }
        return metrics;
    }

    @Override
    public RDD<InternalRow> doExecute() {
        PartitionSort.Metrics reported =
                new PartitionSort.Metrics(longMetric("sortTime"), longMetric("peakMemory"), longMetric("spillSize"));
        return child.execute().mapPartitions(new Sorting(reported), false, ClassTag$.MODULE$.apply(InternalRow.class));
    }

    private final class Sorting extends AbstractFunction1<Iterator<InternalRow>, Iterator<InternalRow>>
            implements Serializable {
        private static final long serialVersionUID = 1;

        private final PartitionSort.Metrics metrics;

        Sorting(PartitionSort.Metrics metrics) {
            this.metrics = metrics;
        }

        @Override
        public Iterator<InternalRow> apply(Iterator<InternalRow> rows) {
            PartitionSort sort = new PartitionSort(TaskContext.get(), rows, sortOrder, output(), metrics);
            running = sort;
            return sort;
        }
    }

    /** A join calls this once it needs no more rows. */
    @Override
    public void cleanupResources() {
        if (running != null) {
            running.release();
        }
        super.cleanupResources();
    }

    @Override
    public String productPrefix() {
        return "HrsSortExec";
    }

    @Override
    public int productArity() {
        return 3;
    }

    @Override
    public Object productElement(int index) {
        return List.of(sortOrder, global, child).get(index);
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof HrsSortExec;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HrsSortExec that
                && sortOrder.equals(that.sortOrder)
                && global == that.global
                && child.equals(that.child);
    }

    @Override
    public int hashCode() {
        return super.hashCode();
    }
}
