package io.hrs.spark.internal.sql;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BindReferences;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.expressions.codegen.GenerateUnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.package$;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Finds the value of one sort key for a row.
 *
 * @param holder gives a row that holds the value at {@code ordinal}: the same row, unless the key is computed
 */
record KeyReader(SortOrder key, UnaryOperator<UnsafeRow> holder, int ordinal) {
    static KeyReader of(SortOrder key, Seq<Attribute> columns, int partition) {
        int ordinal = ordinal(key, columns);
        if (ordinal >= 0) {
            return new KeyReader(key, UnaryOperator.identity(), ordinal);
        }
        UnsafeProjection projection =
                compile(BindReferences.bindReference(key.child(), package$.MODULE$.AttributeSeq(columns), false));
        projection.initialize(partition);
        return new KeyReader(key, projection::apply, 0);
    }

    /** Returns the column that a key is, or -1 if it is computed. */
    static int ordinal(SortOrder key, Seq<Attribute> columns) {
        return key.child() instanceof Attribute column
                ? package$.MODULE$.AttributeSeq(columns).indexOf(column.exprId())
                : -1;
    }

    /** Common subexpressions are not shared, since they would be computed ahead of a condition that guards them. */
    private static UnsafeProjection compile(Expression bound) {
        Seq<Expression> one = CollectionConverters.asScala(List.of(bound)).toSeq();
        try {
            return GenerateUnsafeProjection.generate(one, false);
        } catch (Exception tooLargeToCompile) {
            return UnsafeProjection.create(one);
        }
    }

    boolean isString() {
        return KeyColumn.isString(key.dataType());
    }

    /** Such a key is cheap to read and cannot fail. */
    boolean isNumericColumn() {
        return key.child() instanceof Attribute && !isString();
    }
}
