package io.hrs.arrow;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseLargeVariableWidthVector;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.BaseVariableWidthViewVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.NullVector;
import org.apache.arrow.vector.complex.DenseUnionVector;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.LargeListViewVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.ListViewVector;
import org.apache.arrow.vector.complex.RunEndEncodedVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.complex.UnionVector;

/**
 * Copies rows of one column into an empty vector of the same shape, by the buffers of Arrow's columnar format. A nested layout writes
 * its own buffers, works out which rows of its children they refer to, and has those copied in turn. Each buffer is allocated once,
 * at its final size.
 *
 * <p>The source is only read. That rules out Arrow's readers, which a vector caches; {@code getFieldBuffers}, which fills offsets and
 * moves buffer indexes; and a sparse union's look-ups by type, which may add children.
 */
final class Gather {
    private final String column;
    private final BufferAllocator allocator;

    Gather(String column, BufferAllocator allocator) {
        this.column = column;
        this.allocator = allocator;
    }

    /** After a failure the target may hold buffers, and is fit only to be closed. */
    void copy(FieldVector from, Rows rows, FieldVector to) {
        FieldVector source = Nesting.storage(from);
        FieldVector target = Nesting.storage(to);
        if (source instanceof NullVector) {
            target.setValueCount(rows.count());
            return;
        }
        if (source.getMinorType() != target.getMinorType()) {
            throw Refusals.column(
                    column,
                    "is stored as " + source.getMinorType() + ", but its type creates vectors of "
                            + target.getMinorType());
        }
        try (NewBuffers out = new NewBuffers(allocator)) {
            if (source instanceof RunEndEncodedVector runs) {
                runs(runs, rows, (RunEndEncodedVector) target);
            } else if (source instanceof DenseUnionVector union) {
                denseUnion(union, rows, out, (DenseUnionVector) target);
            } else if (source instanceof UnionVector union) {
                new FlatGather(column, rows, out).fixedWidth(union.getTypeBuffer(), Byte.BYTES);
                children(source, rows, target);
            } else {
                withValidity(source, rows, out, target);
            }
            out.loadInto(target, rows.count());
        }
    }

    private void withValidity(FieldVector source, Rows rows, NewBuffers out, FieldVector target) {
        FlatGather flat = new FlatGather(column, rows, out);
        flat.validity(source);
        if (source instanceof BitVector) {
            flat.bits(source.getDataBuffer());
        } else if (source instanceof BaseFixedWidthVector fixed) {
            flat.fixedWidth(source.getDataBuffer(), fixed.getTypeWidth());
        } else if (source instanceof BaseVariableWidthVector) {
            flat.strings(source, Integer.BYTES);
        } else if (source instanceof BaseLargeVariableWidthVector) {
            flat.strings(source, Long.BYTES);
        } else if (source instanceof BaseVariableWidthViewVector views) {
            flat.views(views);
        } else {
            children(source, childRows(source, rows, out), target);
        }
    }

    /** Writes a list's offsets and sizes, and returns the rows of the children that these rows hold. A map is a list. */
    private Rows childRows(FieldVector source, Rows rows, NewBuffers out) {
        if (source instanceof StructVector) {
            return rows;
        } else if (source instanceof ListVector) {
            return lists(source, Integer.BYTES, rows, out);
        } else if (source instanceof LargeListVector) {
            return lists(source, Long.BYTES, rows, out);
        } else if (source instanceof ListViewVector views) {
            return listViews(source, new Integers(views.getSizeBuffer(), Integer.BYTES), rows, out);
        } else if (source instanceof LargeListViewVector views) {
            return listViews(source, new Integers(views.getSizeBuffer(), Long.BYTES), rows, out);
        } else if (source instanceof FixedSizeListVector lists) {
            return fixedSizeLists(lists.getListSize(), rows);
        }
        throw Refusals.column(column, "holds a " + source.getClass().getName() + ", whose layout is unknown");
    }

    private void children(FieldVector source, Rows rows, FieldVector target) {
        List<FieldVector> sources = source.getChildrenFromFields();
        List<FieldVector> targets = target.getChildrenFromFields();
        if (targets.size() < sources.size()) {
            throw Refusals.column(column, "has children that its type does not declare");
        }
        for (int child = 0; child < targets.size(); child++) {
            if (child < sources.size()) {
                copy(sources.get(child), rows, targets.get(child));
            } else {
                // The keys or values of a map, if none was ever written.
                targets.get(child).setValueCount(rows.count());
            }
        }
    }

    private Rows lists(FieldVector source, int width, Rows rows, NewBuffers out) {
        ArrowBuf validity = source.getValidityBuffer();
        Integers offsets = new Integers(source.getOffsetBuffer(), width);
        Integers newOffsets = out.addIntegers(rows.count() + 1L, width);
        Rows.Builder elements = new Rows.Builder(column);
        newOffsets.set(0, 0);
        rows.forEach((row, place) -> {
            if (FlatGather.isSet(validity, row)) {
                elements.add(offsets.get(row), offsets.get(row + 1));
            }
            newOffsets.set(place + 1, elements.count());
        });
        return elements.build();
    }

    /** Packs the elements in their new order, unless views share so many that a copy of the child is smaller. */
    private Rows listViews(FieldVector source, Integers sizes, Rows rows, NewBuffers out) {
        ArrowBuf validity = source.getValidityBuffer();
        Integers offsets = new Integers(source.getOffsetBuffer(), sizes.width());
        Integers newOffsets = out.addIntegers(rows.count(), sizes.width());
        Integers newSizes = out.addIntegers(rows.count(), sizes.width());
        rows.forEach((row, place) -> {
            long size = FlatGather.isSet(validity, row) ? sizes.get(row) : 0;
            newSizes.set(place, size);
            newOffsets.set(place, size == 0 ? 0 : offsets.get(row));
        });

        long packed = 0;
        long shared = 0;
        for (int place = 0; place < rows.count(); place++) {
            packed += newSizes.get(place);
            shared = Math.max(shared, newOffsets.get(place) + newSizes.get(place));
        }
        Rows.Builder elements = new Rows.Builder(column);
        if (packed <= shared) {
            for (int place = 0; place < rows.count(); place++) {
                long start = newOffsets.get(place);
                newOffsets.set(place, elements.count());
                elements.add(start, start + newSizes.get(place));
            }
        } else {
            elements.add(0, shared);
        }
        return elements.build();
    }

    private Rows fixedSizeLists(long size, Rows rows) {
        Rows.Builder elements = new Rows.Builder(column);
        for (int range = 0; range < rows.ranges(); range++) {
            elements.add(rows.start(range) * size, rows.end(range) * size);
        }
        return elements.build();
    }

    /** Each row gets a value of its own, since the offsets into a child must not decrease. */
    private void denseUnion(DenseUnionVector source, Rows rows, NewBuffers out, DenseUnionVector target) {
        int[] typeIds = Nesting.typeIds(source);
        Rows.Builder[] values = new Rows.Builder[Byte.MAX_VALUE + 1];
        for (int id : typeIds) {
            values[id] = new Rows.Builder(column);
        }
        new FlatGather(column, rows, out).fixedWidth(source.getTypeBuffer(), Byte.BYTES);
        Integers newOffsets = out.addIntegers(rows.count(), Integer.BYTES);
        rows.forEach((row, place) -> {
            byte id = source.getTypeId(row);
            // Arrow Java reads a row whose type id has no child as null.
            if (id < 0 || values[id] == null) {
                newOffsets.set(place, 0);
            } else {
                long offset = source.getOffset(row);
                newOffsets.set(place, values[id].count());
                values[id].add(offset, offset + 1);
            }
        });
        for (int id : typeIds) {
            copy(Nesting.child(source, id), values[id].build(), Nesting.child(target, id));
        }
    }

    /** Rows of one run that are neighbours in the copy are one run there. */
    private void runs(RunEndEncodedVector source, Rows rows, RunEndEncodedVector target) {
        BaseFixedWidthVector endVector = (BaseFixedWidthVector) source.getRunEndsVector();
        Integers ends = new Integers(endVector.getDataBuffer(), endVector.getTypeWidth());
        if (rows.count() > ends.max()) {
            throw Refusals.column(
                    column, "would have " + rows.count() + " run-end encoded values once sorted; use wider run ends");
        }
        Rows.Builder values = new Rows.Builder(column);
        IntStream.Builder starts = IntStream.builder();
        int previous = -1;
        int place = 0;
        for (int range = 0; range < rows.ranges(); range++) {
            for (int row = rows.start(range), end = rows.end(range); row < end; ) {
                int run = source.getPhysicalIndex(row);
                if (run < 0) {
                    throw Refusals.column(column, "has no run for row " + row + "; are its run ends set?");
                }
                if (run != previous) {
                    values.add(run, run + 1L);
                    starts.add(place);
                    previous = run;
                }
                int length = (int) Math.min(end, ends.get(run)) - row;
                row += length;
                place += length;
            }
        }
        int[] bounds = starts.add(place).build().toArray();
        try (NewBuffers out = new NewBuffers(allocator)) {
            out.addFullBitmap(values.count());
            Integers newEnds = out.addIntegers(values.count(), ends.width());
            for (int run = 0; run < values.count(); run++) {
                newEnds.set(run, bounds[run + 1]);
            }
            out.loadInto(target.getRunEndsVector(), values.count());
        }
        copy(source.getValuesVector(), values.build(), target.getValuesVector());
    }
}
