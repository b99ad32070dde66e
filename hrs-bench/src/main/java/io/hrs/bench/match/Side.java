package io.hrs.bench.match;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** One way to do a match's task. */
interface Side {
    /** Does the task once, from the same input each time, and returns the nanoseconds that it took. */
    long round();

    /** Only the task is timed. */
    static Side of(Runnable prepare, Runnable task, BooleanSupplier isRight) {
        return () -> {
            prepare.run();
            long start = System.nanoTime();
            task.run();
            long nanos = System.nanoTime() - start;
            if (!isRight.getAsBoolean()) {
                throw new IllegalStateException("the result is wrong");
            }
            return nanos;
        };
    }

    /** For a task that returns its result and leaves its input alone. */
    static <T> Side of(Supplier<T> task, Predicate<T> isRight) {
        List<T> result = new ArrayList<>();
        return of(result::clear, () -> result.add(task.get()), () -> isRight.test(result.get(0)));
    }
}
