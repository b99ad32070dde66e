package io.hrs.cli.internal.array;

import io.hrs.Column;
import io.hrs.cli.internal.io.Input;
import io.hrs.cli.internal.sort.Memory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one array, or several of one dimension as one, lane after lane. */
public final class LaneReader {
    private final List<ArrayReader> parts;
    private final Shape shape;
    private int part;
    private long leftInPart;
    private @Nullable FortranArray whole;

    public LaneReader(List<ArrayReader> parts) {
        this.parts = parts;
        ArrayReader first = parts.get(0);
        for (ArrayReader other : parts) {
            if (parts.size() > 1 && other.shape().dimensions().size() > 1) {
                throw other.input()
                        .error("has shape " + other.shape()
                                + ", and only arrays of one dimension can be joined; sort it on its own");
            }
            if (!other.type().comparesLike(first.type())) {
                throw other.input()
                        .error("holds " + other.type() + " but " + first.input().name() + " " + first.type()
                                + "; sort them separately");
            }
        }
        shape = parts.size() == 1
                ? first.shape()
                : Shape.of(parts.stream()
                        .mapToLong(reader -> reader.shape().count())
                        .sum());
        leftInPart = first.shape().count();
    }

    public NumberType type() {
        return parts.get(0).type();
    }

    public Shape shape() {
        return shape;
    }

    Input input() {
        return parts.get(0).input();
    }

    /** Returns the bytes that must be in memory, because the lanes are interleaved. */
    long heldBytes() {
        return shape.stride() > 1 ? shape.count() * type().bytes() : 0;
    }

    /** Reads such an array whole, and returns the memory that it lies in; null for any other. */
    @Nullable
    Column load() {
        if (heldBytes() == 0) {
            return null;
        }
        Column elements = Memory.allocate(type().element(), shape.count());
        readAsStored(elements);
        whole = new FortranArray(shape, elements);
        return elements;
    }

    /** Fills the target with the next elements. */
    void read(Column target) {
        if (whole != null) {
            whole.read(target);
        } else {
            readAsStored(target);
        }
    }

    private void readAsStored(Column target) {
        for (long done = 0; done < target.length(); ) {
            while (leftInPart == 0) {
                leftInPart = parts.get(++part).shape().count();
            }
            Column piece = parts.get(part).next(Math.min(leftInPart, target.length() - done));
            piece.copyTo(target.slice(done, done + piece.length()));
            done += piece.length();
            leftInPart -= piece.length();
        }
    }
}
