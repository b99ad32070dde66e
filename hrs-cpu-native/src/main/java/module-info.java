/** Native kernels for the backend {@code cpu}. */
module io.hrs.cpunative {
    requires transitive io.hrs.cpu;
    requires static org.jspecify;

    provides io.hrs.cpu.internal.pass.Kernels with
            io.hrs.cpunative.internal.NativeKernels;
}
