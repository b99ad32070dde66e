package io.hrs.cpunative.internal;

import io.hrs.Column;
import io.hrs.cpu.internal.columns.ColumnAccess;
import io.hrs.cpu.internal.pass.Kernels;
import io.hrs.cpu.internal.plan.Plan;
import io.hrs.spi.SortRequest;

/** The service: the kernels of the best instruction set that the processor has and the setting allows. */
public final class NativeKernels implements Kernels {
    private static final String PROPERTY = "hrs.cpu.native";
    private static final String VARIABLE = "HRS_CPU_NATIVE";

    private final int instructionSet;
    private final String description;

    /** For {@link java.util.ServiceLoader}. */
    public NativeKernels() {
        this(System.getProperty(PROPERTY, System.getenv().getOrDefault(VARIABLE, "")));
    }

    NativeKernels(String setting) {
        String name = "-D" + PROPERTY + " or " + VARIABLE;
        int allowed = switch (setting) {
            case "", "on" -> Jni.AVX512;
            case "avx2" -> Jni.AVX2;
            default -> Jni.NONE;
        };
        String objection;
        if (allowed != Jni.NONE) {
            objection = Library.OBJECTION;
        } else if (setting.equals("off")) {
            objection = name + " is off";
        } else {
            objection = name + " is \"" + setting + "\", not on, avx2 or off";
        }
        instructionSet = objection == null ? Math.min(allowed, Jni.bestInstructionSet()) : Jni.NONE;
        description = switch (instructionSet) {
            case Jni.AVX512 -> "AVX-512";
            case Jni.AVX2 -> "AVX2";
            default -> objection == null ? "the processor lacks AVX2" : objection;
        };
    }

    @Override
    public boolean areUsable() {
        return instructionSet != Jni.NONE;
    }

    @Override
    public String describe() {
        return description;
    }

    @Override
    public void sortShort(SortRequest request) {
        Column keys = request.keys();
        Jni.sortShort(
                instructionSet,
                Jni.order(request),
                Jni.arrayType(keys.type(), false),
                keys.array(),
                keys.arrayOffset(),
                (int) keys.length());
    }

    @Override
    public Steps stepsFor(Plan plan, ColumnAccess[] columns) {
        return new NativeSteps(instructionSet, plan, columns);
    }
}
