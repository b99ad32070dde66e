package io.hrs.cuda.standin;

import io.hrs.gpu.internal.KernelVariant;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Compiles the stand-in driver, and for each PTX module its source as a library for the host. */
final class StandInBuild {
    /** Whether to run the shipped PTX, translated, in place of its source. That shows what clang did to it. */
    private static final boolean RUNS_PTX = Boolean.getBoolean("hrs.test.runPtx");

    private static final String DRIVER = "libcuda.so.1";

    private static final List<String> DRIVER_SOURCES = List.of(
            "driver_api.h",
            "kernel_library.h",
            "driver.h",
            "calls.cpp",
            "contexts.cpp",
            "control.cpp",
            "fibers.cpp",
            "memory.cpp",
            "modules.cpp",
            "streams.cpp",
            "libcuda.cpp");

    private static final String COMPILE = "g++ -std=c++17 -fPIC -fno-plt -fvisibility=hidden -O1";

    /** ThreadSanitizer's instrumentation without its library: memory.cpp has the functions that it calls. */
    private static final String COMPILE_KERNELS =
            COMPILE + " -fno-strict-aliasing -fsanitize=thread --param=tsan-instrument-func-entry-exit=0 -c ";

    private record Unit(String name, String ptx, String source) {}

    private StandInBuild() {}

    /** Brings the libraries up to date and returns the driver. */
    static Path run() {
        String driverSources = unpackDriver();
        String headers = Ptx.file("kernel_library.h") + unpack("cuda_on_host.h") + unpack("ptx_on_host.h");
        List<Unit> units = new ArrayList<>(List.of(new Unit("probes", Ptx.file("probes.ptx"), Ptx.file("probes.cu"))));
        for (KernelVariant variant : KernelVariant.defaults()) {
            String ptx = Ptx.shipped(variant);
            units.add(new Unit(variant.name(), ptx, RUNS_PTX ? PtxTranslation.toCpp(ptx) : Ptx.cudaSource(variant)));
        }

        List<Runnable> compilations = new ArrayList<>();
        compilations.add(() -> BuildFolder.make(
                DRIVER,
                COMPILE + driverSources,
                () -> compileDriver("-shared", "-Wl,-soname," + DRIVER, "-o", DRIVER)));
        units.forEach(unit -> compilations.add(() -> compile(unit, headers)));
        compilations.parallelStream().forEach(Runnable::run);

        for (Unit unit : units) {
            BuildFolder.make(
                    unit.name + ".so",
                    COMPILE_KERNELS + headers + unit,
                    () -> BuildFolder.run(
                            "g++ -shared -Wl,-z,defs " + unit.name + ".o " + DRIVER + " -o " + unit.name + ".so"));
        }
        return BuildFolder.path().resolve(DRIVER);
    }

    /** Writes the driver's sources to the build folder and returns their text. */
    private static String unpackDriver() {
        return DRIVER_SOURCES.stream().map(StandInBuild::unpack).collect(Collectors.joining());
    }

    private static String unpack(String name) {
        String text = Ptx.file(name);
        BuildFolder.write(name, text);
        return text;
    }

    static String compileDriver(String... options) {
        Path jni = Path.of(System.getProperty("java.home"), "include");
        List<String> command = new ArrayList<>(List.of(COMPILE.split(" ", -1)));
        command.addAll(List.of("-I" + jni, "-I" + jni.resolve("linux"), "libcuda.cpp"));
        command.addAll(List.of(options));
        return BuildFolder.run(command);
    }

    private static void compile(Unit unit, String headers) {
        String table = Ptx.entries(unit.ptx).stream()
                .map(entry -> "STAND_IN_KERNEL(" + entry + ")")
                .collect(Collectors.joining(", ", "\nSTAND_IN_LIBRARY(", ")\n"));
        BuildFolder.write(unit.name + ".ptx", unit.ptx);
        BuildFolder.write(unit.name + ".cpp", "#include \"cuda_on_host.h\"\n" + unit.source + table);
        BuildFolder.make(
                unit.name + ".o",
                COMPILE_KERNELS + headers + unit,
                () -> BuildFolder.run(COMPILE_KERNELS + unit.name + ".cpp"));
    }
}
