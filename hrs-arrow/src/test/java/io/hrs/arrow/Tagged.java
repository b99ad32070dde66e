package io.hrs.arrow;

import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.util.hash.ArrowBufHasher;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.ExtensionTypeRegistry;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;

/** An extension type over any storage. */
final class Tagged extends ArrowType.ExtensionType {
    static {
        ExtensionTypeRegistry.register(new Tagged(ArrowType.Null.INSTANCE));
    }

    private final ArrowType storage;

    Tagged(ArrowType storage) {
        this.storage = storage;
    }

    @Override
    public ArrowType storageType() {
        return storage;
    }

    @Override
    public String extensionName() {
        return "hrs.tagged";
    }

    @Override
    public boolean extensionEquals(ExtensionType other) {
        return other instanceof Tagged tagged && tagged.storage.equals(storage);
    }

    @Override
    public String serialize() {
        return "a tag";
    }

    @Override
    public ArrowType deserialize(ArrowType storageType, String serialized) {
        return new Tagged(storageType);
    }

    @Override
    public FieldVector getNewVector(String name, FieldType type, BufferAllocator allocator) {
        FieldVector values = FieldType.nullable(storage).createNewSingleVector(name, allocator, null);
        return new ExtensionTypeVector<FieldVector>(name, allocator, values) {
            @Override
            public Field getField() {
                return new Field(name, type, values.getField().getChildren());
            }

            @Override
            public Object getObject(int index) {
                return values.getObject(index);
            }

            @Override
            public int hashCode(int index) {
                return values.hashCode(index);
            }

            @Override
            public int hashCode(int index, ArrowBufHasher hasher) {
                return values.hashCode(index, hasher);
            }
        };
    }
}
