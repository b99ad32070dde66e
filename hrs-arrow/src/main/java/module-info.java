/** Sorting Apache Arrow vectors and tables. */
module io.hrs.arrow {
    requires transitive io.hrs;
    requires transitive org.apache.arrow.memory.core;
    requires transitive org.apache.arrow.vector;

    exports io.hrs.arrow;
}
