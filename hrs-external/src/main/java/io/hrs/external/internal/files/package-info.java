/** The sort of whole files of numbers or records, and outputs that appear only when complete. */
@NullMarked
package io.hrs.external.internal.files;

import org.jspecify.annotations.NullMarked;
