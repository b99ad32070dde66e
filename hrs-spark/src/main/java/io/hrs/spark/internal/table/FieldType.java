package io.hrs.spark.internal.table;

import io.hrs.ElementType;
import java.math.RoundingMode;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.sql.types.YearMonthIntervalType;
import org.jspecify.annotations.Nullable;

/**
 * How Spark SQL holds a column, and the number that HRS sorts in its place. The order of those numbers refines Spark's:
 * they differ only in that HRS puts -0.0 before 0.0, which Spark lets stand in either order.
 */
public enum FieldType {
    BOOLEAN(ElementType.INT),
    BYTE(ElementType.INT),
    SHORT(ElementType.INT),
    INT(ElementType.INT),
    LONG(ElementType.LONG),
    FLOAT(ElementType.FLOAT),
    DOUBLE(ElementType.DOUBLE),
    DECIMAL(ElementType.LONG);

    final ElementType element;

    FieldType(ElementType element) {
        this.element = element;
    }

    /** Returns null for a type that is no number of 64 bits or fewer. */
    public static @Nullable FieldType find(DataType type) {
        if (type instanceof BooleanType) {
            return BOOLEAN;
        } else if (type instanceof ByteType) {
            return BYTE;
        } else if (type instanceof ShortType) {
            return SHORT;
        } else if (type instanceof IntegerType || type instanceof DateType || type instanceof YearMonthIntervalType) {
            return INT;
        } else if (type instanceof LongType
                || type instanceof TimestampType
                || type instanceof TimestampNTZType
                || type instanceof DayTimeIntervalType) {
            return LONG;
        } else if (type instanceof FloatType) {
            return FLOAT;
        } else if (type instanceof DoubleType) {
            return DOUBLE;
        } else if (type instanceof DecimalType decimal && decimal.precision() <= Decimal.MAX_LONG_DIGITS()) {
            return DECIMAL;
        }
        return null;
    }

    public long read(InternalRow row, int ordinal, DataType type) {
        return switch (this) {
            case BOOLEAN -> row.getBoolean(ordinal) ? 1 : 0;
            case BYTE -> row.getByte(ordinal);
            case SHORT -> row.getShort(ordinal);
            case INT -> row.getInt(ordinal);
            case LONG -> row.getLong(ordinal);
            case FLOAT -> Float.floatToRawIntBits(row.getFloat(ordinal));
            case DOUBLE -> Double.doubleToRawLongBits(row.getDouble(ordinal));
            case DECIMAL -> {
                DecimalType decimal = (DecimalType) type;
                // A row that is not an UnsafeRow may hold the number at another scale than its column's.
                Decimal number = row.getDecimal(ordinal, decimal.precision(), decimal.scale());
                yield number.scale() == decimal.scale()
                        ? number.toUnscaledLong()
                        : number.toJavaBigDecimal()
                                .setScale(decimal.scale(), RoundingMode.HALF_UP)
                                .unscaledValue()
                                .longValueExact();
            }
        };
    }

    void write(UnsafeRow row, int ordinal, long bits) {
        switch (this) {
            case BOOLEAN, BYTE -> row.setByte(ordinal, (byte) bits);
            case SHORT -> row.setShort(ordinal, (short) bits);
            case INT, FLOAT -> row.setInt(ordinal, (int) bits);
            case LONG, DOUBLE, DECIMAL -> row.setLong(ordinal, bits);
        }
    }
}
