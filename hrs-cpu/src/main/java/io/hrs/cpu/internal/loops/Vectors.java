package io.hrs.cpu.internal.loops;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** Decides whether this JVM may run vector loops, and how wide. A trial in the background then decides where they do. */
public final class Vectors {
    /** The vectors that one run of the sorting network takes. */
    public static final int WINDOW = 8;
    /** The windows that go through the network together. */
    public static final int WINDOWS_AT_ONCE = 8;
    /** The bytes of a window of the widest vectors. */
    public static final int MAX_WINDOW_BYTES = WINDOW * 512 / Byte.SIZE;

    private static final String MODULE = "jdk.incubator.vector";
    /** Older releases compile the shuffles to slower code, or are untried. */
    private static final int FIRST_RELEASE = 25;
    /** Narrower vectors, as NEON's, lose to the scalar radix sort. */
    private static final int MIN_BITS = 256;

    /** For tests: this width is used from the first sort on, however slowly the JVM runs it. */
    private static final int FORCED_BITS = Integer.getInteger("hrs.cpu.forceVectorBits", 0);

    private static final Verdict VERDICT = decide();
    /** The width of a vector; 0 if none is used. */
    static final int BITS = VERDICT.bits;

    private record Verdict(int bits, String objection) {}

    private Vectors() {}

    /** Returns whether vector loops may take over, so that buffers should suit them. */
    public static boolean areEnabled() {
        return BITS > 0;
    }

    public static boolean areForced() {
        return FORCED_BITS > 0;
    }

    /** Says for people which loops run, and if scalar ones, why. */
    public static String describe() {
        return BITS == 0 ? "scalar (" + VERDICT.objection + ")" : BITS + "-bit vectors where they prove faster";
    }

    private static Verdict decide() {
        Optional<Module> module = ModuleLayer.boot().findModule(MODULE);
        if (module.isPresent()) {
            Vectors.class.getModule().addReads(module.get());
        }
        if (FORCED_BITS > 0) {
            return new Verdict(FORCED_BITS, "");
        }
        if (Runtime.version().feature() < FIRST_RELEASE) {
            return new Verdict(0, "vectors need JDK " + FIRST_RELEASE);
        }
        if (module.isEmpty()) {
            return new Verdict(0, "vectors need --add-modules " + MODULE);
        }
        try {
            if (!hasC2()) {
                return new Verdict(0, "vectors need the C2 compiler");
            }
            Class<?> shapes = Class.forName(MODULE + ".VectorShape");
            Object preferred = shapes.getMethod("preferredShape").invoke(null);
            int bits = (Integer) shapes.getMethod("vectorBitSize").invoke(preferred);
            return bits < MIN_BITS
                    ? new Verdict(0, "vectors of " + bits + " bits are too narrow")
                    : new Verdict(Math.min(bits, 2 * MIN_BITS), "");
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            return new Verdict(0, "probing for vectors failed with " + e);
        }
    }

    /** A runtime image need not have the module that tells. Timing then decides, as it does for any other compiler. */
    private static boolean hasC2() {
        if (ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
            return true;
        }
        HotSpotDiagnosticMXBean flags = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        return flags.getVMOption("UseCompiler").getValue().equals("true")
                && !flags.getVMOption("CompilationMode").getValue().equals("quick-only")
                && (flags.getVMOption("TieredCompilation").getValue().equals("false")
                        || flags.getVMOption("TieredStopAtLevel").getValue().equals("4"));
    }
}
