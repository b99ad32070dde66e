package io.hrs.internal;

import io.hrs.Column;
import io.hrs.SortOptions;
import io.hrs.spi.KeyOrder;
import io.hrs.spi.SortRequest;

/** Requests made from other requests. */
public final class Requests {
    private Requests() {}

    /** Returns the request for pairs {@code [from, to)}. */
    public static SortRequest slice(SortRequest request, long from, long to, long memoryLimit) {
        KeyOrder order = request.order();
        SortOptions options = request.isStable() ? SortOptions.defaults().stable() : SortOptions.defaults();
        options = order.isDescending() ? options.descending() : options;
        options = order.isUnsigned() ? options.bits(order.fromBit(), order.toBit()) : options;
        Column values = request.values();
        return SortRequest.of(
                request.keys().slice(from, to), values == null ? null : values.slice(from, to), options, memoryLimit);
    }
}
