/** A user's module, for scripts/test-modules. */
module app {
    requires io.hrs;
}
