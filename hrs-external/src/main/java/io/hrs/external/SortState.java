package io.hrs.external;

/** Whether a sort can still be used. A step that began and did not end has failed, and may have lost rows. */
final class SortState {
    private boolean inStep;
    private boolean closed;

    void checkUsable() {
        if (closed) {
            throw new IllegalStateException("the sort is closed");
        }
        checkNotFailed();
    }

    void checkNotFailed() {
        if (inStep) {
            throw new IllegalStateException("the sort has failed, so it can only be closed; start a new one");
        }
    }

    void beginStep() {
        checkUsable();
        inStep = true;
    }

    void endStep() {
        inStep = false;
    }

    void close() {
        closed = true;
    }
}
