/** Benchmarks of the GPU kernels through OpenCL; {@code scripts/bench} runs them. */
@NullMarked
package io.hrs.bench.gpu;

import org.jspecify.annotations.NullMarked;
