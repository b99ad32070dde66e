/** The {@code Sorter} API, and the SPI that backends implement. */
@SuppressWarnings("module") // The modules that it exports to are built after it.
module io.hrs {
    requires static org.jspecify;
    requires org.slf4j;

    exports io.hrs;
    exports io.hrs.spi;
    exports io.hrs.internal to
            io.hrs.cpu,
            io.hrs.cuda,
            io.hrs.external,
            io.hrs.gpu,
            io.hrs.hetero,
            io.hrs.opencl,
            io.hrs.reference;
    exports io.hrs.internal.memory to
            io.hrs.cpu,
            io.hrs.external,
            io.hrs.gpu,
            io.hrs.hetero;
    exports io.hrs.internal.operations to
            io.hrs.cpu;
    exports io.hrs.internal.routing to
            io.hrs.cuda,
            io.hrs.gpu,
            io.hrs.hetero,
            io.hrs.opencl;
    exports io.hrs.internal.threads to
            io.hrs.cpu,
            io.hrs.cuda,
            io.hrs.external,
            io.hrs.gpu,
            io.hrs.hetero,
            io.hrs.opencl;

    uses io.hrs.spi.BackendProvider;
}
