package io.hrs.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.hrs.SortException;
import io.hrs.SorterConfig;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TeamTest {
    static List<Throwable> failures() {
        return List.of(
                new IllegalStateException(),
                new OutOfMemoryError(),
                new StackOverflowError(),
                new IOException(),
                new InterruptedException(),
                new Throwable());
    }

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> void sneak(Throwable failure) throws T {
        throw (T) failure;
    }

    @ParameterizedTest
    @MethodSource("failures")
    void whateverATaskThrowsReachesTheCallerOnceAllTasksHaveRun(Throwable failure) {
        Thread caller = Thread.currentThread();
        for (boolean onTheCaller : new boolean[] {false, true}) {
            Phaser together = new Phaser(2);
            AtomicInteger ran = new AtomicInteger();
            try (Workers workers = Workers.of(SorterConfig.defaults().withThreads(2))) {
                Team team = workers.team();
                Throwable thrown = catchThrowable(() -> team.run(6, task -> {
                    if (task < 2) {
                        together.arriveAndAwaitAdvance();
                    }
                    ran.incrementAndGet();
                    if (caller.equals(Thread.currentThread()) == onTheCaller) {
                        sneak(failure);
                    }
                }));
                if (failure instanceof RuntimeException || failure instanceof Error) {
                    assertThat(thrown).isSameAs(failure);
                } else {
                    assertThat(thrown).isInstanceOf(SortException.class).cause().isSameAs(failure);
                }
                assertThat(team.isCancelled()).isTrue();
            }
            assertThat(ran).hasValue(6);
        }
    }

    @Test
    void laterFailuresAreSuppressedByTheFirst() {
        try (Workers workers = Workers.of(SorterConfig.defaults().withThreads(1))) {
            Team team = workers.team();
            Throwable thrown = catchThrowable(() -> team.run(3, task -> {
                throw new IllegalStateException("task " + task);
            }));
            assertThat(thrown).hasMessage("task 0");
            assertThat(Stream.of(thrown.getSuppressed()).map(Throwable::getMessage))
                    .containsExactly("task 1", "task 2");
        }
    }

    @Test
    void aTeamRunsTasksSideBySideAndReportsAFailureOnlyOnceAllHaveEnded() {
        CountDownLatch together = new CountDownLatch(3);
        AtomicInteger ended = new AtomicInteger();
        try (Workers workers = Workers.of(SorterConfig.defaults().withThreads(3))) {
            Team team = workers.team();
            assertThatThrownBy(() -> team.run(3, task -> {
                        together.countDown();
                        while (together.getCount() > 0 || (task > 0 && !team.isCancelled())) {
                            Thread.onSpinWait();
                        }
                        ended.incrementAndGet();
                        if (task == 0) {
                            throw new IllegalStateException("flaw");
                        }
                    }))
                    .hasMessage("flaw");
        }
        assertThat(ended).hasValue(3);
    }
}
