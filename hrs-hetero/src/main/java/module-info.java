/** The backend {@code hetero}, for inputs larger than the device, and {@code FileSorter}. */
module io.hrs.hetero {
    requires transitive io.hrs;
    requires io.hrs.external;
    requires io.hrs.gpu;
    requires org.slf4j;
    requires static org.jspecify;

    exports io.hrs.hetero;

    uses io.hrs.gpu.internal.DeviceProvider;
    uses io.hrs.spi.BackendProvider;

    provides io.hrs.spi.BackendProvider with
            io.hrs.hetero.internal.pipeline.HeteroProvider;
}
