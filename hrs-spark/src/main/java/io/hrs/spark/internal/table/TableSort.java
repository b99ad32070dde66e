package io.hrs.spark.internal.table;

import io.hrs.spark.internal.RowFormat;
import io.hrs.spark.internal.shuffle.RangeShuffle;
import io.hrs.spark.internal.shuffle.Sampling;
import io.hrs.spark.internal.sql.SortRules;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;
import org.apache.spark.sql.classic.Dataset$;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Option;
import scala.Tuple2;
import scala.jdk.javaapi.CollectionConverters;

/** Sorts Datasets and RDDs. A numeric key with at most one numeric value is shuffled in packed blocks, and any other table by Spark. */
public record TableSort(boolean descending, int partitions) {
    private static final Map<Class<?>, DataType> RDD_TYPES = Map.of(
            Byte.class, DataTypes.ByteType,
            Short.class, DataTypes.ShortType,
            Integer.class, DataTypes.IntegerType,
            Long.class, DataTypes.LongType,
            Float.class, DataTypes.FloatType,
            Double.class, DataTypes.DoubleType);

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

    public <T> Dataset<T> sort(Dataset<T> rows, String keyColumn) {
        SparkSession session = sessionOf(rows);
        StructType schema = rows.schema();
        int key = find(schema, keyColumn, session.sessionState().conf().caseSensitiveAnalysis());
        if (schema.size() > 2
                || Arrays.stream(schema.fields()).anyMatch(field -> FieldType.find(field.dataType()) == null)) {
            Column column = rows.col("`" + schema.fieldNames()[key].replace("`", "``") + "`");
            return sort(rows, new Column[] {descending ? column.desc() : column.asc()});
        }
        JavaRDD<InternalRow> sorted = sort(rows.queryExecution().toRdd().toJavaRDD(), schema, key);
        return Dataset$.MODULE$
                .ofRows(
                        session,
                        inPlaceOf(
                                rows,
                                session.internalCreateDataFrame(sorted.rdd(), schema, false)
                                        .logicalPlan()))
                .as(rows.encoder());
    }

    /**
     * Returns a scan of an RDD with the columns and the estimated size of other rows. The node's constructor differs between
     * versions of Spark, but always takes its fields, and then the session and the statistics.
     */
    private static LogicalPlan inPlaceOf(Dataset<?> rows, LogicalPlan scan) {
        List<Object> arguments = new ArrayList<>();
        CollectionConverters.asJava(scan.productIterator()).forEachRemaining(arguments::add);
        arguments.set(0, rows.queryExecution().analyzed().output());
        Statistics estimate = rows.queryExecution().optimizedPlan().stats();
        int statistics = arguments.size() + 1;
        arguments.addAll(CollectionConverters.asJava(scan.otherCopyArgs()));
        arguments.set(
                statistics,
                Option.apply(
                        estimate.copy(estimate.sizeInBytes(), estimate.rowCount(), estimate.attributeStats(), false)));
        try {
            return (LogicalPlan) scan.getClass().getConstructors()[0].newInstance(arguments.toArray());
        } catch (ReflectiveOperationException | IllegalArgumentException otherSpark) {
            return scan;
        }
    }

    /** Sorts by Spark's exchange and HRS's operator. */
    public <T> Dataset<T> sort(Dataset<T> rows, Column[] keys) {
        SparkSession session = sessionOf(rows);
        return SortRules.request(
                session,
                partitions == Sampling.AUTOMATIC
                        ? rows.orderBy(keys)
                        : rows.repartitionByRange(partitions, keys).sortWithinPartitions(keys));
    }

    public <K> JavaRDD<K> sort(JavaRDD<K> keys, Class<K> keyClass) {
        DataType type = typeOf(keyClass, "keys");
        JavaRDD<InternalRow> rows = keys.map(key -> new GenericInternalRow(new Object[] {key}));
        return sort(rows, new StructType().add("key", type), 0).map(row -> get(row, 0, type));
    }

    public <K, V> JavaPairRDD<K, V> sort(JavaPairRDD<K, V> pairs, Class<K> keyClass, Class<V> valueClass) {
        DataType keyType = typeOf(keyClass, "keys");
        DataType valueType = typeOf(valueClass, "values");
        JavaRDD<InternalRow> rows = pairs.map(pair -> new GenericInternalRow(new Object[] {pair._1(), pair._2()}));
        return sort(rows, new StructType().add("key", keyType).add("value", valueType), 0)
                .mapToPair(row -> new Tuple2<K, V>(get(row, 0, keyType), get(row, 1, valueType)));
    }

    private JavaRDD<InternalRow> sort(JavaRDD<InternalRow> rows, StructType schema, int keyOrdinal) {
        Field key = Field.of(schema, keyOrdinal);
        Field value = schema.size() == 1 ? null : Field.of(schema, 1 - keyOrdinal);
        int valueSize = value == null ? 0 : value.width();
        boolean nullable = key.nullable() || (value != null && value.nullable());
        RowFormat format =
                new RowFormat(key.width(), 0, key.width(), key.type().element, false, valueSize, nullable, descending);
        JavaRDD<byte[]> batches = rows.mapPartitions(input -> new RowPacker(input, format, key, value));
        return RangeShuffle.shuffle(batches, Sampling.splitters(batches, format, partitions))
                .mapPartitions(blocks -> new SortedRows(blocks, format, key, value));
    }

    private static int find(StructType schema, String name, boolean caseSensitive) {
        String[] names = schema.fieldNames();
        int[] matches = IntStream.range(0, names.length)
                .filter(i -> caseSensitive ? names[i].equals(name) : names[i].equalsIgnoreCase(name))
                .toArray();
        if (matches.length != 1) {
            throw new IllegalArgumentException(
                    "the key \"" + name + "\" must name exactly one of the columns " + List.of(names));
        }
        return matches[0];
    }

    private static DataType typeOf(Class<?> type, String role) {
        DataType dataType = RDD_TYPES.get(MethodType.methodType(type).wrap().returnType());
        if (dataType == null) {
            throw new IllegalArgumentException("the " + role + " are of " + type.getName()
                    + ", but HRS sorts only Byte, Short, Integer, Long, Float and Double; map them to one of these");
        }
        return dataType;
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The type is the one that typeOf gave for T.
    private static <T> T get(InternalRow row, int ordinal, DataType type) {
        return (T) row.get(ordinal, type);
    }
}
