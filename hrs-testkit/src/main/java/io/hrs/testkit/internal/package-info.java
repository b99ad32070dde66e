/** What the contract shares with the project's own tests. It is not for users, and may change in any release. */
@NullMarked
package io.hrs.testkit.internal;

import org.jspecify.annotations.NullMarked;
