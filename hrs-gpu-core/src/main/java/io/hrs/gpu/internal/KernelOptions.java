package io.hrs.gpu.internal;

import io.hrs.spi.KeyOrder;

/**
 * The kernels' argument {@code options}; the layout is in {@code keys.h}.
 *
 * @param order the order of the keys
 * @param stable whether ties keep their order
 * @param tuning the digit and the switches
 * @param gaps the runs of bits that the key mapping leaves out, as the kernels list them
 * @param findsGaps whether the pass looks for such runs
 */
record KernelOptions(KeyOrder order, boolean stable, Tuning tuning, long gaps, boolean findsGaps) {
    static KernelOptions forFirstPass(KeyOrder order, boolean stable, Tuning tuning) {
        boolean findsGaps =
                tuning.uses(Optimization.SKIP_SHARED_DIGITS) && !order.type().isFloatingPoint();
        return new KernelOptions(order, stable, tuning, 0, findsGaps);
    }

    /** Segments need not share the bits that their own keys do. */
    KernelOptions forSegments() {
        return new KernelOptions(order, stable, tuning, 0, false);
    }

    KernelOptions after(PassCounters pass) {
        return findsGaps ? new KernelOptions(order, stable, tuning, pass.gaps(), false) : this;
    }

    /** Returns whether the mapping drops bits, so that a local sort reads the keys a second time. */
    boolean dropsBits() {
        return gaps != 0 || order.toBit() - order.fromBit() < order.type().bits();
    }

    long pack() {
        return order.fromBit()
                | (order.toBit() << 7)
                | (tuning.digitBits() << 14)
                | flag(18, !order.isUnsigned())
                | flag(19, order.type().isFloatingPoint())
                | flag(20, order.isDescending())
                | flag(21, stable)
                | flag(22, tuning.uses(Optimization.THREAD_REDUCTION))
                | flag(23, tuning.uses(Optimization.LOOK_AHEAD))
                | flag(24, tuning.uses(Optimization.LOCAL_SORT_CONFIGURATIONS))
                | flag(25, tuning.uses(Optimization.SKIP_SHARED_DIGITS))
                | flag(26, tuning.uses(Optimization.PIVOT_SUB_BUCKETS))
                | flag(27, findsGaps)
                | (gaps << 28);
    }

    private static int flag(int bit, boolean set) {
        return set ? 1 << bit : 0;
    }
}
