package io.hrs.cli.internal.array;

import io.hrs.Column;
import io.hrs.ElementType;
import io.hrs.Sorter;
import io.hrs.SorterConfig;
import io.hrs.Sorters;
import io.hrs.cli.internal.sort.Memory;
import io.hrs.cli.internal.sort.SortJob;
import io.hrs.external.ExternalSorter;
import io.hrs.external.KeySort;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts an array along its last axis, perhaps with an array of values or with indexes. Short lanes are the segments of one
 * group after another, and a long one is an external sort.
 */
public final class ArraySort {
    private static final int PIECE_LENGTH = 1 << 15;
    private static final int MAX_GROUP_LENGTH = 1 << 21;

    /** A key, a value and an offset at their widest, and as much again for scratch. */
    private static final int GROUP_BYTES_PER_KEY = 64;

    private final LaneReader keys;
    private final @Nullable LaneReader values;
    private final boolean argsort;
    private final Shape shape;
    private final NumberType type;
    private final @Nullable ElementType companionType;
    private Consumer<Column> keyWriter = sorted -> {};
    private Consumer<Column> companionWriter = moved -> {};
    private long done;

    /** The values have the keys' dimensions. With {@code argsort} there are none, and the indexes are written in place of the keys. */
    public ArraySort(LaneReader keys, @Nullable LaneReader values, boolean argsort) {
        this.keys = keys;
        this.values = values;
        this.argsort = argsort;
        shape = keys.shape();
        type = keys.type();
        ElementType indexType = shape.laneLength() <= Integer.MAX_VALUE ? ElementType.INT : ElementType.LONG;
        companionType = values != null ? values.type().element() : argsort ? indexType : null;
    }

    public long run(SortJob given, ArrayWriter output, @Nullable ArrayWriter valuesOutput) {
        SortJob job = reserveHeldBytes(given);
        List<Runnable> endings = new ArrayList<>();
        Column heldKeys = keys.load();
        if (argsort && companionType != null) {
            companionWriter = writer(
                    shape, heldKeys == null ? null : Memory.allocate(companionType, shape.count()), output, endings);
        } else {
            keyWriter = writer(shape, heldKeys, output, endings);
        }
        if (values != null && valuesOutput != null) {
            companionWriter = writer(values.shape(), values.load(), valuesOutput, endings);
        }
        long groupLength = Math.min(MAX_GROUP_LENGTH, job.config().memoryLimit() / GROUP_BYTES_PER_KEY);
        if (shape.lanes() > 1 && shape.laneLength() <= groupLength) {
            sortGroups(job, (int) Math.min(shape.lanes(), groupLength / shape.laneLength()));
        } else {
            // A backend that was asked for and cannot run is an error for an empty array too.
            for (long lane = 0; lane < Math.max(1, shape.lanes()); lane++) {
                sortLane(job, shape.count() == 0 ? 0 : shape.laneLength());
            }
        }
        endings.forEach(Runnable::run);
        return shape.count();
    }

    private SortJob reserveHeldBytes(SortJob job) {
        long indexBytes =
                argsort && companionType != null && keys.heldBytes() > 0 ? shape.count() * companionType.bytes() : 0;
        long held = keys.heldBytes() + indexBytes + (values == null ? 0 : values.heldBytes());
        long limit = job.config().memoryLimit();
        if (held > limit) {
            throw keys.input()
                    .error(
                            "does not fit in memory, and rows cannot be read one at a time in Fortran order; raise --memory, or save it with numpy.ascontiguousarray");
        }
        // Groups are allocated beside the array, in a heap that may be nearly full.
        SorterConfig rest = job.config()
                .withMemoryLimit(held == 0 ? limit : Math.max(ExternalSorter.MIN_MEMORY, (limit - held) / 2));
        return new SortJob(rest, job.options(), job.unique(), job.spillFolder(), job.totals(), job.progress());
    }

    /** An array in Fortran order is collected in {@code held}, and written at the end. */
    private static Consumer<Column> writer(
            Shape shape, @Nullable Column held, ArrayWriter output, List<Runnable> endings) {
        if (held == null) {
            return output::write;
        }
        endings.add(() -> output.write(held));
        return new FortranArray(shape, held)::write;
    }

    private void sortGroups(SortJob job, int lanesPerGroup) {
        int laneLength = (int) shape.laneLength();
        Column offsets = Column.of(IntStream.rangeClosed(0, lanesPerGroup)
                .map(lane -> lane * laneLength)
                .toArray());
        Column elements = Column.allocateArray(type.element(), lanesPerGroup * laneLength);
        Column companions =
                companionType == null ? null : Column.allocateArray(companionType, lanesPerGroup * laneLength);
        try (Sorter sorter =
                Sorters.open(job.config().withMemoryLimit(job.config().memoryLimit() / 3 * 2))) {
            for (long lane = 0; lane < shape.lanes(); lane += lanesPerGroup) {
                long lanes = Math.min(lanesPerGroup, shape.lanes() - lane);
                Column group = readKeys(job, elements.slice(0, lanes * laneLength));
                Column moved = companions == null ? null : readCompanions(companions.slice(0, group.length()), 0);
                job.totals().endPhase("read");
                if (moved == null) {
                    sorter.sortSegments(group, offsets.slice(0, lanes + 1), job.options());
                } else {
                    sorter.sortSegments(group, moved, offsets.slice(0, lanes + 1), job.options());
                }
                job.totals().endPhase("sort");
                write(job, group, moved);
                job.totals().endPhase("write");
            }
        }
    }

    private void sortLane(SortJob job, long length) {
        int pieceLength = (int) Math.min(length, PIECE_LENGTH);
        Column elements = Column.allocateArray(type.element(), pieceLength);
        Column companions = companionType == null ? null : Column.allocateArray(companionType, pieceLength);
        try (KeySort sort = job.external()
                .withExpectedLength(length)
                .sortKeys(type.keyType(), type.code() == 'u', companionType, job.options())) {
            for (long first = 0; first < length; first += pieceLength) {
                Column piece = readKeys(job, elements.slice(0, Math.min(pieceLength, length - first)));
                if (companions == null) {
                    sort.add(piece);
                } else {
                    sort.add(piece, readCompanions(companions.slice(0, piece.length()), first));
                }
            }
            job.totals().endPhase("read");
            boolean more = sort.next();
            job.totals().endPhase("sort");
            for (; more; more = sort.next()) {
                write(job, sort.keys(), companions == null ? null : sort.values());
            }
            job.totals().endPhase("write");
        }
    }

    private Column readKeys(SortJob job, Column elements) {
        keys.read(elements);
        advance(job, elements.length());
        return type.toKeys(elements);
    }

    /** Takes the index in its lane of the first one. */
    private Column readCompanions(Column target, long first) {
        if (values != null) {
            values.read(target);
            return target;
        }
        long laneLength = shape.laneLength();
        for (long i = 0, index = first; i < target.length(); i++, index = index + 1 == laneLength ? 0 : index + 1) {
            target.setBits(i, index);
        }
        return target;
    }

    private void write(SortJob job, Column sorted, @Nullable Column moved) {
        for (long from = 0; from < sorted.length(); from += PIECE_LENGTH) {
            long to = Math.min(sorted.length(), from + PIECE_LENGTH);
            if (!argsort) {
                keyWriter.accept(type.fromKeys(sorted.slice(from, to)));
            }
            if (moved != null) {
                companionWriter.accept(moved.slice(from, to));
            }
            advance(job, to - from);
        }
    }

    private void advance(SortJob job, long keysMoved) {
        done += keysMoved;
        job.progress().accept((double) done / 2 / (double) shape.count());
    }
}
