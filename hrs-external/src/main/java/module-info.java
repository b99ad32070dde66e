/** Sorting beyond memory. */
@SuppressWarnings("module") // The modules that it exports to are built after it.
module io.hrs.external {
    requires transitive io.hrs;
    requires org.slf4j;
    requires static org.jspecify;

    exports io.hrs.external;
    exports io.hrs.external.internal to
            io.hrs.hetero;
    exports io.hrs.external.internal.files to
            io.hrs.hetero;
    exports io.hrs.external.internal.merge to
            io.hrs.hetero;

    // For io.hrs.internal.ClassPathAccess.
    opens io.hrs.external.internal to
            io.hrs;
    opens io.hrs.external.internal.files to
            io.hrs;
    opens io.hrs.external.internal.merge to
            io.hrs;
}
