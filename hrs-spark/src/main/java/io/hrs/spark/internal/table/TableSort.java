package io.hrs.spark.internal.table;

import io.hrs.spark.internal.RowFormat;
import io.hrs.spark.internal.shuffle.RangeShuffle;
import io.hrs.spark.internal.shuffle.Sampling;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.Map;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/** Sorts rows of a numeric key and at most one numeric value, which are shuffled in packed blocks. */
public record TableSort(boolean descending, int partitions) {
    private static final Map<Class<?>, DataType> RDD_TYPES = Map.of(
            Byte.class, DataTypes.ByteType,
            Short.class, DataTypes.ShortType,
            Integer.class, DataTypes.IntegerType,
            Long.class, DataTypes.LongType,
            Float.class, DataTypes.FloatType,
            Double.class, DataTypes.DoubleType);

    public static boolean canPack(StructType schema) {
        return schema.size() <= 2
                && Arrays.stream(schema.fields()).allMatch(field -> FieldType.find(field.dataType()) != null);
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

    public JavaRDD<InternalRow> sort(JavaRDD<InternalRow> rows, StructType schema, int keyOrdinal) {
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
