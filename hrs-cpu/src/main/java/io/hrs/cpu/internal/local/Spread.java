package io.hrs.cpu.internal.local;

/** How words lie in their range. It decides what digits achieve, and so whether vectors are faster. */
enum Spread {
    /** One digit cuts them into pieces of like length. */
    EVEN,
    /** Most lie in a small part of the range, as floats and heavy tails do. The first digit tells little. */
    CROWDED,
    /** Two words differ in few of the bits that vary. Every digit tells little. */
    SPARSE
}
