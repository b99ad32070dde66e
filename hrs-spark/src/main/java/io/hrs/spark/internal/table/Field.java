package io.hrs.spark.internal.table;

import io.hrs.spark.internal.Bits;
import java.io.Serializable;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The key or the value of Spark's rows. */
record Field(int ordinal, DataType dataType, FieldType type, int width, boolean nullable) implements Serializable {
    static Field of(StructType schema, int ordinal) {
        StructField field = schema.fields()[ordinal];
        FieldType type = Objects.requireNonNull(FieldType.find(field.dataType()));
        return new Field(ordinal, field.dataType(), type, type.element.bytes(), field.nullable());
    }

    /** Writes the field of a row into a batch, unless it is null; returns whether it is. */
    boolean pack(InternalRow row, byte[] batch, int at) {
        if (nullable && row.isNullAt(ordinal)) {
            return true;
        }
        Bits.write(batch, at, width, type.read(row, ordinal, dataType));
        return false;
    }

    void unpack(long bits, boolean isNull, UnsafeRow row) {
        if (isNull) {
            row.setNullAt(ordinal);
        } else {
            type.write(row, ordinal, bits);
        }
    }
}
