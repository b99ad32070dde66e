/** What threads do together on a bucket too large for a local sort: the counting pass, the scan and the tally. */
@NullMarked
package io.hrs.cpu.internal.pass;

import org.jspecify.annotations.NullMarked;
