/** Binds sorters in Guice. */
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"}) // Guice's manifest fixes its name.
module io.hrs.guice {
    requires transitive com.google.guice;
    requires transitive io.hrs;
    requires static org.jspecify;

    exports io.hrs.guice;
}
