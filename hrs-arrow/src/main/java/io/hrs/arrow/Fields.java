package io.hrs.arrow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.complex.DenseUnionVector;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.MapVector;
import org.apache.arrow.vector.complex.UnionVector;
import org.apache.arrow.vector.types.Types;
import org.apache.arrow.vector.types.Types.MinorType;
import org.apache.arrow.vector.types.UnionMode;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.jspecify.annotations.Nullable;

/**
 * Works out the field from which a column's copy is created. Neither of the two descriptions at hand is enough. A table's schema
 * lacks the children that a writer added after the table was made. A vector's own field may lack its extension type, and has Arrow
 * Java's type numbers in place of a sparse union's ids. So the schema is followed at each level at which it fits the vector.
 */
final class Fields {
    private final String column;

    private Fields(String column) {
        this.column = column;
    }

    static Field of(FieldVector column, Field declared) {
        return new Fields(column.getName()).describe(column, declared);
    }

    static boolean repeatsAName(List<Field> fields) {
        return fields.stream().map(Field::getName).distinct().count() < fields.size();
    }

    private Field describe(FieldVector vector, @Nullable Field declared) {
        Field field = declared != null && fits(declared, vector) ? declared : vector.getField();
        if (field.getType() instanceof ArrowType.ExtensionType) {
            return field;
        }
        FieldVector storage = Nesting.storage(vector);
        if (storage instanceof DenseUnionVector union) {
            return denseUnion(union, field);
        }
        if (storage instanceof UnionVector union) {
            checkTypeIds(union, field);
        }
        List<Field> children = new ArrayList<>();
        for (FieldVector child : storage.getChildrenFromFields()) {
            children.add(describe(child, childOrNull(field, children.size())));
        }
        if (storage instanceof FixedSizeListVector
                && children.get(0).getType() instanceof ArrowType.Union
                && !children.get(0).getChildren().isEmpty()) {
            throw Refusals.column(
                    column,
                    "holds a fixed-size list of unions, which Arrow Java cannot create from a field; use a list");
        }
        return new Field(
                field.getName(),
                field.getFieldType(),
                storage instanceof MapVector ? List.of(mapEntries(children.get(0))) : children);
    }

    /** Tells whether a field describes a vector, whatever it says of the children's types. */
    private static boolean fits(Field field, FieldVector vector) {
        ArrowType type = field.getType();
        if (Types.getMinorTypeForArrowType(type) != vector.getMinorType()) {
            return false;
        } else if (vector instanceof ExtensionTypeVector) {
            return true;
        } else if (vector instanceof FixedSizeListVector lists) {
            return ((ArrowType.FixedSizeList) type).getListSize() == lists.getListSize();
        }
        int children = vector.getChildrenFromFields().size();
        return field.getChildren().size() == children
                && (children > 0 || type.equals(vector.getField().getType()));
    }

    private static @Nullable Field childOrNull(Field field, int index) {
        return index >= 0 && index < field.getChildren().size()
                ? field.getChildren().get(index)
                : null;
    }

    /** Children are matched by type id, and keep the declared order, in which they are exported. */
    private Field denseUnion(DenseUnionVector union, Field field) {
        int[] stated = ((ArrowType.Union) field.getType()).getTypeIds();
        List<Integer> declared = (stated == null
                        ? IntStream.range(0, field.getChildren().size())
                        : Arrays.stream(stated))
                .boxed()
                .toList();
        int[] ids = IntStream.concat(declared.stream().mapToInt(id -> id), Arrays.stream(Nesting.typeIds(union)))
                .distinct()
                .filter(id -> Nesting.child(union, id) != null)
                .toArray();
        List<Field> children = new ArrayList<>();
        for (int id : ids) {
            children.add(describe(Nesting.child(union, id), childOrNull(field, declared.indexOf(id))));
        }
        // A union finds its children by name to export and to free them, so it would leak those that share one.
        if (repeatsAName(children)) {
            for (int at = 0; at < ids.length; at++) {
                Field child = children.get(at);
                children.set(at, new Field(child.getName() + "#" + ids[at], child.getFieldType(), child.getChildren()));
            }
        }
        ArrowType type = new ArrowType.Union(UnionMode.Dense, ids);
        return new Field(
                field.getName(),
                new FieldType(field.isNullable(), type, field.getDictionary(), field.getMetadata()),
                children);
    }

    /** A sparse union does not reveal the ids that it was created with, so a copy could not read those that the field omits. */
    private void checkTypeIds(UnionVector union, Field field) {
        int[] declared = ((ArrowType.Union) field.getType()).getTypeIds();
        if (declared == null) {
            return;
        }
        BitSet known = new BitSet();
        Arrays.stream(declared).forEach(known::set);
        known.set(typeNumber(MinorType.NULL));
        union.getChildrenFromFields().forEach(child -> known.set(typeNumber(child.getMinorType())));
        for (int row = 0; row < union.getValueCount(); row++) {
            int id = union.getTypeValue(row);
            if (id >= 0 && !known.get(id)) {
                throw Refusals.column(
                        column,
                        "has the union type id " + id + ", which the table's schema does not declare;"
                                + " make the table with the field that the vector was created from");
            }
        }
    }

    /** The type id that Arrow's writers give to values of this type in a sparse union. */
    @SuppressWarnings("EnumOrdinal")
    static int typeNumber(MinorType type) {
        return type.ordinal();
    }

    /**
     * Arrow creates a map from a field only if its entries have a key and a value, and neither entry nor key is nullable. A map that
     * was built piece by piece is held to none of this.
     */
    private static Field mapEntries(Field entries) {
        List<Field> parts = entries.getChildren();
        Field key = parts.isEmpty() ? Field.nullable(MapVector.KEY_NAME, ArrowType.Null.INSTANCE) : parts.get(0);
        Field value = parts.size() < 2 ? Field.nullable(MapVector.VALUE_NAME, ArrowType.Null.INSTANCE) : parts.get(1);
        FieldType keyType = new FieldType(false, key.getType(), key.getDictionary(), key.getMetadata());
        return new Field(
                entries.getName(),
                new FieldType(false, ArrowType.Struct.INSTANCE, null, entries.getMetadata()),
                List.of(new Field(key.getName(), keyType, key.getChildren()), value));
    }
}
