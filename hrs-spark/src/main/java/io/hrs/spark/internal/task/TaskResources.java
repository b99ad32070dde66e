package io.hrs.spark.internal.task;

import io.hrs.SorterConfig;
import io.hrs.Sorters;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.jspecify.annotations.Nullable;

/** The cores, GPU and disk that Spark gave a task. */
public final class TaskResources {
    private TaskResources() {}

    @SuppressWarnings("deprecation") // cpus() gives whole cores, and unlike its successor is in every Spark 4.
    public static SorterConfig config(TaskContext task) {
        ResourceInformation gpus = task.resourcesJMap().get("gpu");
        String gpu = gpus == null || gpus.addresses().length == 0 ? null : gpus.addresses()[0];
        SorterConfig defaults = SorterConfig.defaults();
        return defaults.withThreads(Math.max(1, task.cpus()))
                .withBackend(backend(defaults.backend(), gpu, Sorters.backendNames()));
    }

    /** Never returns {@code auto}, which would take a GPU that belongs to another task. */
    static String backend(String configured, @Nullable String gpu, List<String> installed) {
        List<String> parts = List.of(configured.split(":"));
        String name = parts.get(0);
        if (name.equals("auto")) {
            return gpu != null && installed.contains("cuda") ? "cuda:" + gpu : "cpu";
        }
        if (gpu == null) {
            return configured;
        }
        return switch (name) {
            case "cuda", "opencl" -> name + ":" + gpu;
            case "hetero" -> "hetero:" + (parts.size() > 1 ? parts.get(1) : "cuda") + ":" + gpu;
            default -> configured;
        };
    }

    /** Returns one of the executor's local folders, chosen anew each time so that spills use all its disks. */
    static Path spillFolder() {
        return SparkEnv.get()
                .blockManager()
                .diskBlockManager()
                .createTempLocalBlock()
                ._2()
                .getParentFile()
                .toPath();
    }

    static boolean mustEncryptSpills() {
        return SparkEnv.get().serializerManager().encryptionEnabled();
    }
}
