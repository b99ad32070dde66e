package io.hrs.arrow;

/** The errors for input that cannot be sorted. Each names its vector. */
final class Refusals {
    private Refusals() {}

    static IllegalArgumentException column(String name, String problem) {
        return new IllegalArgumentException("the column \"" + name + "\" " + problem);
    }

    static IllegalArgumentException key(String name, String problem) {
        return new IllegalArgumentException("the key \"" + name + "\" " + problem);
    }
}
