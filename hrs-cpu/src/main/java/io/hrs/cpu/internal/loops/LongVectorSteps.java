package io.hrs.cpu.internal.loops;

/** The steps of a sort with vectors, beside the loops that have scalar twins. It needs no vector module to be loaded. */
public abstract class LongVectorSteps extends LongLoops {
    LongVectorSteps() {}

    /** Only for a JVM in which {@link Vectors#areEnabled()}. */
    public static LongVectorSteps load() {
        try {
            return Class.forName(LongVectorSteps.class.getName().replace("Steps", "Loops"))
                    .asSubclass(LongVectorSteps.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the vector loops cannot be loaded", e);
        }
    }

    /** Takes at least a vector of codes of floating-point keys, and writes {@code (key - low) * scale} for each, rounded, in the low 16 bits of a word. */
    public abstract void listDigits(
            @Word long[] words, int from, int to, @Word double low, @Word double scale, @Word long[] digits, int at);

    /** Returns the words that the sorting network takes. */
    public abstract int windowLength();

    /**
     * Brings the words less than the pivot to the front of {@code [from, to)}, and returns their end. It overwrites up to
     * {@code to - from} words before {@code spareEnd}. A vector of words after {@code to} must exist, and hold none that
     * is less than the pivot.
     */
    public abstract int partition(@Word long[] words, int from, int to, @Word long pivot, int spareEnd);

    /**
     * For each of {@code count} starts in turn, writes the window that begins there, sorted, {@code shift} words further
     * on. It overwrites {@code count} windows of {@code room}.
     */
    public abstract void sortWindows(@Word long[] words, int[] starts, int count, int shift, @Word long[] room);
}
