package io.hrs.cli.internal.table;

/** A cell that could be misordered. The message says why and what settles it, to follow the cell's quoted text. */
final class BadCell extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BadCell(String message) {
        super(message, null, false, false);
    }
}
