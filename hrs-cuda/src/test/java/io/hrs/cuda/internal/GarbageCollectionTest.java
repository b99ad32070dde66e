package io.hrs.cuda.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Sorter;
import io.hrs.Sorters;
import io.hrs.cuda.standin.StandInDriver;
import java.lang.ref.WeakReference;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** JCuda pins the arrays that a call is given. Before JDK 22, and later with most collectors, that stops collections. */
@Tag("slow")
class GarbageCollectionTest {
    @BeforeAll
    static void install() {
        StandInDriver.install();
    }

    @AfterEach
    void nothingLeaks() {
        StandInDriver.assertClean();
    }

    @ParameterizedTest
    @ValueSource(strings = {"cuModuleLoadData", "cuLaunchKernel", "cuMemcpyHtoDAsync", "cuMemcpyDtoHAsync"})
    void garbageIsCollectedWhileASortWaitsInTheDriver(String function) {
        try (Sorter sorter = Sorters.open("cuda")) {
            int[] keys = {3, 1, 2};
            assertCollectsDuring(function, () -> sorter.sort(keys));
            assertThat(keys).containsExactly(1, 2, 3);
        }
    }

    @Test
    void garbageIsCollectedWhileTheCallersMemoryIsChecked() {
        try (CudaDevice device = CudaDevice.open(new Driver(), 0);
                CudaBuffer buffer = (CudaBuffer) device.allocate(64)) {
            assertCollectsDuring("cuPointerGetAttribute", () -> device.borrowMemory("keys", buffer.address(), 64));
        }
    }

    private static void assertCollectsDuring(String function, Runnable work) {
        StandInDriver.holdCall(function);
        CompletableFuture<Void> running = CompletableFuture.runAsync(work, task -> new Thread(task).start());
        try {
            while (!StandInDriver.isHoldingCall()) {
                assertThat(running).isNotDone();
                Thread.onSpinWait();
            }
            WeakReference<Object> garbage = new WeakReference<>(new Object());
            System.gc();
            assertThat(garbage.get()).isNull();
            assertThat(StandInDriver.isHoldingCall())
                    .as("the call is still waiting")
                    .isTrue();
        } finally {
            StandInDriver.releaseCall();
            running.join();
        }
    }
}
