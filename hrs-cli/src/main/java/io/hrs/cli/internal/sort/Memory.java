package io.hrs.cli.internal.sort;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.external.ExternalSorter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The memory that one command may fill with data and scratch. */
public final class Memory {
    /** The heap that the program itself and its I/O buffers take, whatever the input. */
    private static final long OWN_BYTES = 16 << 20;

    /** Text that is being parsed or spelled ahead: four chunks a thread, for as many threads as one that does the I/O keeps busy. */
    public static final long READ_AHEAD_BYTES = 8 << 20;

    private Memory() {}

    /** Returns what {@code --memory} asks for, but no more than the heap has and no less than a sort needs. */
    public static long limit(long requested) {
        long most = Runtime.getRuntime().maxMemory();
        // A tenth is the garbage collector's room to work.
        long heap = most - Math.max(most / 10, Math.min(most / 2, OWN_BYTES));
        return Math.max(ExternalSorter.MIN_MEMORY, Math.min(requested, heap));
    }

    public static String heapIsFull() {
        return "out of memory with a Java heap of "
                + describe(Runtime.getRuntime().maxMemory()) + "; raise it with JDK_JAVA_OPTIONS=-Xmx<size>";
    }

    /** Returns a column of zeros on the heap, of any length. */
    public static Column allocate(ElementType type, long length) {
        List<Column> pieces = new ArrayList<>();
        for (long rest = length; rest > 0 || pieces.isEmpty(); rest -= 1 << 30) {
            pieces.add(Column.allocateArray(type, (int) Math.min(rest, 1 << 30)));
        }
        return Column.concat(pieces.toArray(Column[]::new));
    }

    /** Returns a size as people read it, such as "1.5 GiB". */
    public static String describe(long bytes) {
        int power = bytes < 1024 ? 0 : (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes)) / 10;
        return power == 0
                ? bytes + " bytes"
                : String.format(
                        Locale.ROOT, "%.1f %ciB", bytes / (double) (1L << (10 * power)), "KMGTPE".charAt(power - 1));
    }
}
