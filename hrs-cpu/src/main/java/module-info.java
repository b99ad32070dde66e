/** The backend {@code cpu}. */
@SuppressWarnings("module") // The module that it exports to is built after it.
module io.hrs.cpu {
    requires transitive io.hrs;
    requires org.slf4j;
    requires static org.jspecify;

    exports io.hrs.cpu.internal.columns to
            io.hrs.cpunative;
    exports io.hrs.cpu.internal.local to
            io.hrs.cpunative;
    exports io.hrs.cpu.internal.pass to
            io.hrs.cpunative;
    exports io.hrs.cpu.internal.plan to
            io.hrs.cpunative;

    // For io.hrs.internal.ClassPathAccess.
    opens io.hrs.cpu.internal.columns to
            io.hrs;
    opens io.hrs.cpu.internal.local to
            io.hrs;
    opens io.hrs.cpu.internal.pass to
            io.hrs;
    opens io.hrs.cpu.internal.plan to
            io.hrs;

    uses io.hrs.cpu.internal.pass.Kernels;

    provides io.hrs.spi.BackendProvider with
            io.hrs.cpu.internal.CpuProvider;
}
