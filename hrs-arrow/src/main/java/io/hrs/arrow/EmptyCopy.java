package io.hrs.arrow;

import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.NullVector;
import org.apache.arrow.vector.complex.AbstractStructVector.ConflictPolicy;
import org.apache.arrow.vector.complex.MapVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.complex.UnionVector;
import org.apache.arrow.vector.extension.OpaqueVector;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;

/** Creates an empty vector with a column's type and children, mending what {@link Field#createVector} loses. */
final class EmptyCopy {
    private EmptyCopy() {}

    static FieldVector of(FieldVector column, Field declared, BufferAllocator allocator) {
        if (column instanceof NullVector) {
            // Arrow's factory drops a null column's metadata.
            return new NullVector(column.getField());
        }
        Field field = Fields.of(column, declared);
        if (column instanceof OpaqueVector opaque) {
            // Arrow's factory has no nested storage for this type, and no integers but those of 32 bits.
            FieldVector storage = opaque.getUnderlyingVector();
            return new OpaqueVector(field, allocator, of(storage, storage.getField(), allocator));
        }
        FieldVector copy = field.createVector(allocator);
        mend(copy, field);
        return copy;
    }

    private static void mend(FieldVector vector, Field field) {
        FieldVector storage = Nesting.storage(vector);
        List<Field> fields = field.getChildren();
        if (storage instanceof StructVector struct && Fields.repeatsAName(fields)) {
            // By default a child replaces an earlier one of its name. Closing is the only way to remove the survivors.
            struct.close();
            struct.setConflictPolicy(ConflictPolicy.CONFLICT_APPEND);
            struct.initializeChildrenFromFields(fields);
        }
        List<FieldVector> children = storage.getChildrenFromFields();
        for (int at = 0; at < Math.min(children.size(), fields.size()); at++) {
            FieldVector child = children.get(at);
            mend(child, fields.get(at));
            if (storage instanceof UnionVector union
                    && field.getType() instanceof ArrowType.Union type
                    && (child instanceof BaseFixedWidthVector || child instanceof MapVector)) {
                // A sparse union reads a child whose type has parameters only after a look-up that gave them.
                int id = type.getTypeIds() == null ? Fields.typeNumber(child.getMinorType()) : type.getTypeIds()[at];
                union.getVectorByType(id, fields.get(at).getType());
            }
        }
    }
}
