package io.hrs.cli.internal.array;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.sort.Memory;
import io.hrs.cli.internal.sort.Verdict;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Checks arrays as they stream past. One-dimensional files form one sequence; other lanes each stand alone. */
public final class ArrayCheck {
    private final Verdict verdict;
    private final ByteBuffer littleEndian = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private @Nullable NumberType firstType;
    private @Nullable Long lastOfSequence;

    public ArrayCheck(Verdict verdict) {
        this.verdict = verdict;
    }

    public void add(Input input, ArrayReader reader) {
        NumberType type = reader.type();
        if (firstType != null && !firstType.comparesLike(type)) {
            throw input.error("holds " + type + " but the files before it " + firstType + "; check them separately");
        }
        firstType = type;
        Shape shape = reader.shape();
        long count = shape.count();
        if (count == 0) {
            return;
        }
        // In Fortran order the lanes are interleaved, so each one's latest rank must be kept.
        long stride = shape.stride();
        Column latest = Memory.allocate(ElementType.LONG, stride);
        boolean isSequence = shape.dimensions().size() == 1;
        boolean hasPredecessor = false;
        if (isSequence && lastOfSequence != null) {
            latest.setBits(0, lastOfSequence);
            hasPredecessor = true;
        }
        long laneLength = shape.laneLength();
        long slot = 0;
        long position = 0;
        for (long index = 0; index < count; ) {
            Column piece = reader.next(count - index);
            for (long i = 0; i < piece.length(); i++, index++) {
                long bits = piece.getBits(i);
                verdict.add(littleEndian.putLong(0, bits).array(), 0, type.bytes());
                long rank = type.rank(bits);
                if ((position > 0 || hasPredecessor)
                        && verdict.isFirstDisorder(Long.compare(latest.getBits(slot), rank))) {
                    verdict.disorderAt("element " + index + " of " + input.name());
                }
                latest.setBits(slot, rank);
                if (++slot == stride) {
                    slot = 0;
                    position = position + 1 == laneLength ? 0 : position + 1;
                }
            }
        }
        if (isSequence) {
            lastOfSequence = latest.getBits(0);
        }
    }
}
