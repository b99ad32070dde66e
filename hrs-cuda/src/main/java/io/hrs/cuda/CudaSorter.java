package io.hrs.cuda;

import static io.hrs.internal.Arguments.notNull;

import io.hrs.SortException;
import io.hrs.SortOptions;
import io.hrs.SortStats;
import io.hrs.cuda.internal.InDeviceSorter;
import io.hrs.spi.KeyOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sorts keys and pairs in device memory, in place and with no copy to the host. The order is that of
 * {@link io.hrs.Sorter}. It is safe to share between threads; their sorts take turns.
 *
 * <ul>
 *   <li>Memory and streams must belong to the device's primary context, which is the one that the CUDA runtime uses.
 *   <li>A sort runs after the work already in the stream, and returns when it is complete. It waits for the stream in
 *       between, so it cannot be captured in a CUDA graph.
 *   <li>The sorter allocates scratch a little larger than the input, and keeps it for later sorts until it is closed.
 *   <li>A bad argument, a lack of memory or a pending interrupt leaves the columns as they were. A sort that has begun
 *       runs to its end whatever interrupts arrive. If the device itself fails, the columns' contents are undefined.
 * </ul>
 */
public final class CudaSorter implements AutoCloseable {
    private final InDeviceSorter sorter;

    private CudaSorter(InDeviceSorter sorter) {
        this.sorter = sorter;
    }

    /**
     * Opens a sorter on the device with this CUDA ordinal.
     *
     * @throws IllegalArgumentException if the ordinal is negative
     * @throws SortException if there is no such device, or it cannot be used
     */
    public static CudaSorter open(int device) {
        if (device < 0) {
            throw new IllegalArgumentException("the device must not be negative, but is " + device);
        }
        return new CudaSorter(new InDeviceSorter(device));
    }

    /**
     * Sorts the keys.
     *
     * @param stream a {@code CUstream} or {@code cudaStream_t}, or 0 for the default stream
     * @throws IllegalArgumentException if the keys or the stream are not on this device, or the options do not suit the
     *     keys
     * @throws SortException if there are more than 2<sup>31</sup> - 1 keys, memory runs out or the device fails
     */
    public SortStats sort(DeviceColumn keys, SortOptions options, long stream) {
        return sorter.sort(request(keys, null, options, stream));
    }

    /**
     * Sorts pairs by their keys. The values are only moved.
     *
     * @param stream a {@code CUstream} or {@code cudaStream_t}, or 0 for the default stream
     * @throws IllegalArgumentException if the columns differ in length or overlap, or as for keys alone
     * @throws SortException as for keys alone
     */
    public SortStats sort(DeviceColumn keys, DeviceColumn values, SortOptions options, long stream) {
        return sorter.sort(request(keys, notNull(values, "values"), options, stream));
    }

    /**
     * Sorts each segment {@code [offsets[i], offsets[i + 1])} of the keys on its own, in a few launches however many there
     * are. Keys before the first offset and from the last on are left alone.
     *
     * @param offsets INT or LONG offsets that never decrease, in device memory of their own
     * @throws IllegalArgumentException if an offset decreases or lies outside the keys, or as for {@link #sort(DeviceColumn, SortOptions, long)}
     */
    public SortStats sortSegments(DeviceColumn keys, DeviceColumn offsets, SortOptions options, long stream) {
        return runSegments(keys, null, offsets, options, stream);
    }

    /** Sorts each segment of pairs on its own; see {@link #sortSegments(DeviceColumn, DeviceColumn, SortOptions, long)}. */
    public SortStats sortSegments(
            DeviceColumn keys, DeviceColumn values, DeviceColumn offsets, SortOptions options, long stream) {
        return runSegments(keys, notNull(values, "values"), offsets, options, stream);
    }

    /**
     * Brings to {@code index} the key that a sort would put there, as {@link io.hrs.Sorter#select(io.hrs.Column, long, SortOptions)} does.
     *
     * @throws IndexOutOfBoundsException unless the index is that of a key
     */
    public SortStats select(DeviceColumn keys, long index, SortOptions options, long stream) {
        return runSelection(request(keys, null, options, stream), index);
    }

    /** Selects among pairs by their keys; see {@link #select(DeviceColumn, long, SortOptions, long)}. */
    public SortStats select(DeviceColumn keys, DeviceColumn values, long index, SortOptions options, long stream) {
        return runSelection(request(keys, notNull(values, "values"), options, stream), index);
    }

    private SortStats runSelection(InDeviceSorter.Request request, long index) {
        Objects.checkIndex(index, request.count());
        return request.stable() ? sorter.sort(request) : sorter.select(request, index);
    }

    private SortStats runSegments(
            DeviceColumn keys, @Nullable DeviceColumn values, DeviceColumn offsets, SortOptions options, long stream) {
        InDeviceSorter.Request request = request(keys, values, options, stream);
        if (notNull(offsets, "offsets").type().isFloatingPoint() || offsets.length() > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("offsets must be at most 2^31 - 1 integers, not " + offsets);
        }
        if (offsets.overlaps(keys) || (values != null && offsets.overlaps(values))) {
            throw new IllegalArgumentException("the offsets overlap the columns; they need memory of their own");
        }
        return sorter.sortSegments(request, offsets.address(), offsets.type().bytes(), (int) offsets.length());
    }

    private static InDeviceSorter.Request request(
            DeviceColumn keys, @Nullable DeviceColumn values, SortOptions options, long stream) {
        notNull(keys, "keys");
        if (values != null && keys.length() != values.length()) {
            throw new IllegalArgumentException(
                    "there are " + keys.length() + " keys but " + values.length() + " values; they must pair up");
        }
        if (values != null && keys.overlaps(values)) {
            throw new IllegalArgumentException("the columns overlap: keys and values each need memory of their own");
        }
        KeyOrder order = KeyOrder.of(keys.type(), keys.isUnsigned(), notNull(options, "options"));
        return new InDeviceSorter.Request(
                keys.address(),
                values == null ? 0 : values.address(),
                values == null ? 0 : values.type().bytes(),
                keys.length(),
                order,
                options.isStable(),
                stream);
    }

    /**
     * Waits for running sorts and frees the scratch. Closing again does nothing; sorting afterwards throws
     * {@link IllegalStateException}.
     */
    @Override
    public void close() {
        sorter.close();
    }
}
