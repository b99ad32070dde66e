package io.hrs.arrow;

import java.util.stream.IntStream;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.ValueVector;
import org.apache.arrow.vector.complex.DenseUnionVector;

/** Finds the vectors inside a vector, where its list of children does not tell. */
final class Nesting {
    private Nesting() {}

    /** Returns the vector that holds an extension's buffers, or any other vector itself. */
    static ValueVector storage(ValueVector vector) {
        return vector instanceof ExtensionTypeVector<?> extension ? storage(extension.getUnderlyingVector()) : vector;
    }

    static FieldVector storage(FieldVector vector) {
        return (FieldVector) storage((ValueVector) vector);
    }

    /** Returns the type ids that have a child, in ascending order, which need not be the order of the children. */
    static int[] typeIds(DenseUnionVector union) {
        return IntStream.rangeClosed(0, Byte.MAX_VALUE)
                .filter(id -> union.getVectorByType((byte) id) != null)
                .toArray();
    }

    static FieldVector child(DenseUnionVector union, int typeId) {
        return (FieldVector) union.getVectorByType((byte) typeId);
    }
}
