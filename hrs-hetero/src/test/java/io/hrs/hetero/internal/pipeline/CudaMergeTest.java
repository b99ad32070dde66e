package io.hrs.hetero.internal.pipeline;

import org.junit.jupiter.api.Tag;

@Tag("slow")
@net.jqwik.api.Tag("slow")
class CudaMergeTest extends CudaContract {
    CudaMergeTest() {
        super(Strategy.MERGE);
    }
}
