package io.hrs.cpunative.internal;

import io.hrs.Column;
import io.hrs.cpu.internal.columns.ColumnAccess;
import io.hrs.cpu.internal.pass.Kernels;
import io.hrs.cpu.internal.plan.Classifier;
import io.hrs.cpu.internal.plan.Digit;
import io.hrs.cpu.internal.plan.MergedDigit;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.spi.SortRequest;
import org.jspecify.annotations.Nullable;

/**
 * One worker's session with the kernels. Native code sees only Java arrays. Any other column is staged in one by Java, where a
 * fault on a truncated mapping is an exception and not a crash.
 */
final class NativeSteps implements Kernels.Steps {
    /** A call then takes a few tenths of a millisecond, after which an interrupt is noticed. */
    private static final int STRETCH_LENGTH = 1 << 16;

    private final int instructionSet;
    private final Plan plan;
    private final ColumnAccess[] columns;
    private final boolean staged;

    private long session;
    private Object keys;
    private @Nullable Object values;
    private int keysOffset;
    private int valuesOffset;
    private int blocksWritten;
    private long pairsMoved;

    NativeSteps(int instructionSet, Plan plan, ColumnAccess[] columns) {
        this.instructionSet = instructionSet;
        this.plan = plan;
        this.columns = columns;
        staged = !plan.kind().hasNativePass();
        keys = columns[0].buffer();
    }

    @Override
    public void bind(SortRequest request) {
        Column valueColumn = request.values();
        keys = staged ? columns[0].buffer() : request.keys().array();
        keysOffset = staged ? 0 : request.keys().arrayOffset();
        if (valueColumn != null) {
            values = staged ? columns[1].buffer() : valueColumn.array();
            valuesOffset = staged ? 0 : valueColumn.arrayOffset();
        }
        pairsMoved = 0;
        session = Jni.open(
                instructionSet,
                Jni.order(request),
                Jni.arrayType(request.keys().type(), staged),
                valueColumn == null ? Jni.NO_ARRAY : Jni.arrayType(valueColumn.type(), staged),
                plan.kind().indexed(),
                plan.nativeBytes());
        if (session == 0) {
            throw new OutOfMemoryError("cpu: no native memory for " + plan.nativeBytes() + " bytes of scratch");
        }
        if (!staged && plan.fanOut() > 0) {
            Jni.locate(session, keys, values);
        }
    }

    @Override
    public void unbind() {
        if (session != 0) {
            Jni.close(session);
            session = 0;
        }
        keys = columns[0].buffer();
        values = null;
    }

    @Override
    public long bytesMoved() {
        return pairsMoved * plan.kind().pairBytes();
    }

    @Override
    public void sort(long from, int count) {
        sort(from, count, null, 1);
    }

    @Override
    public void sortSegments(long from, int[] bounds, int count) {
        sort(from, bounds[count - 1], bounds, count);
    }

    private void sort(long from, int count, int @Nullable [] ends, int segments) {
        if (!staged) {
            int at = (int) from;
            boolean wrote = Jni.sort(session, keys, keysOffset + at, values, valuesOffset + at, count, ends, segments);
            pairsMoved += wrote ? 2L * count : count;
            return;
        }
        for (ColumnAccess column : columns) {
            column.copyIn(from, count);
        }
        if (Jni.sort(session, keys, 0, values, 0, count, ends, segments)) {
            for (ColumnAccess column : columns) {
                column.copyOut(column, 0, from, count);
            }
        }
    }

    @Override
    public int partition(long first, int firstLength, long second, int secondLength, long pivot) {
        pairsMoved += 2L * (firstLength + secondLength);
        return Jni.partition(
                session, keys, keysOffset + (int) first, firstLength, keysOffset + (int) second, secondLength, pivot);
    }

    @Override
    public void begin(Classifier classifier) {
        MergedDigit merged = classifier instanceof MergedDigit table ? table : null;
        Digit digit = merged == null ? (Digit) classifier : merged.digit();
        Jni.beginPass(
                session,
                classifier.buckets(),
                plan.blockLength(),
                digit.first() << digit.shift(),
                ((digit.first() + digit.buckets()) << digit.shift()) - 1,
                digit.shift(),
                merged == null ? null : merged.table(),
                digit.buckets());
    }

    @Override
    public int stretchLength() {
        return STRETCH_LENGTH;
    }

    @Override
    public int distribute(long from, int count, long to, int room, short[] owners, int firstSlot) {
        long result = Jni.distribute(
                session,
                keys,
                values,
                valuesOffset - keysOffset,
                keysOffset + (int) from,
                count,
                keysOffset + (int) to,
                room,
                owners,
                firstSlot);
        blocksWritten = (int) (result >>> Integer.SIZE);
        // Each is written once: in a full block, or when its block is drained.
        pairsMoved += 2L * (int) result;
        return (int) result;
    }

    @Override
    public int blocksWritten() {
        return blocksWritten;
    }

    @Override
    public int buffered(int bucket) {
        return Jni.buffered(session, bucket);
    }

    @Override
    public void drain(int bucket, long to, int count, ColumnAccess[] writers) {
        Jni.drain(session, keys, values, valuesOffset - keysOffset, bucket, keysOffset + (int) to, count);
    }
}
