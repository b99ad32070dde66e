package io.hrs.spark.internal.task;

import static org.assertj.core.api.Assertions.assertThat;

import io.hrs.spark.LocalSpark;
import java.util.List;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class TaskResourcesTest {
    @ParameterizedTest
    @CsvSource({
        "auto, , cpu",
        "auto, 3, cuda:3",
        "cuda, 3, cuda:3",
        "cuda:0, 3, cuda:3",
        "opencl, 3, opencl:3",
        "hetero, 3, hetero:cuda:3",
        "hetero:opencl:0, 3, hetero:opencl:3",
        "cpu, 3, cpu",
        "opencl, , opencl"
    })
    void theBackendKeepsToTheTasksGpu(String configured, String gpu, String expected) {
        assertThat(TaskResources.backend(configured, gpu, List.of("cuda", "cpu")))
                .isEqualTo(expected);
    }

    @Test
    void withoutTheCudaBackendATaskWithAGpuUsesItsCores() {
        assertThat(TaskResources.backend("auto", "3", List.of("cpu"))).isEqualTo("cpu");
    }

    @Test
    void aTaskWithOneCoreAndNoGpuSortsOnOneThread() {
        List<String> configs = LocalSpark.context()
                .parallelize(List.of(1), 1)
                .map(one -> TaskResources.config(TaskContext.get()))
                .map(config -> config.backend() + " " + config.threads())
                .collect();
        assertThat(configs).containsExactly("cpu 1");
    }
}
