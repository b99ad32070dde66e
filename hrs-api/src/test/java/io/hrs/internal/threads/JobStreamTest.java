package io.hrs.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hrs.SorterConfig;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class JobStreamTest {
    private final AtomicInteger handedOut = new AtomicInteger();

    private static Workers workers(int threads) {
        return Workers.of(SorterConfig.defaults().withThreads(threads));
    }

    @ParameterizedTest
    @CsvSource({"1, 10, 1", "4, 1, 16", "4, 30, 4", "4, 5000, 1"})
    void resultsComeInOrderAndReadAheadIsBoundedInBytes(int threads, int stepBytes, int mostAhead) {
        try (Workers workers = workers(threads);
                JobStream<Integer> stream = workers.stream(100, () -> {
                    int number = handedOut.getAndIncrement();
                    return number == 2000 ? null : new JobStream.Step<>(stepBytes, () -> number);
                })) {
            for (int taken = 0; taken < 2000; taken++) {
                assertThat(stream.next()).isEqualTo(taken);
                assertThat(handedOut).hasValue(Math.min(2001, taken + mostAhead));
            }
            assertThat(stream.next()).isNull();
            assertThat(stream.next()).isNull();
            assertThat(handedOut).hasValue(2001);
        }
    }

    /** Steps meet in pairs, so the stream ends only if the taker and its one helper work at the same time. */
    @Test
    void theTakerWorksBesideItsHelper() {
        Phaser pair = new Phaser(2);
        try (Workers workers = workers(2);
                JobStream<Integer> stream = workers.stream(
                        100,
                        () -> handedOut.getAndIncrement() == 8
                                ? null
                                : new JobStream.Step<>(1, pair::arriveAndAwaitAdvance))) {
            for (int taken = 0; taken < 8; taken++) {
                assertThat(stream.next()).isEqualTo(1 + taken / 2);
            }
        }
    }

    @Test
    void aFailureComesInItsTurnAndClosingStopsTheStepsAfterIt() throws InterruptedException {
        CountDownLatch started = new CountDownLatch(1);
        AtomicInteger running = new AtomicInteger();
        try (Workers workers = workers(2)) {
            JobStream<Integer> stream = workers.stream(100, () -> {
                int number = handedOut.getAndIncrement();
                return new JobStream.Step<>(1, () -> {
                    if (number == 0) {
                        throw new IllegalStateException("first");
                    }
                    running.incrementAndGet();
                    started.countDown();
                    while (!Thread.currentThread().isInterrupted()) {
                        Thread.yield();
                    }
                    return running.decrementAndGet();
                });
            });
            assertThatThrownBy(stream::next).hasMessage("first");
            started.await();
            stream.close();
            assertThat(running).hasValue(0);
        }
    }
}
