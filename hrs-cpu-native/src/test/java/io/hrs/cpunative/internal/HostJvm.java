package io.hrs.cpunative.internal;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.SortOptions;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cpu.internal.CpuProvider;
import io.hrs.testkit.Distribution;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Programs that {@link HostJvmTest} runs in a JVM, or a class loader, of their own. */
public final class HostJvm implements Supplier<String> {
    static volatile Object garbage;

    /** Sorts, and returns what sorted. */
    @Override
    public String get() {
        long[] keys =
                Distribution.UNIFORM.generate(ElementType.LONG, 1 << 19, 1).toLongArray();
        double[] values = Arrays.stream(keys).asDoubleStream().toArray();
        long[] expected = Arrays.stream(keys).sorted().toArray();
        try (Sorter sorter = Sorters.open(new CpuProvider(), SorterConfig.defaults())) {
            sorter.sort(Column.of(keys), Column.of(values));
        }
        boolean right = Arrays.equals(keys, expected)
                && Arrays.equals(values, Arrays.stream(keys).asDoubleStream().toArray());
        return right ? new CpuProvider().probe("").detail() : "WRONG";
    }

    public static void main(String[] args) {
        System.out.println(new HostJvm().get());
        switch (args[0]) {
            case "allocate" -> allocateBesideSorts();
            case "overflow" -> new Thread(null, HostJvm::overflowAtEachDepth, "sweep", 256 << 10).start();
            default -> {}
        }
    }

    /** Each array takes a third of the heap, so the next needs a collection, which a pinned array would hold off. */
    private static void allocateBesideSorts() {
        CompletableFuture<Void> allocating = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < 150; i++) {
                garbage = null;
                garbage = new byte[(int) (Runtime.getRuntime().maxMemory() / 3)];
            }
        });
        Column input = Distribution.UNIFORM.generate(ElementType.INT, 1 << 20, 1);
        Column keys = Column.allocateArray(ElementType.INT, 1 << 20);
        while (!allocating.isDone()) {
            input.copyTo(keys);
            Sorters.shared().sort(keys);
        }
        allocating.join();
        System.out.println("allocated");
    }

    /** Sorts pairs with a pass at the very end of the stack, then a frame further from it, and so on until that gets through. */
    private static void overflowAtEachDepth() {
        Sorter sorter = Sorters.open(
                new CpuProvider(KernelContract.SMALL, new NativeKernels()),
                SorterConfig.defaults().withThreads(1));
        long[] input = Distribution.UNIFORM.generate(ElementType.LONG, 5000, 1).toLongArray();
        long[] keys = input.clone();
        long[] values = input.clone();
        Runnable sort = () -> sorter.sort(
                Column.of(keys), Column.of(values), SortOptions.defaults().stable());
        sort.run();
        long[] sorted = keys.clone();
        int depth = 0;
        for (int step = 1 << 14; step > 0; step /= 2) {
            depth += getsThrough(depth + step, () -> {}) ? step : 0;
        }
        int overflows = 0;
        for (boolean done = false; !done; overflows += done ? 0 : 1) {
            System.arraycopy(input, 0, keys, 0, input.length);
            System.arraycopy(input, 0, values, 0, input.length);
            done = getsThrough(depth--, sort);
            if (!Arrays.equals(keys, values)
                    || Arrays.stream(keys).sum() != Arrays.stream(input).sum()) {
                System.out.println("LOST");
                return;
            }
        }
        System.out.println(overflows > 0 && Arrays.equals(keys, sorted) ? "whole" : "WRONG");
    }

    private static boolean getsThrough(int depth, Runnable operation) {
        try {
            descend(depth, operation);
            return true;
        } catch (StackOverflowError overflow) {
            return false;
        }
    }

    private static void descend(int depth, Runnable operation) {
        if (depth == 0) {
            operation.run();
        } else {
            descend(depth - 1, operation);
        }
    }
}
