/** The backend {@code reference}, which other backends are tested against. */
module io.hrs.reference {
    requires transitive io.hrs;
    requires static org.jspecify;

    provides io.hrs.spi.BackendProvider with
            io.hrs.reference.internal.ReferenceProvider;
}
