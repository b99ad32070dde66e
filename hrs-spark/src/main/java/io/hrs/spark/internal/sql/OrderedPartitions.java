package io.hrs.spark.internal.sql;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.plans.physical.Distribution;
import org.apache.spark.sql.catalyst.plans.physical.OrderedDistribution;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.catalyst.plans.physical.UnspecifiedDistribution$;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.IndexedSeq;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Partitions in the order of one key. Unlike in Spark's ranges, equal keys may span several, so this serves no join, aggregate or
 * second key. It is an expression, never evaluated, so that Spark renames its key along with the columns.
 */
public final class OrderedPartitions extends Expression implements Partitioning, Serializable {
    private static final long serialVersionUID = 1;

    private final Expression key;

    public OrderedPartitions(Expression key) {
        this.key = key;
    }

    /** Spark's word for a number that is not known before the input is read. */
    @Override
    public int numPartitions() {
        return 0;
    }

    @Override
    public boolean satisfies0(Distribution required) {
        if (required instanceof OrderedDistribution ordered) {
            Seq<SortOrder> keys = ordered.ordering();
            return keys.size() == 1 && keys.head().semanticEquals(key);
        }
        return required.equals(UnspecifiedDistribution$.MODULE$);
    }

    @Override
    public Seq<Expression> children() {
        return CollectionConverters.asScala(List.of(key)).toSeq();
    }

    @Override
    public Expression withNewChildrenInternal(IndexedSeq<Expression> children) {
        return new OrderedPartitions(children.head());
    }

    @Override
    public boolean nullable() {
        return key.nullable();
    }

    @Override
    public DataType dataType() {
        return key.dataType();
    }

    @Override
    public Object eval(InternalRow row) {
        throw new UnsupportedOperationException("a partitioning has no value");
    }

    @Override
    public ExprCode doGenCode(CodegenContext context, ExprCode result) {
        throw new UnsupportedOperationException("a partitioning has no value");
    }

    @Override
    public int productArity() {
        return 1;
    }

    @Override
    public Object productElement(int index) {
        return List.of(key).get(index);
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof OrderedPartitions;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof OrderedPartitions that && key.equals(that.key);
    }

    @Override
    public int hashCode() {
        return key.hashCode();
    }
}
