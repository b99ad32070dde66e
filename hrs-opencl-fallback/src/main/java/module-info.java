/** The backend {@code opencl}. JOCL has no module name to require, so this module starts to read it at run time, on either path. */
@SuppressWarnings("requires-automatic") // JNA's manifest fixes its name.
module io.hrs.opencl {
    requires transitive io.hrs;
    requires com.sun.jna;
    requires io.hrs.gpu;
    requires org.slf4j;
    requires static org.jspecify;

    // For the dialect header.
    opens io.hrs.opencl.internal to
            io.hrs.gpu;

    provides io.hrs.gpu.internal.DeviceProvider with
            io.hrs.opencl.internal.OpenClProvider;
    provides io.hrs.spi.BackendProvider with
            io.hrs.opencl.internal.OpenClProvider;
}
