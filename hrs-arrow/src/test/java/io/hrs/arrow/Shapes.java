package io.hrs.arrow;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.arrow.vector.extension.OpaqueType;
import org.apache.arrow.vector.extension.UuidType;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.IntervalUnit;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.UnionMode;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.ExtensionTypeRegistry;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;

/** A field of every Arrow type, and every way to nest one. */
final class Shapes {
    static final ArrowType.Int INT = new ArrowType.Int(32, true);
    static final ArrowType TEXT = ArrowType.Utf8.INSTANCE;
    static final DictionaryEncoding ENCODING = new DictionaryEncoding(7, true, new ArrowType.Int(16, true));

    private static final OpaqueType OPAQUE = new OpaqueType(ArrowType.Binary.INSTANCE, "shape", "vendor");

    static {
        ExtensionTypeRegistry.register(UuidType.INSTANCE);
        ExtensionTypeRegistry.register(OPAQUE);
    }

    private Shapes() {}

    enum Nest {
        LIST,
        LARGE_LIST,
        LIST_VIEW,
        LARGE_LIST_VIEW,
        FIXED_SIZE_LIST,
        MAP,
        STRUCT,
        SPARSE_UNION,
        DENSE_UNION,
        RUNS_16,
        RUNS_32,
        RUNS_64,
        EXTENSION;

        Field around(Field child) {
            return switch (this) {
                case LIST -> field(ArrowType.List.INSTANCE, child);
                case LARGE_LIST -> field(ArrowType.LargeList.INSTANCE, child);
                case LIST_VIEW -> field(ArrowType.ListView.INSTANCE, child);
                case LARGE_LIST_VIEW -> field(ArrowType.LargeListView.INSTANCE, child);
                case FIXED_SIZE_LIST -> field(new ArrowType.FixedSizeList(3), child);
                case MAP ->
                    field(
                            new ArrowType.Map(false),
                            new Field(
                                    "entries",
                                    FieldType.notNullable(ArrowType.Struct.INSTANCE),
                                    List.of(Field.notNullable("key", TEXT), named("value", child))));
                case STRUCT ->
                    field(ArrowType.Struct.INSTANCE, named("x", child), named("X", child), Field.nullable("", INT));
                case SPARSE_UNION -> union(UnionMode.Sparse, new int[] {90, 0, 5}, child);
                case DENSE_UNION -> union(UnionMode.Dense, new int[] {2, 9, 127}, child);
                case RUNS_16 -> runs(16, child);
                case RUNS_32 -> runs(32, child);
                case RUNS_64 -> runs(64, child);
                case EXTENSION -> field(new Tagged(ArrowType.List.INSTANCE), child);
            };
        }
    }

    static Field field(ArrowType type, Field... children) {
        return new Field("item", new FieldType(true, type, null, Map.of("unit", "parsec")), List.of(children));
    }

    static Field named(String name, Field field) {
        return new Field(name, field.getFieldType(), field.getChildren());
    }

    static Field union(UnionMode mode, int[] ids, Field child) {
        return field(new ArrowType.Union(mode, ids), named("a", child), Field.nullable("b", TEXT), named("c", child));
    }

    private static Field runs(int bits, Field child) {
        return field(
                ArrowType.RunEndEncoded.INSTANCE,
                Field.notNullable("run_ends", new ArrowType.Int(bits, true)),
                named("values", child));
    }

    /** Every type without children. */
    static List<Field> leaves() {
        List<ArrowType> types = new ArrayList<>(List.of(
                ArrowType.Null.INSTANCE,
                ArrowType.Bool.INSTANCE,
                TEXT,
                ArrowType.LargeUtf8.INSTANCE,
                ArrowType.Utf8View.INSTANCE,
                ArrowType.Binary.INSTANCE,
                ArrowType.LargeBinary.INSTANCE,
                ArrowType.BinaryView.INSTANCE,
                new ArrowType.FixedSizeBinary(3),
                new ArrowType.Decimal(38, 2, 128),
                new ArrowType.Decimal(76, 5, 256),
                UuidType.INSTANCE,
                OPAQUE));
        for (int bits = 8; bits <= 64; bits *= 2) {
            types.add(new ArrowType.Int(bits, true));
            types.add(new ArrowType.Int(bits, false));
        }
        for (FloatingPointPrecision precision : FloatingPointPrecision.values()) {
            types.add(new ArrowType.FloatingPoint(precision));
        }
        for (DateUnit unit : DateUnit.values()) {
            types.add(new ArrowType.Date(unit));
        }
        for (IntervalUnit unit : IntervalUnit.values()) {
            types.add(new ArrowType.Interval(unit));
        }
        for (TimeUnit unit : TimeUnit.values()) {
            types.add(new ArrowType.Time(unit, unit == TimeUnit.SECOND || unit == TimeUnit.MILLISECOND ? 32 : 64));
            types.add(new ArrowType.Timestamp(unit, null));
            types.add(new ArrowType.Timestamp(unit, "Asia/Tokyo"));
            types.add(new ArrowType.Duration(unit));
        }
        List<Field> fields = new ArrayList<>();
        types.forEach(type -> fields.add(field(type)));
        fields.add(field(ArrowType.Struct.INSTANCE));
        fields.add(new Field("item", new FieldType(true, ENCODING.getIndexType(), ENCODING), null));
        return fields;
    }

    /** One column for each layout of buffers. */
    static List<Field> layouts() {
        List<Field> fields = new ArrayList<>(List.of(
                field(ArrowType.Null.INSTANCE),
                field(ArrowType.Bool.INSTANCE),
                field(UuidType.INSTANCE),
                field(ArrowType.LargeUtf8.INSTANCE),
                field(ArrowType.Utf8View.INSTANCE)));
        for (Nest nest : Nest.values()) {
            fields.add(nest.around(field(TEXT)));
        }
        return fields;
    }
}
