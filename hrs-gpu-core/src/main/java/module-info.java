/** The kernels and the pass loop that the CUDA and OpenCL backends share. */
@SuppressWarnings("module") // The modules that it exports to are built after it.
module io.hrs.gpu {
    requires transitive io.hrs;
    requires jdk.management;
    requires org.slf4j;
    requires static org.jspecify;

    exports io.hrs.gpu.internal to
            io.hrs.cuda,
            io.hrs.hetero,
            io.hrs.opencl;
    exports io.hrs.gpu.internal.host to
            io.hrs.hetero;

    // For io.hrs.internal.ClassPathAccess.
    opens io.hrs.gpu.internal to
            io.hrs;
    opens io.hrs.gpu.internal.host to
            io.hrs;
}
