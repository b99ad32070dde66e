package io.hrs.arrow;

import java.util.List;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.BaseVariableWidthViewVector;
import org.apache.arrow.vector.BitVectorHelper;
import org.apache.arrow.vector.FieldVector;

/**
 * Copies rows of the buffers that refer to no child vector: bitmaps, fixed-width values, strings and string views. The offsets and
 * views of null rows are never used, since Arrow may leave them unset.
 */
final class FlatGather {
    /** A view is a length, then either the bytes themselves, or a prefix, a buffer's index and an offset into that buffer. */
    private static final int VIEW_BYTES = 16;

    private static final int LONGEST_INLINE = 12;
    private static final int VIEW_BUFFER_AT = 8;
    private static final int VIEW_OFFSET_AT = 12;

    /** A view's offset has 32 bits, so more bytes than this take several buffers. */
    private static final long LONGEST_VIEW_BUFFER = Integer.MAX_VALUE;

    /** The starts of this many strings are loaded before any is copied, so that their cache misses overlap. */
    private static final int STRINGS_PER_BATCH = 64;

    private final String column;
    private final Rows rows;
    private final NewBuffers out;

    FlatGather(String column, Rows rows, NewBuffers out) {
        this.column = column;
        this.rows = rows;
        this.out = out;
    }

    static boolean isSet(ArrowBuf bitmap, int index) {
        return BitVectorHelper.get(bitmap, index) != 0;
    }

    void validity(FieldVector source) {
        if (BitVectorHelper.getNullCount(source.getValidityBuffer(), rows.limit()) == 0) {
            out.addFullBitmap(rows.count());
        } else {
            bits(source.getValidityBuffer());
        }
    }

    void bits(ArrowBuf source) {
        ArrowBuf target = out.addBitmap(rows.count());
        int place = 0;
        int pending = 0;
        for (int range = 0; range < rows.ranges(); range++) {
            for (int row = rows.start(range), end = rows.end(range); row < end; row++) {
                pending |= BitVectorHelper.get(source, row) << (place & 7);
                if ((++place & 7) == 0) {
                    target.setByte((place >>> 3) - 1, pending);
                    pending = 0;
                }
            }
        }
        if ((place & 7) != 0) {
            target.setByte(place >>> 3, pending);
        }
    }

    void fixedWidth(ArrowBuf source, int width) {
        ArrowBuf target = out.add((long) rows.count() * width);
        long to = 0;
        for (int range = 0; range < rows.ranges(); range++) {
            long from = (long) rows.start(range) * width;
            long bytes = (long) rows.end(range) * width - from;
            // A load and a store cost less than a call to copy memory.
            if (bytes == Long.BYTES) {
                target.setLong(to, source.getLong(from));
            } else if (bytes == Integer.BYTES) {
                target.setInt(to, source.getInt(from));
            } else if (bytes == Short.BYTES) {
                target.setShort(to, source.getShort(from));
            } else if (bytes == Byte.BYTES) {
                target.setByte(to, source.getByte(from));
            } else {
                target.setBytes(to, source, from, bytes);
            }
            to += bytes;
        }
    }

    void strings(FieldVector source, int offsetWidth) {
        ArrowBuf validity = source.getValidityBuffer();
        Integers offsets = new Integers(source.getOffsetBuffer(), offsetWidth);
        Integers newOffsets = out.addIntegers(rows.count() + 1L, offsetWidth);
        long total = 0;
        int place = 0;
        newOffsets.set(0, 0);
        for (int range = 0; range < rows.ranges(); range++) {
            for (int row = rows.start(range), end = rows.end(range); row < end; row++) {
                if (isSet(validity, row)) {
                    total += offsets.get(row + 1) - offsets.get(row);
                }
                newOffsets.set(++place, total);
            }
        }
        if (total > newOffsets.max()) {
            throw Refusals.column(
                    column,
                    "would have " + total + " bytes of strings once sorted, more than 32-bit offsets reach;"
                            + " use a large string or binary type, or sort fewer rows");
        }
        stringBytes(source.getDataBuffer(), offsets, out.add(total), newOffsets);
    }

    private void stringBytes(ArrowBuf bytes, Integers offsets, ArrowBuf newBytes, Integers newOffsets) {
        long[] starts = new long[STRINGS_PER_BATCH];
        rows.forEach((row, place) -> {
            int slot = place % STRINGS_PER_BATCH;
            starts[slot] = offsets.get(row);
            if (slot == STRINGS_PER_BATCH - 1 || place == rows.count() - 1) {
                for (int at = 0, first = place - slot; at <= slot; at++) {
                    long to = newOffsets.get(first + at);
                    long length = newOffsets.get(first + at + 1) - to;
                    if (length != 0) {
                        newBytes.setBytes(to, bytes, starts[at], length);
                    }
                }
            }
        });
    }

    /** Packs the long strings in their new order, unless views share so many bytes that a copy of their buffers is smaller. */
    void views(BaseVariableWidthViewVector source) {
        ArrowBuf validity = source.getValidityBuffer();
        ArrowBuf views = source.getDataBuffer();
        ArrowBuf newViews = out.add((long) rows.count() * VIEW_BYTES);
        rows.forEach((row, place) -> {
            boolean valid = isSet(validity, row);
            for (int word = 0; word < VIEW_BYTES; word += Long.BYTES) {
                newViews.setLong(
                        (long) place * VIEW_BYTES + word, valid ? views.getLong((long) row * VIEW_BYTES + word) : 0);
            }
        });

        List<ArrowBuf> data = source.getDataBuffers();
        long[] usedBytes = new long[data.size()];
        long packedBytes = 0;
        long sharedBytes = 0;
        for (long view = 0; view < newViews.writerIndex(); view += VIEW_BYTES) {
            long length = newViews.getInt(view);
            if (length > LONGEST_INLINE) {
                int buffer = newViews.getInt(view + VIEW_BUFFER_AT);
                long growth = Math.max(0, newViews.getInt(view + VIEW_OFFSET_AT) + length - usedBytes[buffer]);
                usedBytes[buffer] += growth;
                sharedBytes += growth;
                packedBytes += length;
            }
        }
        if (packedBytes <= sharedBytes) {
            for (long view = 0; view < newViews.writerIndex() && packedBytes > 0; ) {
                view = packOneBuffer(newViews, view, data);
            }
        } else {
            for (int buffer = 0; buffer < usedBytes.length; buffer++) {
                out.add(usedBytes[buffer]).setBytes(0, data.get(buffer), 0, usedBytes[buffer]);
            }
        }
    }

    /** Moves the long strings of as many views as fit into a new buffer. Returns where the next view lies. */
    private long packOneBuffer(ArrowBuf views, long first, List<ArrowBuf> data) {
        long end = first;
        long bytes = 0;
        for (; end < views.writerIndex(); end += VIEW_BYTES) {
            int length = views.getInt(end);
            if (length > LONGEST_INLINE) {
                if (bytes + length > LONGEST_VIEW_BUFFER) {
                    break;
                }
                bytes += length;
            }
        }
        // Data buffers are numbered from after the validity and the views.
        int index = out.size() - 2;
        ArrowBuf packed = out.add(bytes);
        int to = 0;
        for (long view = first; view < end; view += VIEW_BYTES) {
            int length = views.getInt(view);
            if (length > LONGEST_INLINE) {
                ArrowBuf from = data.get(views.getInt(view + VIEW_BUFFER_AT));
                packed.setBytes(to, from, views.getInt(view + VIEW_OFFSET_AT), length);
                views.setInt(view + VIEW_BUFFER_AT, index);
                views.setInt(view + VIEW_OFFSET_AT, to);
                to += length;
            }
        }
        return end;
    }
}
