package io.hrs.cuda.standin;

import static jcuda.driver.CUresult.CUDA_ERROR_ILLEGAL_ADDRESS;
import static jcuda.driver.CUresult.CUDA_ERROR_INVALID_CONTEXT;
import static jcuda.driver.CUresult.CUDA_ERROR_INVALID_HANDLE;
import static jcuda.driver.CUresult.CUDA_ERROR_INVALID_PTX;
import static jcuda.driver.CUresult.CUDA_ERROR_INVALID_VALUE;
import static jcuda.driver.CUresult.CUDA_ERROR_LAUNCH_FAILED;
import static jcuda.driver.CUresult.CUDA_ERROR_MISALIGNED_ADDRESS;
import static jcuda.driver.CUresult.CUDA_ERROR_NOT_FOUND;
import static jcuda.driver.CUresult.CUDA_ERROR_OUT_OF_MEMORY;
import static jcuda.driver.CUresult.CUDA_ERROR_UNSUPPORTED_PTX_VERSION;
import static jcuda.driver.CUresult.CUDA_SUCCESS;
import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.cuda.standin.StandInDriver.Setting;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUevent;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The other tests mean something only if the stand-in notices mistakes, so here each kind is made on purpose. */
@Tag("slow")
class StandInDriverTest {
    private static final int WORDS = 1024;
    private static final int ARGUMENT_BYTES = Long.BYTES + Integer.BYTES;

    private static String probes;

    private final CUdevice device = new CUdevice();
    private final CUmodule module = new CUmodule();
    private final CUdeviceptr words = new CUdeviceptr();
    private CUstream stream;

    @BeforeAll
    static void install() throws IOException {
        probes = Files.readString(StandInDriver.install().resolve("probes.ptx"));
    }

    @BeforeEach
    void enterContext() {
        StandInDriver.reset();
        CUcontext context = new CUcontext();
        ok(JCudaDriver.cuInit(0));
        ok(JCudaDriver.cuDeviceGet(device, 0));
        ok(JCudaDriver.cuDevicePrimaryCtxRetain(context, device));
        ok(JCudaDriver.cuCtxPushCurrent(context));
        ok(JCudaDriver.cuModuleLoadData(module, probes));
        ok(JCudaDriver.cuMemAlloc(words, WORDS * Integer.BYTES));
        stream = newStream();
    }

    @AfterEach
    void leaveContext() {
        ok(JCudaDriver.cuCtxPopCurrent(new CUcontext()));
        StandInDriver.reset();
    }

    @Test
    void aContextIsCurrentOnOneThreadOnly() {
        int result = CompletableFuture.supplyAsync(
                        () -> JCudaDriver.cuMemAlloc(new CUdeviceptr(), 8), task -> new Thread(task).start())
                .join();
        assertRefused(result, CUDA_ERROR_INVALID_CONTEXT, "no context is current");
    }

    @Test
    void kernelNamesComeFromThePtx() {
        int result = JCudaDriver.cuModuleGetFunction(new CUfunction(), module, "store");
        assertRefused(result, CUDA_ERROR_NOT_FOUND, "no entry store");
    }

    @Test
    void alteredPtxIsRefused() {
        int result = JCudaDriver.cuModuleLoadData(new CUmodule(), probes + "junk");
        assertRefused(result, CUDA_ERROR_INVALID_PTX, "not that of any module");
    }

    @Test
    void ptxMustSuitTheDriverAndTheDevice() {
        int result = JCudaDriver.cuModuleLoadData(new CUmodule(), probes.replace(".version 6.3", ".version 8.1"));
        assertRefused(result, CUDA_ERROR_UNSUPPORTED_PTX_VERSION, "newer than the driver");
        StandInDriver.set(Setting.COMPUTE_CAPABILITY, 52);
        assertRefused(JCudaDriver.cuModuleLoadData(new CUmodule(), probes), CUDA_ERROR_INVALID_PTX, "newer device");
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 16})
    void argumentsMustHaveTheSizeInThePtx(int bytes) {
        assertRefused(
                launch("store_at", 1, 1, CallerGpu.addressOf(words), 0, bytes),
                CUDA_ERROR_INVALID_VALUE,
                "takes 12 bytes");
    }

    @Test
    void launchesMustFitTheKernelAndTheDevice() {
        assertRefused(launch("store_at", 0, 1, 0), CUDA_ERROR_INVALID_VALUE, "0 blocks");
        assertRefused(launch("store_at", 1, 1025, 0), CUDA_ERROR_INVALID_VALUE, "1025 threads");
        assertRefused(launch("rotate", 1, 257, 0), CUDA_ERROR_INVALID_VALUE, "257 threads");
        StandInDriver.set(Setting.MAX_BLOCKS, 7);
        assertRefused(launch("store_at", 8, 1, 0), CUDA_ERROR_INVALID_VALUE, "8 blocks");
        StandInDriver.set(Setting.MAX_SHARED_MEMORY, 1023);
        assertRefused(launch("rotate", 1, 256, 0), CUDA_ERROR_INVALID_VALUE, "more shared memory");
    }

    @Test
    void deviceMemoryStartsAsGarbage() {
        assertThat(Arrays.stream(read()).distinct().count()).isGreaterThan(32);
    }

    @Test
    void sharedMemoryStartsAsGarbageInEveryBlock() {
        assertThat(Arrays.copyOf(run("inherit", 16, 1, 7), 16)).doesNotContain(0, 7);
    }

    @ParameterizedTest
    @ValueSource(ints = {WORDS, 1 << 14, Integer.MAX_VALUE})
    void aStorePastTheEndRuinsTheContext(int index) {
        assertThat(run("store_at", 1, 1, WORDS - 1)).endsWith(42);
        ok(launch("store_at", 1, 1, index));
        assertRefused(JCudaDriver.cuStreamSynchronize(stream), CUDA_ERROR_ILLEGAL_ADDRESS, "store_at, block 0");
        assertThat(JCudaDriver.cuMemAlloc(new CUdeviceptr(), 8)).isEqualTo(CUDA_ERROR_ILLEGAL_ADDRESS);
    }

    @Test
    void aKernelMayNotTouchFreedMemory() {
        ok(JCudaDriver.cuMemFree(words));
        ok(launch("store_at", 1, 1, 0));
        assertRefused(JCudaDriver.cuStreamSynchronize(stream), CUDA_ERROR_ILLEGAL_ADDRESS, "outside any allocation");
    }

    @Test
    void aKernelMayNotFollowANullPointer() {
        ok(launch("store_at", 1, 1, 0, 0, ARGUMENT_BYTES));
        assertRefused(JCudaDriver.cuStreamSynchronize(stream), CUDA_ERROR_ILLEGAL_ADDRESS, "outside any allocation");
    }

    @Test
    void aKernelsAccessesMustBeAligned() {
        ok(launch("store_at", 1, 1, CallerGpu.addressOf(words) + 2, 0, ARGUMENT_BYTES));
        assertRefused(JCudaDriver.cuStreamSynchronize(stream), CUDA_ERROR_MISALIGNED_ADDRESS, "misaligned");
    }

    @Test
    void copiesAreBoundsChecked() {
        int result = JCudaDriver.cuMemcpyHtoD(words.withByteOffset(1), Pointer.to(new int[WORDS]), WORDS * 4);
        assertRefused(result, CUDA_ERROR_INVALID_VALUE, "not within one device allocation");
    }

    @Test
    void asynchronousCopiesNeedPinnedMemory() {
        int result = JCudaDriver.cuMemcpyHtoDAsync(words, Pointer.to(ByteBuffer.allocateDirect(4)), 4, stream);
        assertRefused(result, CUDA_ERROR_INVALID_VALUE, "pinned");
        assertRefused(JCudaDriver.cuMemcpyDtoHAsync(pinned(), words, 8, stream), CUDA_ERROR_INVALID_VALUE, "pinned");
    }

    @Test
    void aDownloadArrivesOnlyWhenWaitedFor() {
        Pointer host = pinned();
        ok(launch("store_at", 1, 1, 0));
        ok(JCudaDriver.cuMemcpyDtoHAsync(host, words, 4, stream));
        assertThat(host.getByteBuffer().getInt()).isNotEqualTo(42);
        ok(JCudaDriver.cuStreamSynchronize(stream));
        assertThat(host.getByteBuffer().getInt()).isEqualTo(42);
    }

    @Test
    void anUploadReadsItsSourceAsLateAsItMay() {
        Pointer host = pinned();
        host.getByteBuffer().putInt(1);
        ok(JCudaDriver.cuMemcpyHtoDAsync(words, host, 4, stream));
        host.getByteBuffer().putInt(2);
        ok(JCudaDriver.cuStreamSynchronize(stream));
        assertThat(read()).startsWith(2);
    }

    @Test
    void streamsAreOrderedByEventsAloneAndNoFurther() {
        CUevent event = new CUevent();
        ok(JCudaDriver.cuEventCreate(event, 0));
        ok(launch("store_at", 1, 1, 0));
        ok(JCudaDriver.cuEventRecord(event, stream));
        ok(launch("store_at", 1, 1, 1));
        CUstream other = newStream();
        ok(JCudaDriver.cuStreamSynchronize(other));
        assertThat(read()[0]).isNotEqualTo(42);

        ok(JCudaDriver.cuStreamWaitEvent(other, event, 0));
        ok(JCudaDriver.cuStreamSynchronize(other));
        assertThat(read()[0]).isEqualTo(42);
        assertThat(read()[1]).isNotEqualTo(42);
    }

    @Test
    void aDestroyedStreamIsNoHandle() {
        ok(JCudaDriver.cuStreamDestroy(stream));
        assertRefused(JCudaDriver.cuStreamSynchronize(stream), CUDA_ERROR_INVALID_HANDLE, "not a stream");
    }

    @Test
    void aMissingBarrierGivesAWrongResult() {
        int[] neighbours = IntStream.range(0, WORDS).map(i -> (i + 1) % 256).toArray();
        assertThat(run("rotate", 4, 256, 1)).isEqualTo(neighbours);
        assertThat(run("rotate", 4, 256, 0)).isNotEqualTo(neighbours);
    }

    @Test
    void blocksAndThreadsRunOnceEachInShuffledOrder() {
        ok(JCudaDriver.cuMemsetD32Async(words, 0, 1, stream));
        int[] order = Arrays.copyOfRange(run("arrive", 15, 64, 0), 1, 1 + 15 * 64);
        assertThat(order).containsExactlyInAnyOrder(IntStream.range(0, 15 * 64).toArray());
        assertThat(Arrays.stream(order).map(i -> i / 64).distinct().toArray())
                .isNotEqualTo(IntStream.range(0, 15).toArray());
        assertThat(Arrays.stream(order, 0, 64).map(i -> i % 64).toArray())
                .isNotEqualTo(Arrays.stream(order, 64, 128).map(i -> i % 64).toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void threadsThatMissEachOtherFailTheLaunch(int way) {
        ok(launch("diverge", 1, 64, way));
        assertRefused(JCudaDriver.cuStreamSynchronize(stream), CUDA_ERROR_LAUNCH_FAILED, "divergence");
    }

    @Test
    void warpIntrinsicsStayWithinTheirWarp() {
        int[] result = run("exchange", 1, 64, 0);
        for (int thread = 0; thread < 64; thread++) {
            assertThat(Arrays.copyOfRange(result, 3 * thread, 3 * thread + 3))
                    .containsExactly(thread % 32 < 2 ? thread : thread - 2, thread ^ 5, thread < 32 ? 7 : 0x80000007);
        }
    }

    @Test
    void memoryRunsOut() {
        StandInDriver.set(Setting.DEVICE_MEMORY, 2 * WORDS * 4);
        assertThat(JCudaDriver.cuMemAlloc(new CUdeviceptr(), WORDS * 4 + 1)).isEqualTo(CUDA_ERROR_OUT_OF_MEMORY);
        ok(JCudaDriver.cuMemAlloc(new CUdeviceptr(), WORDS * 4));
    }

    @Test
    void theChosenCallFailsOnce() {
        StandInDriver.failCall("cuMemAlloc", 1, CUDA_ERROR_OUT_OF_MEMORY);
        newStream();
        assertThat(IntStream.range(0, 3).map(i -> JCudaDriver.cuMemAlloc(new CUdeviceptr(), 8)))
                .containsExactly(CUDA_SUCCESS, CUDA_ERROR_OUT_OF_MEMORY, CUDA_SUCCESS);
    }

    @Test
    void leaksAreReportedEvenAfterTheContextHasGone() {
        pinned();
        ok(JCudaDriver.cuEventCreate(new CUevent(), 0));
        assertThat(StandInDriver.leaks()).contains("1 references to the primary context");
        ok(JCudaDriver.cuDevicePrimaryCtxRelease(device));
        assertThat(StandInDriver.leaks())
                .contains("1 device allocations", "1 pinned", "1 streams", "1 events", "1 modules", "not popped");
    }

    private int[] run(String kernel, int blocks, int threads, int argument) {
        ok(launch(kernel, blocks, threads, argument));
        ok(JCudaDriver.cuStreamSynchronize(stream));
        return read();
    }

    private int launch(String kernel, int blocks, int threads, int argument) {
        return launch(kernel, blocks, threads, CallerGpu.addressOf(words), argument, ARGUMENT_BYTES);
    }

    private int launch(String kernel, int blocks, int threads, long target, int argument, int argumentBytes) {
        CUfunction function = new CUfunction();
        ok(JCudaDriver.cuModuleGetFunction(function, module, kernel));
        ByteBuffer arguments = ByteBuffer.allocateDirect(16).order(ByteOrder.nativeOrder());
        arguments.putLong(0, target).putInt(Long.BYTES, argument);
        Pointer extra = Pointer.to(
                JCudaDriver.CU_LAUNCH_PARAM_BUFFER_POINTER,
                Pointer.to(arguments),
                JCudaDriver.CU_LAUNCH_PARAM_BUFFER_SIZE,
                Pointer.to(new long[] {argumentBytes}),
                JCudaDriver.CU_LAUNCH_PARAM_END);
        return JCudaDriver.cuLaunchKernel(function, blocks, 1, 1, threads, 1, 1, 0, stream, null, extra);
    }

    /** Reads on the default stream, which does not wait for the others. */
    private int[] read() {
        int[] host = new int[WORDS];
        ok(JCudaDriver.cuMemcpyDtoH(Pointer.to(host), words, WORDS * Integer.BYTES));
        return host;
    }

    private static CUstream newStream() {
        CUstream created = new CUstream();
        ok(JCudaDriver.cuStreamCreate(created, CUstream_flags.CU_STREAM_NON_BLOCKING));
        return created;
    }

    private static Pointer pinned() {
        Pointer host = new Pointer();
        ok(JCudaDriver.cuMemHostAlloc(host, Integer.BYTES, 0));
        return host;
    }

    private static void ok(int result) {
        assertThat(result).as(StandInDriver::takeViolations).isEqualTo(CUDA_SUCCESS);
    }

    private static void assertRefused(int result, int expected, String explanation) {
        assertThat(result).isEqualTo(expected);
        assertThat(StandInDriver.takeViolations()).contains(explanation);
    }
}
