package io.hrs.internal;

import org.jspecify.annotations.Nullable;

/** Argument checks. The API reports a null as it does any other bad argument. */
public final class Arguments {
    private Arguments() {}

    public static <T> T notNull(@Nullable T argument, String name) {
        if (argument == null) {
            throw new IllegalArgumentException(name + " must not be null");
        }
        return argument;
    }

    public static long notNegative(long argument, String name) {
        if (argument < 0) {
            throw new IllegalArgumentException(name + " must not be negative, but is " + argument);
        }
        return argument;
    }
}
