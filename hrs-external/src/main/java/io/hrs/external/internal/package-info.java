/** What the sorts of keys and of rows share: threads, memory and errors. Not part of the API. */
@NullMarked
package io.hrs.external.internal;

import org.jspecify.annotations.NullMarked;
