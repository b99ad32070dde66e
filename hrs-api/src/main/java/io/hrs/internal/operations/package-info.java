/** The default of every operation, which reduces it to the backend's primitive. The arguments are already checked. */
@NullMarked
package io.hrs.internal.operations;

import org.jspecify.annotations.NullMarked;
