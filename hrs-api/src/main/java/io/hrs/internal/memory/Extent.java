package io.hrs.internal.memory;

/** A contiguous piece of a column, counted in elements. */
public record Extent(FlatStorage storage, int offset, int length) {}
