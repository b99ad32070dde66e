package io.hrs.hetero.internal.pipeline;

import org.junit.jupiter.api.Tag;

@Tag("release")
@net.jqwik.api.Tag("release")
class CudaPartitionTest extends CudaContract {
    CudaPartitionTest() {
        super(Strategy.PARTITION);
    }
}
