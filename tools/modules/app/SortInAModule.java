package app;

import io.hrs.Sorter;
import io.hrs.Sorters;
import java.util.Arrays;
import java.util.Random;

/** Sorts on each backend named, and fails if a result is wrong or an internal package is exported to it. */
public final class SortInAModule {
    private SortInAModule() {}

    public static void main(String[] backends) {
        for (String backend : backends) {
            double[] keys = new Random(1).doubles(20_000).toArray();
            double[] expected = Arrays.stream(keys).sorted().toArray();
            try (Sorter sorter = Sorters.open(backend)) {
                sorter.sort(keys);
            }
            if (!Arrays.equals(keys, expected)) {
                throw new AssertionError(backend + " sorted wrongly");
            }
        }
        // Where the jar is missing or cannot be linked, cpu's description names it.
        if (Boolean.getBoolean("hasKernels")
                && Sorters.backends().stream()
                        .anyMatch(backend -> backend.detail().contains("hrs-cpu-native"))) {
            throw new AssertionError(Sorters.backends());
        }
        for (Module module : ModuleLayer.boot().modules()) {
            if (module.getName().startsWith("io.hrs") && !module.getDescriptor().isAutomatic()) {
                for (String name : module.getPackages()) {
                    if (name.contains(".internal") && module.isExported(name, SortInAModule.class.getModule())) {
                        throw new AssertionError(module + " exports " + name);
                    }
                }
            }
        }
    }
}
