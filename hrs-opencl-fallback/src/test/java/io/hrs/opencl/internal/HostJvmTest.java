package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import io.hrs.Sorter;
import io.hrs.Sorters;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@Tag("slow")
class HostJvmTest {
    @TempDir
    Path folder;

    /** With an empty cache, so that the driver really compiles. */
    @Test
    void theJvmKeepsItsSignalHandlers() throws Exception {
        TestDevice.require();
        assertThat(ChildJvm.run(folder, Map.of("POCL_CACHE_DIR", folder.toString()), SortsAndDivides.class))
                .contains(
                        "intact after discovery",
                        "intact after opening",
                        "intact after sorting",
                        "intact after closing");
    }

    /** Checked JNI changes how arrays reach native code. */
    @Test
    void sortsUnderCheckedJni() throws Exception {
        TestDevice.require();
        assertThat(ChildJvm.run(folder, Map.of("JAVA_TOOL_OPTIONS", "-Xcheck:jni"), SortsAndDivides.class))
                .contains("intact after closing");
    }

    @Test
    void withoutADriverTheBackendSaysWhatToInstall() throws Exception {
        TestDevice.require();
        Path empty = Files.createDirectory(folder.resolve("vendors"));
        assertThat(ChildJvm.run(folder, Map.of("OCL_ICD_VENDORS", empty.toString()), ListsBackends.class))
                .contains("opencl false no OpenCL device was found; install");
    }

    @Test
    void withoutALoaderTheBackendSaysWhatToInstall() throws Exception {
        for (String name : List.of("libOpenCL.so", "libOpenCL.so.1")) {
            Files.createFile(folder.resolve(name));
        }
        assertThat(ChildJvm.run(folder, Map.of("LD_LIBRARY_PATH", folder.toString()), ListsBackends.class))
                .containsPattern("opencl false the OpenCL libraries could not be loaded .*ocl-icd-libopencl1");
    }

    static final class ListsBackends {
        private ListsBackends() {}

        public static void main(String[] arguments) {
            Sorters.backends()
                    .forEach(backend ->
                            System.out.println(backend.name() + " " + backend.available() + " " + backend.detail()));
        }
    }

    static final class SortsAndDivides {
        private SortsAndDivides() {}

        public static void main(String[] arguments) {
            List<Long> own = handlers();
            Sorters.backends();
            assertIntact("discovery", own, arguments.length);
            try (Sorter sorter = Sorters.open("opencl")) {
                assertIntact("opening", own, arguments.length);
                int[] keys = new Random(1).ints(50).toArray();
                sorter.sort(keys);
                assertThat(keys).isSorted();
                assertIntact("sorting", own, arguments.length);
            }
            assertIntact("closing", own, arguments.length);
        }

        private static void assertIntact(String step, List<Long> own, int zero) {
            assertThatThrownBy(() -> System.out.println(7 / zero)).isInstanceOf(ArithmeticException.class);
            assertThat(handlers()).as(step).isEqualTo(own);
            System.out.println("intact after " + step);
        }

        private static List<Long> handlers() {
            return IntStream.rangeClosed(1, 31)
                    .mapToObj(SortsAndDivides::handler)
                    .toList();
        }

        private static long handler(int signal) {
            try (Memory action = new Memory(256)) {
                assertThat(NativeLibrary.getProcess()
                                .getFunction("sigaction")
                                .invokeInt(new Object[] {signal, null, action}))
                        .isZero();
                return action.getLong(0);
            }
        }
    }
}
