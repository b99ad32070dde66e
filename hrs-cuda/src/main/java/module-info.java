/**
 * The backend {@code cuda}, and sorting in device memory. JCuda finds its native library only on the class path, so this
 * module cannot require it, and starts to read it at run time.
 */
module io.hrs.cuda {
    requires transitive io.hrs;
    requires io.hrs.gpu;
    requires org.slf4j;
    requires static org.jspecify;

    exports io.hrs.cuda;

    // For the PTX.
    opens io.hrs.cuda.internal to
            io.hrs.gpu;

    provides io.hrs.gpu.internal.DeviceProvider with
            io.hrs.cuda.internal.CudaProvider;
    provides io.hrs.spi.BackendProvider with
            io.hrs.cuda.internal.CudaProvider;
}
