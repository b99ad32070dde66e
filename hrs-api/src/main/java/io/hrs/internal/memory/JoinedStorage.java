package io.hrs.internal.memory;

import java.util.Arrays;
import java.util.List;

/** Storage made of non-empty pieces laid end to end. */
public final class JoinedStorage implements Storage {
    private final Extent[] pieces;
    /** The index of each piece's first element, then the total length. */
    private final long[] starts;

    public JoinedStorage(List<Extent> pieces) {
        this.pieces = pieces.toArray(Extent[]::new);
        starts = new long[this.pieces.length + 1];
        for (int i = 0; i < this.pieces.length; i++) {
            starts[i + 1] = starts[i] + this.pieces[i].length();
        }
    }

    private int pieceAt(long index) {
        int found = Arrays.binarySearch(starts, index);
        return found >= 0 ? found : -found - 2;
    }

    private long indexIn(int piece, long index) {
        return pieces[piece].offset() + index - starts[piece];
    }

    @Override
    public long length() {
        return starts[pieces.length];
    }

    @Override
    public boolean isReadOnly(long index, long count) {
        for (int piece = pieceAt(index); count > 0 && starts[piece] < index + count; piece++) {
            if (pieces[piece].storage().isReadOnly(pieces[piece].offset(), 1)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean isConfined(long index, long count) {
        for (int piece = pieceAt(index); count > 0 && starts[piece] < index + count; piece++) {
            if (pieces[piece].storage().isConfined(pieces[piece].offset(), 1)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public long get(long index) {
        int piece = pieceAt(index);
        return pieces[piece].storage().get(indexIn(piece, index));
    }

    @Override
    public void set(long index, long bits) {
        int piece = pieceAt(index);
        pieces[piece].storage().set(indexIn(piece, index), bits);
    }

    @Override
    public void read(long index, Object words, int offset, int count) {
        for (int piece = pieceAt(index), done = 0; done < count; piece++) {
            int part = (int) Math.min(count - done, starts[piece + 1] - index - done);
            pieces[piece].storage().read(indexIn(piece, index + done), words, offset + done, part);
            done += part;
        }
    }

    @Override
    public void write(long index, Object words, int offset, int count) {
        for (int piece = pieceAt(index), done = 0; done < count; piece++) {
            int part = (int) Math.min(count - done, starts[piece + 1] - index - done);
            pieces[piece].storage().write(indexIn(piece, index + done), words, offset + done, part);
            done += part;
        }
    }

    @Override
    public void copyTo(long index, Storage target, long targetIndex, long count) {
        long done = 0;
        for (int piece = pieceAt(index); done < count; piece++) {
            long part = Math.min(count - done, starts[piece + 1] - index - done);
            pieces[piece].storage().copyTo(indexIn(piece, index + done), target, targetIndex + done, part);
            done += part;
        }
    }

    void copyFrom(FlatStorage source, long sourceIndex, long index, long count) {
        long done = 0;
        for (int piece = pieceAt(index); done < count; piece++) {
            long part = Math.min(count - done, starts[piece + 1] - index - done);
            source.copyTo(sourceIndex + done, pieces[piece].storage(), indexIn(piece, index + done), part);
            done += part;
        }
    }

    @Override
    public void addExtents(long index, long count, List<Extent> extents) {
        long done = 0;
        for (int piece = pieceAt(index); done < count; piece++) {
            long part = Math.min(count - done, starts[piece + 1] - index - done);
            pieces[piece].storage().addExtents(indexIn(piece, index + done), part, extents);
            done += part;
        }
    }
}
