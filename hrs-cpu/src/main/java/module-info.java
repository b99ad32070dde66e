/**
 * The backend {@code cpu}. It reads {@code jdk.incubator.vector} only if that is there at run time: to require it, even
 * statically, would make every user's compiler warn.
 */
module io.hrs.cpu {
    requires transitive io.hrs;
    requires static jdk.management;
    requires org.slf4j;
    requires static org.jspecify;

    provides io.hrs.spi.BackendProvider with
            io.hrs.cpu.internal.CpuProvider;
}
