package io.hrs.spark.internal.sql;

import io.hrs.spark.internal.table.TableSort;
import java.util.List;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Descending$;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.execution.SparkPlan;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.IndexedSeq;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * The operator that samples, shuffles and sorts rows in packed blocks.
 *
 * <p>Spark treats nodes as Scala case classes: it copies one by calling its constructor with the elements of its product.
 */
public final class HrsPackedSortExec extends SparkPlan {
    private static final long serialVersionUID = 1;

    private final SortOrder key;
    private final int partitions;
    private final SparkPlan child;

    public HrsPackedSortExec(SortOrder key, int partitions, SparkPlan child) {
        this.key = key;
        this.partitions = partitions;
        this.child = child;
    }

    @Override
    public RDD<InternalRow> doExecute() {
        return new TableSort(key.direction().equals(Descending$.MODULE$), partitions)
                .sort(child.execute().toJavaRDD(), child.schema(), KeyReader.ordinal(key, output()))
                .rdd();
    }

    @Override
    public Seq<SparkPlan> children() {
        return CollectionConverters.asScala(List.of(child)).toSeq();
    }

    @Override
    public SparkPlan withNewChildrenInternal(IndexedSeq<SparkPlan> children) {
        return new HrsPackedSortExec(key, partitions, children.head());
    }

    @Override
    public Seq<Attribute> output() {
        return child.output();
    }

    @Override
    public Seq<SortOrder> outputOrdering() {
        return CollectionConverters.asScala(List.of(key)).toSeq();
    }

    @Override
    public Partitioning outputPartitioning() {
        return new OrderedPartitions(key);
    }

    @Override
    public String productPrefix() {
        return "HrsPackedSortExec";
    }

    @Override
    public int productArity() {
        return 3;
    }

    @Override
    public Object productElement(int index) {
        return List.of(key, partitions, child).get(index);
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof HrsPackedSortExec;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HrsPackedSortExec that
                && key.equals(that.key)
                && partitions == that.partitions
                && child.equals(that.child);
    }

    @Override
    public int hashCode() {
        return super.hashCode();
    }
}
