package io.hrs.internal.memory;

import io.hrs.Column;
import io.hrs.spi.SortRequest;
import java.lang.reflect.Method;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.function.Predicate;

/**
 * Tells which memory only one thread may touch: a buffer that views a segment of a confined arena. The classes that
 * know are newer than Java 17, or incubating in it, so they are asked by reflection.
 */
public final class Confinement {
    private static final int FIRST_JDK_WITH_ARENAS = 21;

    private Confinement() {}

    /** Returns whether only the calling thread may touch the request's keys or values. */
    public static boolean isConfined(SortRequest request) {
        Column values = request.values();
        return request.keys().isConfined() || (values != null && values.isConfined());
    }

    /** Returns whether only one thread may touch the buffer. */
    static boolean isConfined(Buffer buffer) {
        return buffer.isDirect() && Segments.IS_CONFINED.test(buffer);
    }

    /** Loaded with the first direct buffer. */
    private static final class Segments {
        static final Predicate<Buffer> IS_CONFINED = lookUp();

        private static Predicate<Buffer> lookUp() {
            try {
                return Runtime.version().feature() >= FIRST_JDK_WITH_ARENAS ? arenas() : incubatingScopes();
            } catch (ReflectiveOperationException thereAreNoSegments) {
                return buffer -> false;
            }
        }

        private static Predicate<Buffer> arenas() throws ReflectiveOperationException {
            Class<?> segment = Class.forName("java.lang.foreign.MemorySegment");
            Method ofBuffer = segment.getMethod("ofBuffer", Buffer.class);
            Method isAccessibleBy = segment.getMethod("isAccessibleBy", Thread.class);
            // It is never started, so it owns nothing.
            Thread stranger = new Thread(null, null, "hrs-stranger", 0, false);
            stranger.setContextClassLoader(null);
            return buffer -> {
                try {
                    return !(Boolean) isAccessibleBy.invoke(ofBuffer.invoke(null, buffer), stranger);
                } catch (ReflectiveOperationException cannotTell) {
                    return true;
                }
            };
        }

        private static Predicate<Buffer> incubatingScopes() throws ReflectiveOperationException {
            Class<?> segment = Class.forName("jdk.incubator.foreign.MemorySegment");
            Method ofBuffer = segment.getMethod("ofByteBuffer", ByteBuffer.class);
            Method scope = segment.getMethod("scope");
            Method owner = scope.getReturnType().getMethod("ownerThread");
            return buffer -> {
                try {
                    // That JDK can only be asked about a buffer of bytes, so any other counts as confined.
                    return !(buffer instanceof ByteBuffer)
                            || owner.invoke(scope.invoke(ofBuffer.invoke(null, buffer))) != null;
                } catch (ReflectiveOperationException cannotTell) {
                    return true;
                }
            };
        }
    }
}
