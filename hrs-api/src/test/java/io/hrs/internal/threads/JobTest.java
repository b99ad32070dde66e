package io.hrs.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.SortException;
import io.hrs.SorterConfig;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class JobTest {
    private static final SorterConfig TWO_THREADS = SorterConfig.defaults().withThreads(2);

    @Test
    void theOwnerRunsWorkThatNoThreadTook() {
        AtomicReference<Thread> runner = new AtomicReference<>();
        try (Workers threads = Workers.of(TWO_THREADS.withExecutor(task -> {}))) {
            threads.start(() -> runner.set(Thread.currentThread())).join();
        }
        assertThat(runner).hasValue(Thread.currentThread());
    }

    @Test
    void aCheckedExceptionEndsTheWorkAndIsReported() {
        try (Workers threads = Workers.of(TWO_THREADS)) {
            Job job = threads.start(() -> JobTest.<RuntimeException>throwUnchecked(new IOException("undeclared")));
            assertThatThrownBy(job::join).isInstanceOf(SortException.class).hasRootCauseMessage("undeclared");
        }
    }

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> void throwUnchecked(Throwable failure) throws T {
        throw (T) failure;
    }

    @Test
    @Timeout(30)
    void anInterruptReachesTheWorkAndWaitsForItsEnd() throws InterruptedException {
        CountDownLatch started = new CountDownLatch(1);
        AtomicBoolean ended = new AtomicBoolean();
        try (Workers threads = Workers.of(TWO_THREADS)) {
            Job job = threads.start(() -> {
                started.countDown();
                while (!Thread.currentThread().isInterrupted()) {
                    Thread.onSpinWait();
                }
                ended.set(true);
            });
            started.await();
            Thread.currentThread().interrupt();
            assertThatThrownBy(job::join).isInstanceOf(SortException.class).hasMessageContaining("interrupted");
        }
        assertThat(Thread.interrupted()).isTrue();
        assertThat(ended).isTrue();
    }
}
