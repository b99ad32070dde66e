/** Sorting Apache Arrow vectors and tables. */
module io.hrs.arrow {
    requires transitive io.hrs;
    requires transitive org.apache.arrow.memory.core;
    requires transitive org.apache.arrow.vector;
    requires static org.jspecify;

    exports io.hrs.arrow;
}
