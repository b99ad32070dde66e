package io.hrs.opencl.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.Column;
import io.hrs.SortOptions;
import io.hrs.SorterConfig;
import io.hrs.gpu.internal.DeviceBackend;
import io.hrs.gpu.internal.KernelSource;
import io.hrs.gpu.internal.Tuning;
import io.hrs.spi.SortRequest;
import io.hrs.testkit.Prerequisite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A device that promises work-groups of 1,024, whose driver then runs the kernels with no more than 64 threads. */
@Tag("slow")
class RefitTest {
    private static final Path DRIVER = Path.of("/usr/lib/oclgrind/liboclgrind-rt-icd.so");

    @Test
    void kernelsAreRefittedToTheThreadsThatTheDriverAllowsThem(@TempDir Path folder) throws Exception {
        Prerequisite.require(Files.exists(DRIVER), DRIVER + " is missing; install oclgrind");
        Path vendors = Files.createDirectory(folder.resolve("vendors"));
        Files.writeString(vendors.resolve("oclgrind.icd"), DRIVER + "\n");
        Map<String, String> environment = Map.of("OCL_ICD_VENDORS", vendors.toString(), "OCLGRIND_MAX_WGSIZE", "64");
        assertThat(ChildJvm.run(folder, environment, Sorts.class)).contains("sorted");
    }

    static final class Sorts {
        private Sorts() {}

        public static void main(String[] arguments) {
            InstalledDevice real = InstalledDevice.list().get(0);
            InstalledDevice boastful = new InstalledDevice(
                    real.platform(), real.id(), real.info().withMaxThreadsPerBlock(1024), real.kind(), "");
            int[] keys = new Random(1).ints(4000).toArray();
            try (DeviceBackend backend = DeviceBackend.open(
                    new OpenClDevice(boastful, KernelSource.text()), Tuning::defaults, SorterConfig.defaults())) {
                backend.sort(SortRequest.of(Column.of(keys), null, SortOptions.defaults(), Long.MAX_VALUE));
            }
            assertThat(keys).isSorted();
            System.out.println("sorted");
        }
    }
}
