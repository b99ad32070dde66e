/**
 * The backend {@code cpu}. Internal; open it with {@code Sorters.open("cpu")}. Start reading at {@code HybridSort}.
 *
 * <p>Each package uses only those after it: {@code pass}, {@code local}, {@code columns}, {@code plan}, {@code loops}. Each
 * class named {@code Long...} is a template, whose {@code Int...} twin is generated during the build.
 */
@NullMarked
package io.hrs.cpu.internal;

import org.jspecify.annotations.NullMarked;
