package io.hrs.bench.match;

import io.hrs.Column;
import io.hrs.SortOptions;
import io.hrs.spi.KeyOrder;

/** Keys to sort in place again and again, as equal parts of one array. */
final class Keys {
    final Column input;
    final Column work;
    private final int partLength;
    private final long checksum;

    Keys(Column input, int partLength) {
        this.input = input;
        this.partLength = partLength;
        work = Column.allocateArray(input.type(), length());
        checksum = checksum(input);
    }

    int length() {
        return (int) input.length();
    }

    /** Returns a side for a task that sorts each part of {@link #work}. */
    Side sortedBy(Runnable task) {
        return Side.of(() -> input.copyTo(work), task, () -> partsAreSorted() && checksum(work) == checksum);
    }

    private boolean partsAreSorted() {
        KeyOrder order = KeyOrder.of(work.type(), work.isUnsigned(), SortOptions.defaults());
        for (int from = 0; from < length(); from += partLength) {
            long previous = 0;
            for (int i = from; i < Math.min(length(), from + partLength); i++) {
                long rank = order.rank(work.getBits(i));
                if (Long.compareUnsigned(rank, previous) < 0) {
                    return false;
                }
                previous = rank;
            }
        }
        return true;
    }

    private static long checksum(Column keys) {
        long sum = 0;
        for (long i = 0; i < keys.length(); i++) {
            long bits = keys.getBits(i) * 0x9E3779B97F4A7C15L;
            sum += bits * Long.rotateLeft(bits, 31);
        }
        return sum;
    }
}
