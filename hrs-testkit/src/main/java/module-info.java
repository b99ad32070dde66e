/** The contract that every backend passes, and key distributions. */
module io.hrs.testkit {
    requires transitive io.hrs;
    requires transitive net.jqwik.api;
    requires transitive org.junit.jupiter.api;
    requires transitive org.junit.jupiter.params;
    requires static org.jspecify;

    exports io.hrs.testkit;

    // The test engines call its methods by reflection.
    opens io.hrs.testkit;
}
