package io.hrs.gpu.internal;

import io.hrs.Column;
import io.hrs.internal.memory.Batch;
import io.hrs.spi.SortRequest;
import java.nio.IntBuffer;

/** Sends the offsets of a segmented sort to the device: as ints that count from the first, and without empty segments. */
final class SegmentUpload {
    private SegmentUpload() {}

    /** Returns an upper bound on the segments that are sent. */
    static long mostSegments(SortRequest request, Column offsets) {
        return Math.min(request.length(), offsets.length() - 1);
    }

    static long deviceBytes(long segments) {
        return segments == 0 ? 0 : (segments + 1) * Integer.BYTES;
    }

    /** Returns when they have arrived, and the staging memory is free again. */
    static Goal.Segments send(Column offsets, Device.Staging staging, Device.Buffer target, Device.Queue queue) {
        IntBuffer staged = staging.bytes().asIntBuffer();
        Batch batch = new Batch(offsets.length());
        long origin = offsets.getBits(0);
        long previous = -1;
        long sent = 0;
        for (long from = 0; from < offsets.length(); from += Batch.LENGTH) {
            int count = (int) Math.min(Batch.LENGTH, offsets.length() - from);
            batch.read(offsets, from, count);
            for (int i = 0; i < count; i++) {
                if (batch.words[i] != previous) {
                    sent += staged.hasRemaining() ? 0 : flush(staged, staging, target, sent, queue);
                    previous = batch.words[i];
                    staged.put((int) (previous - origin));
                }
            }
        }
        sent += flush(staged, staging, target, sent, queue);
        return new Goal.Segments(target, Integer.BYTES, (int) (sent - 1));
    }

    private static int flush(
            IntBuffer staged, Device.Staging staging, Device.Buffer target, long sent, Device.Queue queue) {
        int count = staged.position();
        queue.upload(staging, 0, target, sent * Integer.BYTES, count * Integer.BYTES);
        queue.finish();
        staged.clear();
        return count;
    }
}
